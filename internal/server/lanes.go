package server

import (
	"context"
	"net/http"
	"runtime"
	"time"
)

// A work is a kind of request. Each kind has a lane of its own, so that a flood of one
// cannot keep out the others.
type work int

const (
	quick        work = iota // look-ups, and other small reads
	translating              // runs an engine
	scanning                 // may read a whole memory
	editing                  // waits for the store's one writer
	transferring             // moves a file
	trivial                  // must answer even under load
	workKinds
)

// A lane lets some requests run and some more wait, and refuses the rest at once.
type lane struct {
	admitted, running chan struct{}
	time              time.Duration
	body              int64
}

func newLanes() [workKinds]*lane {
	newLane := func(running, admitted int, time time.Duration, body int64) *lane {
		return &lane{make(chan struct{}, admitted), make(chan struct{}, running), time, body}
	}
	// Twice the cores, so that a few long batches do not hold up single sentences.
	busy := 2 * runtime.GOMAXPROCS(0)
	return [...]*lane{
		quick:        newLane(256, 256, requestTime, maxBody),
		translating:  newLane(busy, busy+64, requestTime, maxBody),
		scanning:     newLane(4, 32, scanTime, maxBody),
		editing:      newLane(64, 64, requestTime, maxBody),
		transferring: newLane(4, 4, transferTime, maxUpload),
		trivial:      newLane(256, 256, requestTime, maxBody),
	}
}

// admit takes a place in the lane, which the caller must give back by receiving from admitted.
func (l *lane) admit() error {
	select {
	case l.admitted <- struct{}{}:
		return nil
	default:
		return &problem{http.StatusTooManyRequests, "busy", "the server has too many such requests under way; try again in a moment"}
	}
}

// run waits for a turn, and then does the work.
func (l *lane) run(ctx context.Context, work func() error) error {
	select {
	case l.running <- struct{}{}:
		defer func() { <-l.running }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

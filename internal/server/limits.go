package server

import (
	"context"
	"net/http"
	"runtime"
	"time"
	"unicode/utf8"
)

// The limits on one request. docs/server.md states them.
const (
	maxText     = 16 << 10 // bytes: some five pages, far more than any segment
	maxTexts    = 256
	maxResults  = 200
	maxBest     = 100
	maxBody     = 1 << 20
	maxUpload   = 1 << 30     // an import is streamed, so this guards only the disk
	maxDocument = 32 << 20    // a document is held in memory whole
	maxHeader   = 4 * maxText // some protocols put a text in the URL, at three bytes for one
)

const (
	headerTime   = 10 * time.Second
	stallTime    = 30 * time.Second // for a client that neither sends nor reads
	drainTime    = time.Second
	discardTime  = 5 * time.Second
	idleTime     = 2 * time.Minute
	requestTime  = 30 * time.Second
	scanTime     = 5 * time.Minute // the first search after an import builds its index
	transferTime = time.Hour
	stopTime     = 10 * time.Second
	refreshTime  = 10 * time.Second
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

// checkTexts holds the texts of a request to the limits.
func checkTexts(texts ...string) error {
	if len(texts) > maxTexts {
		return tooLarge("a request may have %d texts, and this has %d; send it in parts", maxTexts, len(texts))
	}
	for _, text := range texts {
		if len(text) > maxText {
			return tooLarge("a text may have %d bytes, and one has %d; send it in parts", maxText, len(text))
		}
		if !utf8.ValidString(text) {
			return badRequest("a text is not in UTF-8")
		}
	}
	return nil
}

package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// redrawInterval is slow enough to cost nothing and quick enough to look alive.
const redrawInterval = 100 * time.Millisecond

// A progress draws one bar at a time on standard error, if that is a terminal.
// It is safe for concurrent use.
type progress struct {
	shown bool

	mutex sync.Mutex
	step  string
	bar   *progressbar.ProgressBar
}

// newProgress returns a progress, which must be cleared before anything is printed.
func newProgress() *progress {
	return &progress{shown: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
}

// update is a precedent.Progress.
func (p *progress) update(step string, done, total int64) {
	if !p.shown {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar == nil || step != p.step {
		p.erase()
		if total == 0 {
			total = -1 // a spinner
		}
		p.step, p.bar = step, progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(visible(step)),
			progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(redrawInterval),
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionClearOnFinish(),
		)
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

// counting returns the update of one step, as the internal packages call it.
func (p *progress) counting(step string) func(done, total int) {
	return func(done, total int) { p.update(step, int64(done), int64(total)) }
}

// clear takes the bar off the screen.
func (p *progress) clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.erase()
}

func (p *progress) erase() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}

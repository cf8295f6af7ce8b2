package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/tune"
)

// A Spreader has [Pass.Run] called elsewhere for each of n passes, on a system like the
// tuner's, and hands what it returns to collect.
type Spreader func(ctx context.Context, n int, pass func(i int) Pass, collect func(i int, outcomes []Outcome) error) error

// passSentences take a thread some tenths of a second.
const passSentences = 25

// A Pass decodes a stretch of a development set.
type Pass struct {
	// Task is the name of a kind of search, which gives N translations under Weights, or else
	// one of the hybrid's tasks.
	Task    string
	N       int
	Weights []float32

	Settings model.Settings // as far as they are tuned
	Dev      []DevSentence  // those that only shape the rest have no references
}

// The hybrid's tasks.
const (
	draftTask   = "drafts"
	observeTask = "signs"
)

// An Outcome is what a pass has found for one sentence.
type Outcome struct {
	Candidates []tune.Candidate
	Signs      signs
	Text       string
}

// elsewhere has a pass made over all sentences by t.Spread.
func (t *Tuner) elsewhere(ctx context.Context, p Pass, visit func(sentence int, o Outcome)) error {
	p.Settings = t.system.Model.Settings
	places := slices.Collect(slices.Chunk(t.places, passSentences))
	stretch := func(i int) Pass {
		first, last := places[i][0], places[i][len(places[i])-1]
		p.Dev = nil
		for _, sentence := range t.dev[max(0, first-Remembered):first] {
			p.Dev = append(p.Dev, DevSentence{Source: sentence.Source})
		}
		p.Dev = append(p.Dev, t.dev[first:last+1]...)
		return p
	}
	err := t.Spread(ctx, len(places), stretch, func(i int, outcomes []Outcome) error {
		if len(outcomes) != len(places[i]) {
			return fmt.Errorf("%d sentences were decoded in place of %d", len(outcomes), len(places[i]))
		}
		for k, outcome := range outcomes {
			visit(i*passSentences+k, outcome)
		}
		return nil
	})
	t.passed()
	return err
}

// Run makes the pass on one thread. It leaves the system as it is.
func (p Pass) Run(ctx context.Context, s *System) ([]Outcome, error) {
	system, tuned := *s, *s.Model
	system.Model, tuned.Settings = &tuned, p.Settings
	t := NewTuner(&system, p.Dev, 1)
	outcomes := make([]Outcome, len(t.inputs))
	switch p.Task {
	case draftTask:
		lists, err := t.draftLists(ctx)
		for i, list := range lists {
			outcomes[i].Candidates = list
		}
		return outcomes, err
	case observeTask:
		return outcomes, t.observe(ctx, func(sentence int, o Outcome) { outcomes[sentence] = o })
	}
	for _, kind := range []searchKind{phraseSearch(), fragmentSearch(), hybridSearch()} {
		if kind.name == p.Task {
			return outcomes, t.searchLists(ctx, kind, p.N)(p.Weights, func(sentence int, list []tune.Candidate) {
				for _, c := range list { // which is lent
					c.Features = slices.Clone(c.Features)
					outcomes[sentence].Candidates = append(outcomes[sentence].Candidates, c)
				}
			})
		}
	}
	return nil, fmt.Errorf("there is no tuning pass %q", p.Task)
}

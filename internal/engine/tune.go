package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/tune"
)

// A DevSentence is a source text with its reference translations. One with no source
// marks the end of a document.
type DevSentence struct {
	Source     string
	References []string
}

const (
	// tuningList is how many translations of each sentence a round adds to the pool.
	tuningList = 100
	// tuningPrior holds weights near their start as firmly as this many sentences would.
	tuningPrior = 5
)

// A Tuner sets the weights in a system's model, which must not have seen the
// development sentences, and must not be in use elsewhere.
type Tuner struct {
	system     *System
	threads    int
	dev        []DevSentence
	places     []int // of the inputs in dev
	inputs     []*Input
	texts      [][]string
	references []*metric.BLEUReference
	last       float64 // the BLEU that the last decoder tuned has reached
	// Progress, if set, is called after each pass over the sentences.
	Progress func()
	// Spread, if set, has the passes of Stages and Invite made elsewhere.
	Spread Spreader
}

// NewTuner prepares the sentences.
func NewTuner(s *System, dev []DevSentence, threads int) *Tuner {
	t := &Tuner{system: s, threads: threads, dev: dev}
	document := s.NewDocument()
	for place, sentence := range dev {
		in := document.Next(sentence.Source)
		if in.words == nil || len(sentence.References) == 0 {
			continue
		}
		words := make([][]uint32, len(sentence.References))
		for i, reference := range sentence.References {
			words[i] = s.Model.TargetWords(reference)
		}
		t.places, t.inputs, t.texts = append(t.places, place), append(t.inputs, in), append(t.texts, sentence.References)
		t.references = append(t.references, metric.NewBLEUReference(words...))
	}
	return t
}

// A Stage is one set of weights to tune. It returns the BLEU, over the model's own
// words, before and after.
type Stage struct {
	Name   string
	Passes int // over the sentences, at most
	Run    func(context.Context) (before, after float64, err error)
}

// Stages returns the stages in the order in which they must run. Each decoder starts
// from the weights of the simpler one, and so needs fewer rounds. Unless all are asked
// for, they end after the plain decoder.
func (t *Tuner) Stages(all bool) []Stage {
	search := func(kind searchKind, rounds int) Stage {
		return Stage{kind.name, rounds + 1, func(ctx context.Context) (float64, float64, error) { return t.tuneSearch(ctx, kind, rounds) }}
	}
	stages := []Stage{search(phraseSearch(), 4), {"distortion limit", len(otherDistortions), t.tuneDistortion}}
	if all {
		stages = append(stages, search(fragmentSearch(), 2), search(hybridSearch(), 3), Stage{choiceWeights, 2, t.tuneChoice})
	}
	return stages
}

// each calls the functions that newWorker returns, one per goroutine, for every sentence.
func (t *Tuner) each(ctx context.Context, newWorker func() func(sentence int) error) error {
	workers := make([]func(int) error, parallel.Threads(t.threads))
	err := parallel.For(ctx, t.threads, len(t.inputs), func(worker, sentence int) error {
		if workers[worker] == nil {
			workers[worker] = newWorker()
		}
		return workers[worker](sentence)
	})
	if t.Progress != nil {
		t.Progress()
	}
	return err
}

func (t *Tuner) options(rounds int) tune.Options {
	return tune.Options{Sentences: len(t.inputs), Rounds: rounds, Threads: t.threads, Prior: tuningPrior}
}

// UnknownShare returns the share of the development set's tokens that no example has.
func (t *Tuner) UnknownShare() float64 {
	unknown, all := 0, 0
	for _, in := range t.inputs {
		unknown, all = unknown+len(in.words.Unknown()), all+len(in.Text.Tokens)
	}
	return float64(unknown) / float64(max(1, all))
}

// rerank tunes weights for choosing in lists that do not depend on them.
func (t *Tuner) rerank(ctx context.Context, start []float32, lists [][]tune.Candidate) (tune.Result, error) {
	const rounds = 4
	options := t.options(rounds)
	options.Sentences = len(lists)
	return tune.Tune(ctx, start, func(weights []float32, add func(int, []tune.Candidate)) error {
		for sentence, list := range lists {
			first := top(weights, list)
			add(sentence, slices.Concat(list[first:], list[:first]))
		}
		return nil
	}, options)
}

// top returns the place of the first candidate with the highest score.
func top(weights []float32, list []tune.Candidate) (best int) {
	for i := range list {
		if numeric.Dot(weights, list[i].Features) > numeric.Dot(weights, list[best].Features) {
			best = i
		}
	}
	return best
}

// bleuOfBest returns the BLEU of the candidates that score highest in their lists.
func bleuOfBest(lists [][]tune.Candidate, weights []float32) float64 {
	var sum metric.BLEUStats
	for _, list := range lists {
		if len(list) > 0 {
			sum.Add(slices.MaxFunc(list, func(a, b tune.Candidate) int {
				return cmp.Compare(numeric.Dot(weights, a.Features), numeric.Dot(weights, b.Features))
			}).Stats)
		}
	}
	return sum.Score()
}

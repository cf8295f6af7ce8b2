package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/phrasal"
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

// searchLists returns the decoding pass of one kind of search.
func (t *Tuner) searchLists(ctx context.Context, kind searchKind, n int) tune.Decoder {
	return func(weights []float32, add func(int, []tune.Candidate)) error {
		if t.Spread != nil {
			return t.elsewhere(ctx, Pass{Task: kind.name, N: n, Weights: weights}, func(sentence int, o Outcome) { add(sentence, o.Candidates) })
		}
		return t.each(ctx, func() func(int) error {
			e := kind.searcher(t.system, &Config{effort: normal})
			copy(e.settings.Weights[:], weights)
			var candidates []tune.Candidate
			var words []uint32
			return func(sentence int) error {
				e.load(t.inputs[sentence])
				derivations := e.Decoder.Translate(n)
				candidates = candidates[:0]
				for i := range derivations {
					words = appendWords(words[:0], derivations[i].Steps)
					candidates = append(candidates, tune.Candidate{Features: derivations[i].Features[:], Stats: t.references[sentence].Stats(words)})
				}
				add(sentence, candidates)
				return nil
			}
		})
	}
}

func (t *Tuner) tuneSearch(ctx context.Context, kind searchKind, rounds int) (before, after float64, err error) {
	settings := &t.system.Model.Settings
	names, start := kind.start(settings)
	result, err := tune.Tune(ctx, start[:], t.searchLists(ctx, kind, tuningList), t.options(rounds))
	if err == nil {
		settings.SetWeights(kind.name, names[:], result.Weights)
		t.last = result.After
	}
	return result.Before, result.After, err
}

func (t *Tuner) options(rounds int) tune.Options {
	return tune.Options{Sentences: len(t.inputs), Rounds: rounds, Threads: t.threads, Prior: tuningPrior}
}

// otherDistortions are the limits tried beside the untuned one.
var otherDistortions = [...]int{6, 14}

// tuneDistortion tries a narrower and a wider limit. A wider one is slower, so it must
// gain more than chance would give it.
func (t *Tuner) tuneDistortion(ctx context.Context) (before, after float64, err error) {
	const costPerWord = 0.025 // BLEU
	settings := &t.system.Model.Settings
	chosen := settings.Distortion
	before, after = t.last, t.last
	for _, settings.Distortion = range otherDistortions {
		score, err := t.Baseline(ctx)
		if err != nil {
			return 0, 0, err
		}
		if score >= before && score-after > costPerWord*float64(settings.Distortion-chosen) {
			chosen, after = settings.Distortion, score
		}
	}
	settings.Distortion = chosen
	return before, after, nil
}

// Baseline returns the BLEU of the plain decoder as it stands.
func (t *Tuner) Baseline(ctx context.Context) (float64, error) {
	names, weights := phrasal.Features()
	t.system.Model.Settings.Weigh(phraseSearch().name, names[:], weights[:])
	result, err := tune.Tune(ctx, weights[:], t.searchLists(ctx, phraseSearch(), 1), t.options(0))
	return result.After, err
}

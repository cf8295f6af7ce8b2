package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/tune"
)

// A DevSentence is a source text with its reference translations. One with no source
// marks the end of a document.
type DevSentence struct {
	Source     string
	References []string
}

// Usable reports whether a sentence can be tuned on: it has a reference, and is not cut into parts.
func (d DevSentence) Usable(source *text.Tokenizer) bool {
	return len(d.References) > 0 && isOnePart(source.Split(d.Source))
}

const (
	// tuningList is how many translations of each sentence a round adds to the pool.
	tuningList = 100
	// tuningPrior holds weights near their start as firmly as this many sentences would.
	tuningPrior = 5
	// lightPrior is for an engine with a dozen weights, which need little holding.
	lightPrior = 1
	// engineRounds is few, since a further engine starts near its best weights: most start
	// from the plain decoder's tuned ones.
	engineRounds = 3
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

// UnknownShare returns the share of the development set's tokens that no example has.
func (t *Tuner) UnknownShare() float64 {
	unknown, all := 0, 0
	for _, in := range t.inputs {
		unknown, all = unknown+len(in.words.Unknown()), all+len(in.Text.Tokens)
	}
	return float64(unknown) / float64(max(1, all))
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
	stages := []Stage{search(phraseSearch(), 4), {"distortion limit", len(otherDistortions()), t.tuneDistortion}}
	if all {
		stages = append(stages, search(fragmentSearch(), 2), search(hybridSearch(), 3), Stage{choiceWeights, 2, t.tuneChoice})
	}
	return stages
}

// withWorkers calls visit for each of n items, with a worker that open has made for that goroutine.
func withWorkers[W any](ctx context.Context, threads, n int, open func() (W, error), visit func(worker W, item int) error) error {
	workers, opened := make([]W, parallel.Threads(threads)), make([]bool, parallel.Threads(threads))
	return parallel.For(ctx, threads, n, func(i, item int) (err error) {
		if !opened[i] {
			if workers[i], err = open(); err != nil {
				return err
			}
			opened[i] = true
		}
		return visit(workers[i], item)
	})
}

// eachSentence makes one pass over the development sentences, with an engine for each goroutine.
func eachSentence[E any](ctx context.Context, t *Tuner, open func() (E, error), visit func(e E, sentence int) error) error {
	defer t.passed()
	return withWorkers(ctx, t.threads, len(t.inputs), open, visit)
}

func (t *Tuner) passed() {
	if t.Progress != nil {
		t.Progress()
	}
}

// candidate returns a translation of a development sentence as tuning sees it.
func (t *Tuner) candidate(sentence int, features []float32, words []uint32) tune.Candidate {
	return tune.Candidate{Features: features, Stats: t.references[sentence].Stats(words)}
}

// decoded returns the candidates for a development sentence from the decoder's derivations.
func (t *Tuner) decoded(sentence int, derivations []decoder.Derivation) []tune.Candidate {
	candidates := make([]tune.Candidate, len(derivations))
	var words []uint32
	for i := range derivations {
		words = appendWords(words[:0], derivations[i].Steps)
		candidates[i] = t.candidate(sentence, derivations[i].Features[:], words)
	}
	return candidates
}

// decoding returns the pass that each round of tuning makes. Open returns an engine that has
// the round's weights, and list its translations of a sentence, the best first.
func decoding[E any](ctx context.Context, t *Tuner, open func(weights []float32) (E, error), list func(e E, sentence int) []tune.Candidate) tune.Decoder {
	return func(weights []float32, add func(int, []tune.Candidate)) error {
		return eachSentence(ctx, t, func() (E, error) { return open(weights) }, func(e E, sentence int) error {
			add(sentence, list(e, sentence))
			return nil
		})
	}
}

// A weightSet is some weights as they are before tuning, and the key that they are stored under.
type weightSet struct {
	key   string
	names []string
	start []float32
}

// tune finds the weights of a set, records them, and returns the BLEU before and after.
func (t *Tuner) tune(ctx context.Context, set weightSet, decode tune.Decoder, o tune.Options) (before, after float64, err error) {
	result, err := tune.Tune(ctx, set.start, decode, o)
	if err != nil {
		return 0, 0, err
	}
	t.system.Model.Settings.SetWeights(set.key, set.names, result.Weights)
	return result.Before, result.After, nil
}

// forget drops the weights of an earlier training, so that training again gives the same ones.
func (t *Tuner) forget(key string) { delete(t.system.Model.Settings.Weights, key) }

func (t *Tuner) options(rounds int, prior float64) tune.Options {
	return tune.Options{Sentences: len(t.inputs), Rounds: rounds, Threads: t.threads, Prior: prior}
}

// rerank tunes weights for choosing in lists that do not depend on them.
func (t *Tuner) rerank(ctx context.Context, start []float32, lists [][]tune.Candidate) (tune.Result, error) {
	const rounds = 4
	options := t.options(rounds, tuningPrior)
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

// statsOfTop sums the statistics of the candidates that score highest in their lists.
func statsOfTop(weights []float32, lists [][]tune.Candidate) (sum metric.BLEUStats) {
	for _, list := range lists {
		if len(list) > 0 {
			sum.Add(list[top(weights, list)].Stats)
		}
	}
	return sum
}

package engine

import (
	"cmp"
	"context"
	"hash/crc32"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/ngram"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/tune"
)

// ngramRounds is few, since the untuned weights are near.
const ngramRounds = 3

func ngramArrangement() arrangement {
	return arrangement{"ngram", func(ctx context.Context, shared *monolingual.Model, threads int) (func(*flat.Writer), error) {
		m, err := ngram.Train(ctx, shared, threads)
		return m.Encode, err
	}, func(s *System, shared *monolingual.Model, partName string) (monolingual.Arranger, error) {
		m, err := part(s, partName, func(r *flat.Reader) *ngram.Model { return ngram.Decode(r, shared) })
		if err != nil {
			return nil, err
		}
		return m.NewSearch(), nil
	}}
}

// weights returns those of the method ngram followed by generation's, or nil for another method.
func (e *dictionaryEngine) weights() []float32 {
	if search, ok := e.method.(*ngram.Search); ok {
		return slices.Concat(search.Weights[:], []float32{e.FluencyWeight, e.LengthWeight})
	}
	return nil
}

// setWeights passes over weights that are for another method, or for other features.
func (e *dictionaryEngine) setWeights(weights []float32) {
	if search, ok := e.method.(*ngram.Search); ok && len(weights) == len(e.weights()) {
		n := copy(search.Weights[:], weights)
		e.FluencyWeight, e.LengthWeight = weights[n], weights[n+1]
	}
}

// tuneDictionary tunes the method ngram. It does without a Tuner, which needs a model.
func tuneDictionary(ctx context.Context, t *Training) (before, after float64, err error) {
	config := &Config{values: map[string]int{"method": slices.IndexFunc(arrangements(), func(a arrangement) bool { return a.name == "ngram" })}}
	first, err := openDictionaryEngine(t.System, config)
	if err != nil {
		return 0, 0, err
	}
	inputs, sentences, references, err := first.prepare(ctx, t.Dev)
	if err != nil || len(inputs) == 0 {
		return 0, 0, err
	}
	result, err := tune.Tune(ctx, first.weights(), func(weights []float32, add func(int, []tune.Candidate)) error {
		workers := make([]*dictionaryEngine, parallel.Threads(t.Threads))
		return parallel.For(ctx, t.Threads, len(inputs), func(worker, i int) (err error) {
			if workers[worker] == nil {
				if workers[worker], err = openDictionaryEngine(t.System, config); err != nil {
					return err
				}
				workers[worker].setWeights(weights)
			}
			e := workers[worker]
			var candidates []tune.Candidate
			for _, translation := range e.Translator.Translate(sentences[i], e.method) {
				candidates = append(candidates, tune.Candidate{
					Features: slices.Concat(translation.Draft.Features, []float32{translation.Fluency, float32(translation.Length)}),
					Stats:    references[i].Stats(e.hashedWords(e.candidate(inputs[i], sentences[i], &translation).Text)),
				})
			}
			add(i, candidates)
			return nil
		})
	}, tune.Options{Sentences: len(inputs), Rounds: ngramRounds, Threads: t.Threads, Prior: tuningPrior})
	if err == nil {
		t.put(dictionaryWeightsPart, func(w *flat.Writer) { flat.Put(w, result.Weights) })
	}
	return result.Before, result.After, err
}

// prepare analyses the development sentences, once for all rounds.
func (e *dictionaryEngine) prepare(ctx context.Context, dev []DevSentence) (inputs []*Input, sentences []*monolingual.Sentence, references []*metric.BLEUReference, err error) {
	document := e.system.NewDocument()
	for _, d := range dev {
		in := document.Next(d.Source)
		if in.parts != nil || len(d.References) == 0 {
			continue
		}
		s, err := e.analyse(in)
		if err != nil || ctx.Err() != nil {
			return nil, nil, nil, cmp.Or(err, ctx.Err())
		}
		if s == nil {
			continue
		}
		var words [][]uint32
		for _, reference := range d.References {
			words = append(words, e.hashedWords(reference))
		}
		inputs, sentences, references = append(inputs, in), append(sentences, s), append(references, metric.NewBLEUReference(words...))
	}
	return inputs, sentences, references, nil
}

func (e *dictionaryEngine) hashedWords(target string) (words []uint32) {
	for _, token := range e.system.PlainTarget(target).Tokens {
		words = append(words, crc32.ChecksumIEEE([]byte(token.Key)))
	}
	return words
}

package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/stem"
	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/tune"
)

// stemRounds is few, because the search starts from the word system's tuned weights.
const stemRounds = 3

// tuneStems tunes both ways of combining, and returns the BLEU of the default one.
func tuneStems(ctx context.Context, t *Training) (before, after float64, err error) {
	m, err := t.stemModel()
	if err == nil {
		err = t.Tuner.tuneIntersection(ctx, m)
	}
	if err != nil {
		return 0, 0, err
	}
	return t.Tuner.tuneStemSearch(ctx, m)
}

func (t *Tuner) tuneStemSearch(ctx context.Context, m *stem.Model) (before, after float64, err error) {
	delete(t.system.Model.Settings.Weights, stemName) // those of an earlier training
	start := newStemSearch(t.system, &Config{effort: normal}, m)
	result, err := tune.Tune(ctx, start.Settings.Weights[:], func(weights []float32, add func(int, []tune.Candidate)) error {
		return t.each(ctx, func() func(int) error {
			e := newStemSearch(t.system, &Config{effort: normal}, m)
			copy(e.Settings.Weights[:], weights)
			return func(sentence int) error {
				derivations := e.Search.Translate(t.inputs[sentence].words, tuningList)
				candidates := make([]tune.Candidate, len(derivations))
				for i := range derivations {
					d := &derivations[i]
					candidates[i] = tune.Candidate{Features: d.Features[:], Stats: t.references[sentence].Stats(appendWords(nil, e.InWords(d)))}
				}
				add(sentence, candidates)
				return nil
			}
		})
	}, t.options(stemRounds))
	if err == nil {
		t.system.Model.Settings.SetWeights(stemName, start.names[:], result.Weights)
	}
	return result.Before, result.After, err
}

// tuneIntersection tries the stem system's weight against the word system's 1, as the paper
// does. The translations that they share do not depend on it, so one pass serves all.
func (t *Tuner) tuneIntersection(ctx context.Context, m *stem.Model) error {
	lists := make([][]tune.Candidate, len(t.inputs))
	err := t.each(ctx, func() func(int) error {
		e := newStemIntersection(t.system, &Config{effort: normal}, m)
		return func(sentence int) error {
			for _, a := range e.Intersection.Translate(t.inputs[sentence].words) {
				lists[sentence] = append(lists[sentence], tune.Candidate{Features: a.Scores[:], Stats: t.references[sentence].Stats(appendWords(nil, a.Steps))})
			}
			return nil
		}
	})
	var chosen []float32
	highest := -1.0
	for _, weight := range []float32{1, 0.5, 2, 0.25, 4} {
		weights := []float32{1, weight}
		if score := bleuOfBest(lists, weights); score > highest {
			chosen, highest = weights, score
		}
	}
	t.system.Model.Settings.SetWeights(intersectionWeights, intersectionFeatures(), chosen)
	return err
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

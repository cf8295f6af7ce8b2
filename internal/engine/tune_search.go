package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/tune"
)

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

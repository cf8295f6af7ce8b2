package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/tune"
)

func (t *Tuner) tuneSearch(ctx context.Context, kind searchKind, rounds int) (before, after float64, err error) {
	names, start := kind.start(&t.system.Model.Settings)
	before, t.last, err = t.tune(ctx, weightSet{kind.name, names[:], start[:]}, t.searchLists(ctx, kind, tuningList), t.options(rounds, tuningPrior))
	return before, t.last, err
}

// searchLists returns the decoding pass of one kind of search.
func (t *Tuner) searchLists(ctx context.Context, kind searchKind, n int) tune.Decoder {
	if t.Spread != nil {
		return func(weights []float32, add func(int, []tune.Candidate)) error {
			return t.elsewhere(ctx, Pass{Task: kind.name, N: n, Weights: weights}, func(sentence int, o Outcome) { add(sentence, o.Candidates) })
		}
	}
	return decoding(ctx, t, func(weights []float32) (*searcher, error) {
		e := kind.searcher(t.system, defaults())
		copy(e.settings.Weights[:], weights)
		return e, nil
	}, func(e *searcher, sentence int) []tune.Candidate {
		e.load(t.inputs[sentence])
		return t.decoded(sentence, e.Decoder.Translate(n))
	})
}

// otherDistortions returns the limits tried beside the untuned one.
func otherDistortions() []int { return []int{6, 14} }

// tuneDistortion tries a narrower and a wider limit. A wider one is slower, so it must
// gain more than chance would give it.
func (t *Tuner) tuneDistortion(ctx context.Context) (before, after float64, err error) {
	const costPerWord = 0.025 // BLEU
	settings := &t.system.Model.Settings
	chosen := settings.Distortion
	before, after = t.last, t.last
	for _, settings.Distortion = range otherDistortions() {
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
	result, err := tune.Tune(ctx, weights[:], t.searchLists(ctx, phraseSearch(), 1), t.options(0, tuningPrior))
	return result.After, err
}

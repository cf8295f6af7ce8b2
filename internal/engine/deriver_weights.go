package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/template"
	"github.com/precedent-mt/precedent/internal/tune"
)

// Places in template.Scores. The last three mean what each engine makes them mean.
const (
	lexicalScore = template.Own + iota
	lexicalBackwardScore
	copiedScore
	patternScore  // how well a template suits its place, as a logarithm
	fallbackScore // counts uses of a last resort
	seamScore     // counts pieces that no template joins
)

// A derivedVector is a derivation's totals, its scores under the language models, and its length.
type derivedVector [template.ScoreCount + decoder.MaxModels + 1]float32

// derivedFeatures returns the names and the untuned weights.
func derivedFeatures() (names [len(derivedVector{})]string, weights derivedVector) {
	return [...]string{
			"Forward", "Backward", "Rarity", "Templates", "LexicalForward", "LexicalBackward", "Copied",
			"Pattern", "Fallback", "Seams", "LanguageModel", "ClassModel", "Words",
		}, derivedVector{
			0.5, 0.4, -0.6, -0.3, 0.4, 0.5, -2,
			0.5, -2, -1, 0.8, 0.3, 2,
		}
}

// weighLexically scores the constants of each template by how often they are linked, as
// [bitext.Corpus.Links] counts: each takes its likeliest partner on the other side, or none.
func weighLexically(templates []template.Template, links func(source, target uint32) int) {
	// floor stands for the probability of words that were never linked.
	const floor = 1e-4
	weigh := func(symbols, given []uint32, count func(symbol, given uint32) int) (sum float32) {
		probability := func(symbol, given uint32) float32 {
			return float32(count(symbol, given)) / float32(count(bitext.AnyWord, given)+1)
		}
		for _, symbol := range symbols {
			if symbol > template.Masked {
				continue
			}
			best := max(floor, probability(symbol, bitext.NoWord))
			for _, partner := range given {
				if partner < template.Masked {
					best = max(best, probability(symbol, partner))
				}
			}
			sum += numeric.Log32(best)
		}
		return sum
	}
	for i := range templates {
		t := &templates[i]
		t.Scores[lexicalScore] = weigh(t.Target, t.Source, func(target, source uint32) int { return links(source, target) })
		t.Scores[lexicalBackwardScore] = weigh(t.Source, t.Target, links)
	}
}

// tuneDeriver sets an engine's weights for the BLEU of the sentences that it answers.
func (t *Tuner) tuneDeriver(ctx context.Context, engine string, open func() (*deriver, error)) (before, after float64, err error) {
	const leastBeam = 30 // so that a round has enough derivations to choose among
	decode := decoding(ctx, t, func(weights []float32) (*deriver, error) {
		d, err := open()
		if err != nil {
			return nil, err
		}
		d.setWeights(weights)
		d.Limits.Beam = max(d.Limits.Beam, leastBeam)
		return d, nil
	}, func(d *deriver, sentence int) (list []tune.Candidate) {
		for _, derivation := range d.derive(t.inputs[sentence]) {
			features := d.features(derivation)
			list = append(list, t.candidate(sentence, features[:], d.words(derivation.Words)))
		}
		return list
	})
	names, start := derivedFeatures()
	return t.tune(ctx, weightSet{engine, names[:], start[:]}, decode, t.options(engineRounds, lightPrior))
}

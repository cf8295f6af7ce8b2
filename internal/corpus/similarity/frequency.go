package similarity

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
)

// features is how many of each text's commonest words are compared, as in the paper.
const features = 500

// A WordScale is a scale measured in word counts (Kilgarriff 2001; Dunning 1993).
type WordScale struct {
	tokenizer            *text.Tokenizer
	references           [2]frequencies
	chiSquared, gSquared axis
}

// Words returns the scale between the same references by their word counts.
func (s *Scale) Words(ctx context.Context) (w *WordScale, err error) {
	w = &WordScale{tokenizer: text.NewTokenizer(s.options.Language, false)}
	for i, lines := range s.references {
		if w.references[i], err = w.count(ctx, lines); err != nil {
			return nil, err
		}
	}
	chi, g := distances(w.references[0], w.references[1])
	w.chiSquared.other, w.gSquared.other = [2]float64{chi, chi}, [2]float64{g, g}
	return w, nil
}

// Coefficients returns the place of a text by χ² and by G².
func (w *WordScale) Coefficients(ctx context.Context, lines []string) (chiSquared, gSquared float64, err error) {
	counted, err := w.count(ctx, lines)
	if err != nil {
		return 0, 0, err
	}
	var chi, g [2]float64
	for i, reference := range w.references {
		chi[i], g[i] = distances(reference, counted)
	}
	return w.chiSquared.coefficient(chi), w.gSquared.coefficient(g), nil
}

type frequencies struct {
	counts    map[string]float64
	total     float64
	commonest []string
}

func (w *WordScale) count(ctx context.Context, lines []string) (frequencies, error) {
	f := frequencies{counts: map[string]float64{}}
	for _, line := range lines {
		if err := ctx.Err(); err != nil {
			return f, err
		}
		for _, token := range w.tokenizer.Split(line).Tokens {
			f.counts[token.Key]++
			f.total++
		}
	}
	words := slices.SortedFunc(maps.Keys(f.counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(f.counts[b], f.counts[a]), cmp.Compare(a, b))
	})
	f.commonest = words[:min(len(words), features)]
	return f, nil
}

// distances returns equations 6 and 8 of the paper, over the words that are common in either text.
func distances(x, y frequencies) (chiSquared, gSquared float64) {
	if x.total == 0 || y.total == 0 {
		return 0, 0
	}
	words := slices.Concat(x.commonest, y.commonest)
	slices.Sort(words)
	total := x.total + y.total
	for _, word := range slices.Compact(words) {
		both := x.counts[word] + y.counts[word]
		for _, f := range []frequencies{x, y} {
			observed, expected := f.counts[word], f.total*both/total
			chiSquared += (observed - expected) * (observed - expected) / expected
			gSquared += surprise(observed, expected) + surprise(f.total-observed, f.total-expected)
		}
	}
	return chiSquared, gSquared
}

// surprise is the part of G² that comes from one cell of a contingency table. In this form
// no large terms cancel.
func surprise(observed, expected float64) float64 {
	if observed == 0 || observed == expected {
		return 0
	}
	return float64(2 * observed * numeric.Log(observed/expected))
}

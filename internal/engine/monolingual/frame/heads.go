package frame

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// companyWeight is the say of the heads' relative frequencies, against the dictionary.
	companyWeight = 0.3
	// mostCombinations is how many are kept after each head.
	mostCombinations = 24
	// unseenPair stands for the count of two heads that never met, so that no product is zero.
	unseenPair = 0.5
)

// A combination is a translation for each head so far.
type combination struct {
	choices []int
	score   float32
}

// narrow leaves each part the translations of its head that occur in the best combinations. A
// combination has the product of each head's relative frequency beside the one before.
func (m *Model) narrow(l *lattice.Lattice, parts []part) {
	best, before := []combination{{}}, []lattice.Phrase{{}}
	for i, p := range parts {
		var longer []combination
		words := l.Words(p.head)
		for _, c := range best {
			shares := make([]float32, len(words))
			if i > 0 {
				shares = m.company(before[c.choices[i-1]], words)
			}
			for j, word := range words {
				longer = append(longer, combination{append(slices.Clip(c.choices), j), c.score + word.Estimate() + float32(companyWeight*shares[j])})
			}
		}
		slices.SortStableFunc(longer, func(a, b combination) int { return cmp.Compare(b.score, a.score) })
		best, before = longer[:min(len(longer), mostCombinations)], words
	}
	for i := range parts {
		var taken []int
		for _, c := range best {
			if j := c.choices[i]; !slices.Contains(taken, j) {
				taken, parts[i].translations = append(taken, j), append(parts[i].translations, l.Words(parts[i].head)[j])
			}
		}
	}
}

// company returns the logarithm of each translation's share of their meetings with another head.
func (m *Model) company(other lattice.Phrase, translations []lattice.Phrase) []float32 {
	shares, total := make([]float32, len(translations)), float32(0)
	for i, t := range translations {
		shares[i] = unseenPair
		for _, e := range m.pairs.Find(pairKey(other.Head().Lemma, t.Head().Lemma)) {
			shares[i] += float32(e.Count)
		}
		total += shares[i]
	}
	for i := range shares {
		shares[i] = numeric.Log32(shares[i] / total)
	}
	return shares
}

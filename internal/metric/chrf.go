package metric

const (
	chrFCharacterOrder = 6
	chrFWordOrder      = 2
	chrFBeta           = 2 // recall counts this many times as much as precision
)

// ChrFStats are the sufficient statistics of chrF: counts of character n-grams
// from one to six, then of word unigrams and bigrams, which stay zero except in
// chrF++.
type ChrFStats struct {
	Matches, Hypothesis, Reference [chrFCharacterOrder + chrFWordOrder]float64
}

// Add adds the statistics of more text to s.
func (s *ChrFStats) Add(more ChrFStats) {
	addTo(s.Matches[:], more.Matches[:])
	addTo(s.Hypothesis[:], more.Hypothesis[:])
	addTo(s.Reference[:], more.Reference[:])
}

// Score returns the F-score, from 0 to 100, of precision and recall averaged
// over the orders that both sides have. It suits one sentence as well as many.
func (s ChrFStats) Score() float64 {
	var precision, recall, orders float64
	for n, matches := range s.Matches {
		if s.Hypothesis[n] > 0 && s.Reference[n] > 0 {
			precision += matches / s.Hypothesis[n]
			recall += matches / s.Reference[n]
			orders++
		}
	}
	if precision == 0 {
		return 0
	}
	precision /= orders
	recall /= orders
	// Rounding decides between references that tie, so the operations are in
	// sacreBLEU's order.
	const factor = chrFBeta * chrFBeta
	return 100 * ((1 + factor) * precision * recall / (float64(factor*precision) + recall))
}

// count fills the orders from first up to end.
func (s *ChrFStats) count(first, end int, hypothesis, reference []uint32, trie *ngramTrie) {
	trie.reset(end-first, reference)
	trie.match(hypothesis, nil, s.Matches[first:end])
	countNgrams(len(reference), s.Reference[first:end])
	// An order that the reference is too short for does not count against precision.
	countNgrams(len(hypothesis), s.Hypothesis[first:min(end, first+len(reference))])
}

// compareChrF returns the statistics of chrF2 and chrF2++, each against the
// reference that suits it best. A trie of characters takes over a hundred bytes
// for each, so it is built in scratch space and not kept with the references.
func compareChrF(hypothesis sentence, references []sentence, scratch *ngramTrie) (plain, plus ChrFStats) {
	for i, reference := range references {
		var s ChrFStats
		s.count(0, chrFCharacterOrder, hypothesis.characters, reference.characters, scratch)
		if i == 0 || s.Score() > plain.Score() {
			plain = s
		}
		s.count(chrFCharacterOrder, len(s.Matches), hypothesis.chrFWords, reference.chrFWords, scratch)
		if i == 0 || s.Score() > plus.Score() {
			plus = s
		}
	}
	return plain, plus
}

package metric

import (
	"math"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const nistOrder = 5

// NISTStats are the sufficient statistics of the NIST score. The information in
// an n-gram is fixed by the whole test set, however sentences are resampled.
type NISTStats struct {
	Information, Totals [nistOrder]float64 // bits in the matched n-grams; all n-grams
	Reference           float64            // mean words in the references
}

// Add adds the statistics of more text to s.
func (s *NISTStats) Add(more NISTStats) {
	addTo(s.Information[:], more.Information[:])
	addTo(s.Totals[:], more.Totals[:])
	s.Reference += more.Reference
}

// Score returns the NIST score, which starts at 0 and has no fixed top.
func (s NISTStats) Score() float64 {
	var score float64
	for n, information := range s.Information {
		score += information / max(s.Totals[n], 1)
	}
	if length := s.Totals[0]; 0 < length && length < s.Reference {
		// The penalty halves the score at two thirds of the reference's length.
		shortfall := numeric.Log(length/s.Reference) / numeric.Log(2.0/3)
		score *= numeric.Exp(-math.Ln2 * shortfall * shortfall)
	}
	return score
}

// ngramCounts counts the n-grams of all references of a test set.
type ngramCounts struct {
	nodes  map[[2]uint32]uint32 // from the prefix's node and the last word
	counts []float64            // by node; the empty n-gram, node 0, precedes every word
}

func newNgramCounts() *ngramCounts {
	return &ngramCounts{nodes: map[[2]uint32]uint32{}, counts: []float64{0}}
}

func (c *ngramCounts) add(words []uint32) {
	for start := range words {
		c.counts[0]++
		var prefix uint32
		for _, word := range words[start:min(start+nistOrder, len(words))] {
			node, ok := c.nodes[[2]uint32{prefix, word}]
			if !ok {
				node = uint32(len(c.counts))
				c.nodes[[2]uint32{prefix, word}] = node
				c.counts = append(c.counts, 0)
			}
			c.counts[node]++
			prefix = node
		}
	}
}

// A nistReference holds the references of one sentence.
type nistReference struct {
	ngrams      ngramTrie
	information []float64 // by node: the surprise, in bits, of its last word
	length      float64
}

// newNISTReference weighs references that have been added to c. It needs the id
// of the word "0", which Perl takes for false: mteval-v13a weighs a bigram that
// starts with it as if it had no prefix, and published scores include that.
func newNISTReference(c *ngramCounts, references [][]uint32, zero uint32) *nistReference {
	r := &nistReference{length: meanLength(references)}
	r.ngrams.reset(nistOrder, references...)
	r.information = make([]float64, len(r.ngrams.nodes))
	counted := make([]uint32, len(r.ngrams.nodes)) // the same n-gram's node in c
	for i := 1; i < len(counted); i++ {
		node := r.ngrams.nodes[i]
		prefix := counted[node.prefix]
		counted[i] = c.nodes[[2]uint32{prefix, node.symbol}]
		if before := r.ngrams.nodes[node.prefix]; before.prefix == 0 && before.symbol == zero {
			prefix = 0
		}
		r.information[i] = numeric.Log(c.counts[prefix]/c.counts[counted[i]]) / math.Ln2
	}
	return r
}

func (r *nistReference) stats(hypothesis []uint32) NISTStats {
	s := NISTStats{Reference: r.length}
	countNgrams(len(hypothesis), s.Totals[:])
	r.ngrams.match(hypothesis, r.information, s.Information[:])
	return s
}

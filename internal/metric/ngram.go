package metric

import (
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// An ngramTrie holds the n-grams of one or more references, over words or
// characters. Each n-gram is a node found by hashing its prefix's node and its
// last symbol, so the n-grams that start at one place cost a probe each, and
// the first miss rules out all longer ones.
type ngramTrie struct {
	nodes []ngram  // node 0 is the empty n-gram; a prefix precedes its extensions
	slots []uint32 // open addressing; 0 is free
	shift int      // turns a hash into a slot
}

type ngram struct {
	prefix, symbol uint32
	limit          int32 // the most times that any one reference has it
}

// stackNodes is the largest trie whose counts are kept on the stack: about 250
// words of references for BLEU.
const stackNodes = 1024

// reset makes t hold the n-grams of the references up to the given order,
// reusing its memory.
func (t *ngramTrie) reset(order int, references ...[]uint32) {
	most := 1
	for _, reference := range references {
		most += order * len(reference)
	}
	// At most half full, so that a miss ends quickly.
	width := bits.Len(uint(2*most - 1))
	t.shift = 64 - width
	t.slots = numeric.Zeroed(t.slots, 1<<width)
	t.nodes = append(slices.Grow(t.nodes[:0], most), ngram{})

	counts := make([]int32, stackNodes)
	for _, reference := range references {
		counts = numeric.Zeroed(counts, most)
		for start := range reference {
			var node uint32
			for _, symbol := range reference[start:min(start+order, len(reference))] {
				slot := t.slot(node, symbol)
				if *slot == 0 {
					*slot = uint32(len(t.nodes))
					t.nodes = append(t.nodes, ngram{prefix: node, symbol: symbol})
				}
				node = *slot
				counts[node]++
				t.nodes[node].limit = max(t.nodes[node].limit, counts[node])
			}
		}
	}
}

// slot returns where the extension of prefix by symbol is, or would be put.
func (t *ngramTrie) slot(prefix, symbol uint32) *uint32 {
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	mask := uint64(len(t.slots) - 1)
	for i := (uint64(prefix)<<32 | uint64(symbol)) * golden >> t.shift; ; i++ {
		slot := &t.slots[i&mask]
		if node := t.nodes[*slot]; *slot == 0 || node.prefix == prefix && node.symbol == symbol {
			return slot
		}
	}
}

// match adds to sums[n-1] the n-grams of the hypothesis that the trie has, each
// no more often than its limit. A match counts as its node's weight, or as one
// when weights is nil.
func (t *ngramTrie) match(hypothesis []uint32, weights, sums []float64) {
	used := make([]int32, stackNodes)
	if len(t.nodes) > stackNodes {
		used = make([]int32, len(t.nodes))
	}
	for start := range hypothesis {
		var node uint32
		for n, symbol := range hypothesis[start:min(start+len(sums), len(hypothesis))] {
			if node = *t.slot(node, symbol); node == 0 {
				break
			}
			if used[node]++; used[node] > t.nodes[node].limit {
				continue
			}
			if weights == nil {
				sums[n]++
			} else {
				sums[n] += weights[node]
			}
		}
	}
}

// countNgrams sets totals[n-1] to the number of n-grams in length symbols.
func countNgrams(length int, totals []float64) {
	for n := range totals {
		totals[n] = float64(max(0, length-n))
	}
}

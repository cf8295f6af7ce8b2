package preorder

import (
	"cmp"
	"slices"
)

// Ranks say, for each word of a sentence, how far along the translation it belongs.
// Words that belong together have the same rank.
type Ranks []int16

// Unlinked is the rank of a word that may stand anywhere.
const Unlinked = -1

// swapGain is 1 if two words are better swapped, -1 if they are better kept, and else 0.
func (r Ranks) swapGain(first, last int) int64 {
	if r[first] == Unlinked || r[last] == Unlinked {
		return 0
	}
	return int64(cmp.Compare(r[first], r[last]))
}

// attached gives each unlinked word the rank of the word before it. Left free, endings and
// particles would land anywhere, and break up the phrases that they belong to.
func (r Ranks) attached() Ranks {
	r = slices.Clone(r)
	for i := 1; i < len(r); i++ {
		if r[i] == Unlinked {
			r[i] = r[i-1]
		}
	}
	return r
}

// worth is what training gains by swapping two words. Those that belong together are better kept
// as they are, so that the same words always come out the same way.
func (r Ranks) worth(first, last int) int64 {
	if r[first] == r[last] {
		return -1
	}
	return 2 * r.swapGain(first, last)
}

// Crossings counts the pairs of words that have an order in the translation.
type Crossings struct{ Crossed, Pairs int }

// Add counts those of a sentence.
func (c *Crossings) Add(r Ranks) {
	for last := range r {
		for first := range last {
			gain := int(r.swapGain(first, last))
			c.Crossed, c.Pairs = c.Crossed+max(gain, 0), c.Pairs+gain*gain
		}
	}
}

// Share returns the share of pairs that are the wrong way round. Kendall's tau is one less
// twice that.
func (c Crossings) Share() float64 { return float64(c.Crossed) / float64(max(c.Pairs, 1)) }

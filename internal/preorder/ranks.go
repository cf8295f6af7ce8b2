package preorder

import "cmp"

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

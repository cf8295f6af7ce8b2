package align

import (
	"math/bits"
	"slices"
)

// A lexicon is a hash table of word pairs, with open addressing. At least one
// entry is free, which is one with two empty words.
type lexicon []entry

type entry struct {
	Source, Target                       uint32
	TargetGivenSource, SourceGivenTarget float32
}

func pairKey(source, target uint32) uint64 { return uint64(source)<<32 | uint64(target) }

// newLexicon makes a table of relative frequencies from counts by pairKey, given
// each word's total.
func newLexicon(counts map[uint64]uint32, sourceTotal, targetTotal func(word uint32) float32) lexicon {
	keys := make([]uint64, 0, len(counts))
	for key := range counts {
		keys = append(keys, key)
	}
	slices.Sort(keys) // the layout depends on the order of insertion
	l := make(lexicon, len(keys)*8/5+1)
	for _, key := range keys {
		source, target, count := uint32(key>>32), uint32(key), float32(counts[key])
		*l.find(source, target) = entry{source, target, count / sourceTotal(source), count / targetTotal(target)}
	}
	return l
}

// find returns the entry of a pair, or the free one where it belongs.
func (l lexicon) find(source, target uint32) *entry {
	h := pairKey(source, target) * 0x9e3779b97f4a7c15
	i, _ := bits.Mul64((h^h>>32)*0xd6e8feb86659fd93, uint64(len(l)))
	for range l {
		if e := &l[i]; e.Source == source && e.Target == target || e.Source|e.Target == 0 {
			return e
		}
		if i++; i == uint64(len(l)) {
			i = 0
		}
	}
	return &entry{} // only a damaged table is full
}

package align

import (
	"context"
	"maps"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// A lexicon is a hash table of word pairs, with open addressing. At least one
// entry is free, which is one with two empty words.
type lexicon []entry

type entry struct {
	Source, Target                       uint32
	TargetGivenSource, SourceGivenTarget float32
}

func pairKey(source, target uint32) uint64 { return uint64(source)<<32 | uint64(target) }

// learnLexicon counts the links of pairs whose ids are below sizes. It also returns
// each word's total.
func learnLexicon(ctx context.Context, pairs []Pair, links [][]Link, sizes [2]int, threads int) (l lexicon, totals [2][]uint64, err error) {
	counts, err := countLinks(ctx, pairs, links, threads)
	if err != nil {
		return nil, totals, err
	}
	for side, size := range sizes {
		totals[side] = make([]uint64, size)
		for _, c := range counts {
			totals[side][c.words[side]] += c.count
		}
	}
	return newLexicon(counts, totals), totals, nil
}

// newLexicon makes a table of relative frequencies, given each word's total.
func newLexicon(counts []linkCount, totals [2][]uint64) lexicon {
	l := make(lexicon, 2*len(counts)+1) // half empty, because most look-ups are of pairs that it lacks
	for _, c := range counts {
		source, target, count := c.words[sourceSide], c.words[targetSide], float32(c.count)
		*l.find(source, target) = entry{source, target, count / float32(totals[sourceSide][source]), count / float32(totals[targetSide][target])}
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

// A linkCount says how often two words were linked.
type linkCount struct {
	words [2]uint32
	count uint64
}

// countLinks returns the counts in order of their words, on which the layout of a
// lexicon depends.
func countLinks(ctx context.Context, pairs []Pair, links [][]Link, threads int) ([]linkCount, error) {
	tallies := make([]map[uint64]uint64, parallel.Threads(threads))
	for worker := range tallies {
		tallies[worker] = map[uint64]uint64{}
	}
	err := parallel.Each(ctx, threads, len(pairs), chunkPairs, func(worker, i int) {
		if pairs[i].usable() {
			tally(tallies[worker], pairs[i], links[i])
		}
	})
	if err != nil {
		return nil, err
	}
	all := tallies[0]
	for _, other := range tallies[1:] {
		for key, count := range other {
			all[key] += count
		}
	}
	counts := make([]linkCount, len(all))
	for i, key := range slices.Sorted(maps.Keys(all)) {
		counts[i] = linkCount{[2]uint32{uint32(key >> 32), uint32(key)}, all[key]}
	}
	return counts, nil
}

// tally counts the words of each link, and each word that has none together with
// the empty word.
func tally(counts map[uint64]uint64, p Pair, links []Link) {
	var source, target [MaxWords]bool
	for _, l := range links {
		source[l.Source], target[l.Target] = true, true
		counts[pairKey(p.Source[l.Source], p.Target[l.Target])]++
	}
	for i, word := range p.Source {
		if !source[i] {
			counts[pairKey(word, 0)]++
		}
	}
	for j, word := range p.Target {
		if !target[j] {
			counts[pairKey(0, word)]++
		}
	}
}

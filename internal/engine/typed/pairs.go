package typed

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// partners is how many of the next examples in a frame one is compared with, in each order.
	partners = 2
	// shortGap is the most symbols in each gap of a frame that has two, and shortExample the
	// most in an example that is filed under such frames. Together they bound the index.
	shortGap, shortExample = 2, 12
)

// A pair is two examples, the earlier first.
type pair [2]uint32

// An entry files an example under a frame: its source with one or two stretches left out.
type entry struct {
	frame uint64
	rank  uint32 // of the example, in the order of the targets
}

// eachFrame visits the hashes of a string's frames that keep some symbol.
func eachFrame(symbols []uint32, visit func(uint64)) {
	const gap = 1 << 32
	for start := range symbols {
		before := numeric.Mix(mix(1, symbols[:start]), gap)
		for end := start + 1; end <= min(len(symbols), start+longestDifference) && end-start < len(symbols); end++ {
			visit(mix(before, symbols[end:]))
			for second := end + 1; second < len(symbols) && end-start <= shortGap && len(symbols) <= shortExample; second++ {
				between := numeric.Mix(mix(before, symbols[end:second]), gap)
				for last := second + 1; last <= min(len(symbols), second+shortGap); last++ {
					visit(mix(between, symbols[last:]))
				}
			}
		}
	}
}

// fileByFrame returns the examples that are short enough to compare, in the order of their targets,
// and their entries, sorted by frame and then in that order.
func fileByFrame(ctx context.Context, examples []example) (order []uint32, entries []entry, _ error) {
	for i, e := range examples {
		if max(len(e.sides[source]), len(e.sides[target])) <= longestExample {
			order = append(order, uint32(i))
		}
	}
	slices.SortFunc(order, func(a, b uint32) int {
		return cmp.Or(slices.Compare(examples[a].sides[target], examples[b].sides[target]), cmp.Compare(a, b))
	})
	for rank, i := range order {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		eachFrame(examples[i].sides[source], func(frame uint64) { entries = append(entries, entry{frame, uint32(rank)}) })
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.frame != b.frame {
			return cmp.Compare(a.frame, b.frame)
		}
		return cmp.Compare(a.rank, b.rank)
	})
	return order, entries, ctx.Err()
}

// findPairs returns, in order, the pairs worth comparing.
// Examples with one frame are alike in their sources. Sorted by their targets, from the front and
// then from the back, those that are alike there too come side by side.
func findPairs(ctx context.Context, examples []example) (pairs []pair, _ error) {
	order, entries, err := fileByFrame(ctx, examples)
	if err != nil {
		return nil, err
	}
	var packed []uint64
	var alike []uint32
	pairUp := func() {
		for i, a := range alike {
			for _, b := range alike[i+1 : min(len(alike), i+1+partners)] {
				if a != b {
					packed = append(packed, uint64(min(a, b))<<32|uint64(max(a, b)))
				}
			}
		}
	}
	for i, e := range entries {
		alike = append(alike, order[e.rank])
		if i+1 < len(entries) && entries[i+1].frame == e.frame {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pairUp()
		if len(alike) > partners+1 {
			slices.SortStableFunc(alike, func(a, b uint32) int { return compareFromBack(examples[a].sides[target], examples[b].sides[target]) })
			pairUp()
		}
		alike = alike[:0]
	}
	slices.Sort(packed)
	for _, both := range slices.Compact(packed) {
		pairs = append(pairs, pair{uint32(both >> 32), uint32(both)})
	}
	return pairs, nil
}

func compareFromBack(a, b []uint32) int {
	for i := 1; i <= min(len(a), len(b)); i++ {
		if a[len(a)-i] != b[len(b)-i] {
			return cmp.Compare(a[len(a)-i], b[len(b)-i])
		}
	}
	return len(a) - len(b)
}

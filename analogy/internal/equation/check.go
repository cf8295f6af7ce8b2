package equation

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// Holds reports whether a : b :: c : d meets the conditions of Lepage (1998): each
// symbol is in a and d together as often as in b and c, a is as far from b as c is from
// d, and a is as far from c as b is from d.
func Holds(a, b, c, d []uint32) bool {
	return sum(a)+sum(d) == sum(b)+sum(c) && distance(a, b) == distance(c, d) && distance(a, c) == distance(b, d)
}

// sum is a hash of the symbols that ignores their order.
func sum(symbols []uint32) (total uint64) {
	for _, symbol := range symbols {
		total += scatter(symbol)
	}
	return total
}

// scatter mixes twice, since sums of values that are mixed once are too often equal.
func scatter(symbol uint32) uint64 { return numeric.Mix(numeric.Mix(1, uint64(symbol)), 1) }

// Covered reports whether b and c together have each symbol at least as often as a. If
// not, a : b :: c : x has no solution.
func Covered(a, b, c []uint32) bool {
	var space [128]uint32
	rest := append(append(space[:0], b...), c...)
	for _, symbol := range a {
		at := slices.Index(rest, symbol)
		if at < 0 {
			return false
		}
		rest[at], rest = rest[len(rest)-1], rest[:len(rest)-1]
	}
	return true
}

// distance returns the fewest insertions and deletions that turn a into b.
func distance(a, b []uint32) int {
	n := commonPrefix(a, b)
	a, b = a[n:], b[n:]
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	var space [128]int32
	common := append(space[:0], make([]int32, len(b)+1)...)
	for _, symbol := range a {
		var diagonal int32
		for j, other := range b {
			if symbol == other {
				diagonal++
			}
			diagonal, common[j+1] = common[j+1], max(diagonal, common[j], common[j+1])
		}
	}
	return len(a) + len(b) - 2*int(common[len(b)])
}

// Seams measures how far the pairs of neighbouring symbols are from balancing as single
// symbols do: it counts those that a and d have over b and c, and the reverse. The
// two ends count as symbols. A solution with few seams cuts its terms in few new places.
func Seams(a, b, c, d []uint32) (seams int) {
	left, right := neighbours(a, d), neighbours(b, c)
	for len(left) > 0 && len(right) > 0 {
		switch {
		case left[0] < right[0]:
			left, seams = left[1:], seams+1
		case left[0] > right[0]:
			right, seams = right[1:], seams+1
		default:
			left, right = left[1:], right[1:]
		}
	}
	return seams + len(left) + len(right)
}

func neighbours(x, y []uint32) []uint64 {
	const edge = 1<<32 - 1
	pairs := make([]uint64, 0, len(x)+len(y)+2)
	for _, term := range [...][]uint32{x, y} {
		last := uint64(edge)
		for _, symbol := range term {
			pairs, last = append(pairs, last<<32|uint64(symbol)), uint64(symbol)
		}
		pairs = append(pairs, last<<32|edge)
	}
	slices.Sort(pairs)
	return pairs
}

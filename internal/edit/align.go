package edit

import (
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// An Op is one kind of step from a sequence a towards a sequence b.
type Op uint8

// The steps of a script.
const (
	Match      Op = iota // a[A] stands for b[B] at no cost
	Substitute           // b[B] replaces a[A]
	Insert               // b[B] is added before a[A]
	Delete               // a[A] is dropped; b[B] is the next word of b
)

// A Step is an Op with the positions reached in a and b when it is taken.
type Step struct {
	Op   Op
	A, B int
}

// Costs grades the steps. The zero value charges 1 for every edit.
type Costs struct {
	// Gap is the cost of an insertion or a deletion; 0 means 1.
	Gap int
	// Pair, if set, is the cost of setting a[i] against b[j], even when they are
	// equal. It must not be negative. By default unequal words cost Gap.
	Pair func(i, j int) int
}

// An Aligner holds the memory for graded comparisons. The zero value is ready
// for use. It is not safe for concurrent use.
type Aligner struct {
	a, b  []uint32
	costs Costs
	band  []int // one row of the table, indexed by diagonal
	trace []Op  // for every cell of the band, the last step of its best path
	left  int   // the number of the band's diagonals left of the main one
}

// Script returns a cheapest sequence of steps that turns a into b.
func Script(a, b []uint32, costs Costs) []Step {
	return new(Aligner).Script(a, b, costs)
}

// Cost returns the least cost of turning a into b if that is at most limit, and
// otherwise some number above limit. The lower the limit, the less is computed.
func (al *Aligner) Cost(a, b []uint32, costs Costs, limit int) int {
	al.reset(a, b, costs)
	return al.fill(limit, false)
}

// Script is like the function Script. Time and memory grow with the length times
// the cost, so long texts that differ little are cheap.
func (al *Aligner) Script(a, b []uint32, costs Costs) []Step {
	const firstGuess = 4 // edits beyond the difference in length; enough for most near matches
	al.reset(a, b, costs)
	limit := (max(len(a)-len(b), len(b)-len(a)) + firstGuess) * al.costs.Gap
	for al.fill(limit, true) > limit {
		limit *= 2
	}
	steps := make([]Step, 0, max(len(a), len(b)))
	for i, j := len(a), len(b); i > 0 || j > 0; {
		op := al.trace[i*len(al.band)+j-i+al.left]
		if op != Insert {
			i--
		}
		if op != Delete {
			j--
		}
		steps = append(steps, Step{op, i, j})
	}
	slices.Reverse(steps)
	return steps
}

func (al *Aligner) reset(a, b []uint32, costs Costs) {
	costs.Gap = max(costs.Gap, 1)
	al.a, al.b, al.costs = a, b, costs
}

func (al *Aligner) pair(i, j int) int {
	switch {
	case al.costs.Pair != nil:
		return al.costs.Pair(i, j)
	case al.a[i] == al.b[j]:
		return 0
	}
	return al.costs.Gap
}

// fill computes the diagonals that a path within the limit can touch: one that
// strays from those between the two corners pays a gap each way.
func (al *Aligner) fill(limit int, traced bool) int {
	const unreachable = math.MaxInt / 2
	n, m, gap := len(al.a), len(al.b), al.costs.Gap
	skew := max(n-m, m-n)
	if skew*gap > limit {
		return skew * gap
	}
	stray := min((limit/gap-skew)/2, n, m)
	left, width := stray+max(n-m, 0), skew+2*stray+1
	band := numeric.Zeroed(al.band, width+1)
	al.band, al.left = band, left
	if traced {
		al.trace = numeric.Zeroed(al.trace, (n+1)*len(band))
	}
	for d := left; d < width; d++ {
		band[d] = (d - left) * gap
		if traced {
			al.trace[d] = Insert
		}
	}
	band[width] = unreachable
	for i := 1; i <= n; i++ {
		previous := unreachable
		for j := max(0, i-left); j <= min(m, i-left+width-1); j++ {
			d := j - i + left
			best, op := band[d+1]+gap, Delete
			if previous+gap < best {
				best, op = previous+gap, Insert
			}
			if j > 0 && band[d] <= best {
				if cost := al.pair(i-1, j-1); band[d]+cost <= best {
					best, op = band[d]+cost, Op(min(cost, int(Substitute)))
				}
			}
			band[d], previous = best, best
			if traced {
				al.trace[i*len(band)+d] = op
			}
		}
	}
	return band[m-n+left]
}

package preorder

import (
	"math"
	"slices"
)

// The roles that a span can have. Each of the first three is for a node that keeps its
// children in order, and the number after it for one that swaps them.
const (
	asNode  = 0
	asLeft  = 2
	asRight = 4
	// asPair is the role of a span whose first and last words change places.
	asPair = 6
	roles  = 7
)

// A node joins the words from start to split with those from there to end.
type node struct {
	start, split, end int
	swaps             int // 1 or 0
}

// A tree lists its nodes, each before those below it.
type tree []node

// order returns the positions of a sentence's words as the tree arranges them.
func (t tree) order(words int) []int {
	order := make([]int, words)
	for i := range order {
		order[i] = i
	}
	for _, n := range slices.Backward(t) {
		if n.swaps == 1 {
			slices.Reverse(order[n.start:n.split])
			slices.Reverse(order[n.split:n.end])
			slices.Reverse(order[n.start:n.end])
		}
	}
	return order
}

// A table has a value for each span of a sentence.
type table[T any] struct {
	cells []T
	width int
}

func (t *table[T]) reset(words int) {
	t.width = words + 1
	t.cells = slices.Grow(t.cells[:0], t.width*t.width)[:t.width*t.width]
	clear(t.cells)
}

func (t *table[T]) at(start, end int) *T { return &t.cells[start*t.width+end] }

// pairSums holds for each span the sum of some value over the pairs of words in it.
type pairSums struct{ table[int64] }

func (p *pairSums) fill(words int, value func(first, last int) int64) {
	p.reset(words)
	for start := words - 2; start >= 0; start-- {
		row := int64(0)
		for last := start + 1; last < words; last++ {
			row += value(start, last)
			*p.at(start, last+1) = *p.at(start+1, last+1) + row
		}
	}
}

// across returns the sum over the pairs that have a word in each child.
func (p *pairSums) across(start, split, end int) int64 {
	return *p.at(start, end) - *p.at(start, split) - *p.at(split, end)
}

// A chart finds the best tree of one sentence after another.
type chart struct {
	features
	words  int
	ends   []row[int32]
	scores table[row[int32]]
	pairs  pairSums
	cells  table[cell]
}

// A cell has the best tree over a span.
type cell struct {
	score        int64
	split, swaps int32
}

// score weighs every span of a sentence in every role.
func (c *chart) score(s sentence, sum func(features []uint64) row[int32]) {
	c.words = s.len()
	c.scores.reset(c.words)
	c.ends = slices.Grow(c.ends[:0], c.words+1)[:c.words+1]
	for i := 1; i <= c.words; i++ {
		c.ends[i] = sum(c.ofEdge(s, i, endEdge))
	}
	for start := range c.words {
		begins := sum(c.ofEdge(s, start, startEdge))
		for end := start + 1; end <= c.words; end++ {
			scores := c.scores.at(start, end)
			*scores = sum(c.ofSpan(s, start, end))
			for role := range roles {
				scores[role] += begins[role] + c.ends[end][role]
			}
		}
	}
}

// best returns the tree with the highest score. If gain is not nil, it is added for each
// pair of words that change places. Of equal trees it takes one that keeps the order.
func (c *chart) best(gain func(first, last int) int64) tree {
	c.pairs.fill(c.words, func(first, last int) int64 {
		score := int64(c.scores.at(first, last+1)[asPair])
		if gain != nil {
			score += gain(first, last)
		}
		return score
	})
	c.cells.reset(c.words)
	for start := c.words - 2; start >= 0; start-- {
		for end := start + 2; end <= c.words; end++ {
			c.join(start, end)
		}
	}
	return c.appendNodes(make(tree, 0, c.words), 0, c.words)
}

func (c *chart) join(start, end int) {
	best, own := cell{score: math.MinInt64}, c.scores.at(start, end)
	for split := start + 1; split < end; split++ {
		left, right := c.scores.at(start, split), c.scores.at(split, end)
		below := c.cells.at(start, split).score + c.cells.at(split, end).score
		if kept := below + int64(own[asNode]+left[asLeft]+right[asRight]); kept > best.score {
			best = cell{kept, int32(split), 0}
		}
		if swapped := below + int64(own[asNode+1]+left[asLeft+1]+right[asRight+1]) + c.pairs.across(start, split, end); swapped > best.score {
			best = cell{swapped, int32(split), 1}
		}
	}
	*c.cells.at(start, end) = best
}

func (c *chart) appendNodes(t tree, start, end int) tree {
	if end-start < 2 {
		return t
	}
	best := c.cells.at(start, end)
	n := node{start, int(best.split), end, int(best.swaps)}
	return c.appendNodes(c.appendNodes(append(t, n), start, n.split), n.split, end)
}

package phrasealign

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A climber searches the alignments of one pair at a time. It serves one goroutine.
type climber struct {
	scorer
	concepts []concept // the alignment; the first stands for none
	moves    []move    // to its neighbours
	cells    numeric.Index
}

// A move replaces two concepts of the alignment by two others. One of either two may be none.
type move struct {
	from  [2]int
	to    [2]concept
	ratio float64 // of the probability after to that before
}

// climb leaves an alignment that no move improves, with the moves from it.
func (c *climber) climb() {
	const leastGain = 1 + 1e-9 // more than rounding, so the climb ends
	c.start()
	for {
		c.listMoves()
		if len(c.moves) == 0 {
			return
		}
		best := slices.MaxFunc(c.moves, func(a, b move) int { return cmp.Compare(a.ratio, b.ratio) })
		if best.ratio < leastGain {
			return
		}
		c.concepts = best.apply(c.concepts)
	}
}

func (m *move) apply(concepts []concept) []concept {
	concepts[m.from[0]], concepts[m.from[1]] = concept{}, concept{}
	concepts = append(concepts, m.to[:]...)
	return concepts[:1+len(slices.DeleteFunc(concepts[1:], func(c concept) bool { return c == concept{} }))]
}

// start joins single words greedily, first those that gain most over standing alone.
func (c *climber) start() {
	c.concepts, c.moves = append(c.concepts[:0], concept{}), c.moves[:0]
	sources := len(c.pair.Source.Words)
	for side, sentence := range c.sides {
		for i := range sentence.Words {
			var alone concept
			alone[side] = run{i, i + 1}
			c.concepts = append(c.concepts, alone)
		}
	}
	for i := 1; i <= sources; i++ {
		for j := sources + 1; j < len(c.concepts); j++ {
			c.offer(i, j, concept{c.concepts[i][source], c.concepts[j][target]}, concept{})
		}
	}
	c.moves = slices.DeleteFunc(c.moves, func(m move) bool { return m.ratio <= 1 })
	slices.SortStableFunc(c.moves, func(a, b move) int { return cmp.Compare(b.ratio, a.ratio) })
	for _, m := range c.moves {
		if a, b := &c.concepts[m.from[0]], &c.concepts[m.from[1]]; (*a)[target].len() == 0 && (*b)[target].len() > 0 {
			*a, *b = m.to[0], concept{}
		}
	}
	c.concepts = (&move{}).apply(c.concepts)
}

// offer lists a move, if the new concepts are allowed.
func (c *climber) offer(i, j int, a, b concept) {
	if p := c.probability(a); p > 0 {
		if p *= c.probability(b); p > 0 {
			c.moves = append(c.moves, move{[2]int{i, j}, [2]concept{a, b}, p / (c.probability(c.concepts[i]) * c.probability(c.concepts[j]))})
		}
	}
}

// listMoves finds the ways to break a concept, to merge two, to swap their targets, and
// to pass a word from one to the other.
func (c *climber) listMoves() {
	c.moves = c.moves[:0]
	for i := 1; i < len(c.concepts); i++ {
		c.offerBreaks(i)
		for j := i + 1; j < len(c.concepts); j++ {
			a, b := c.concepts[i], c.concepts[j]
			sources, sourcesTouch := join(a[source], b[source])
			targets, targetsTouch := join(a[target], b[target])
			if sourcesTouch && targetsTouch {
				c.offer(i, j, concept{sources, targets}, concept{})
			}
			swapped := [2]concept{{a[source], b[target]}, {b[source], a[target]}}
			if a[source] != b[source] && a[target] != b[target] && !slices.Contains(swapped[:], concept{}) { // else nothing new
				c.offer(i, j, swapped[0], swapped[1])
			}
			if sourcesTouch || targetsTouch {
				c.offerPasses(i, j)
				c.offerPasses(j, i)
			}
		}
	}
}

func (c *climber) offerBreaks(i int) {
	sources, targets := c.concepts[i][source], c.concepts[i][target]
	for n := 1; n <= sources.len(); n++ {
		head, tail := sources.cut(n)
		for k := range targets.len() + 1 {
			first, second := targets.cut(k)
			if tail.len()+second.len() > 0 {
				c.offer(i, 0, concept{head, first}, concept{tail, second})
			}
			if first.len() > 0 && second.len() > 0 { // else it is one of the above
				c.offer(i, 0, concept{head, second}, concept{tail, first})
			}
		}
	}
}

// offerPasses hands a word at an edge of the i-th concept to the j-th.
func (c *climber) offerPasses(i, j int) {
	for side, r := range c.concepts[i] {
		giver, taker := c.concepts[i], c.concepts[j]
		pass := func(word, rest run) {
			if joined, touch := join(c.concepts[j][side], word); touch {
				giver[side], taker[side] = rest, joined
				c.offer(i, j, giver, taker)
			}
		}
		switch {
		case r.len() > 1:
			pass(r.cut(1))
			rest, last := r.cut(r.len() - 1)
			pass(last, rest)
		case r.len() == 1 && giver[1-side].len() > 0 && taker[side].len() > 0: // else it is a merge or a swap
			pass(r, run{})
		}
	}
}

// cut returns the first n words of a run, and the rest.
func (r run) cut(n int) (head, tail run) {
	switch n {
	case 0:
		return run{}, r
	case r.len():
		return r, run{}
	}
	return run{r.start, r.start + n}, run{r.start + n, r.end}
}

// join returns two runs as one, if they touch. The empty run touches any.
func join(a, b run) (joined run, touch bool) {
	switch {
	case a.len() == 0:
		return b, true
	case b.len() == 0:
		return a, true
	}
	return run{min(a.start, b.start), max(a.end, b.end)}, a.end == b.start || b.end == a.start
}

// expect is the E step: it returns the expected count of each concept, among the alignment
// that climb has left and its neighbours.
func (c *climber) expect() []bitext.Listed {
	total := 1.0
	for i := range c.moves {
		total += c.moves[i].ratio
	}
	concepts, counts := slices.Clone(c.concepts), filled(nil, len(c.concepts), 1)
	c.cells.Reset(len(c.moves))
	for i := range c.moves {
		m := &c.moves[i]
		for k, added := range m.to {
			at, known := c.cells.Intern(numeric.Mix(0, uint64(c.cell(added))), int32(len(counts)))
			if !known {
				concepts, counts = append(concepts, added), append(counts, 0)
			}
			counts[at] += m.ratio / total
			counts[m.from[k]] -= m.ratio / total
		}
	}
	var listed []bitext.Listed
	for i, count := range counts {
		if count >= leastCount && concepts[i] != (concept{}) {
			listed = append(listed, concepts[i].box().Weighted(float32(count)))
		}
	}
	return listed
}

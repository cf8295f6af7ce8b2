package wordgraph

import (
	"cmp"
	"slices"
)

// A Judge prices substitutions and collects what a search finds.
type Judge interface {
	// Replace returns the cost of setting a content word against another one at a
	// position of the query. A uniform measure never asks.
	Replace(position int, key uint32) int
	// Limit returns the highest cost still wanted for a sentence of some length. It
	// may fall after each call of Found, and must never rise.
	Limit(length int) int
	// Found takes the entries that have one sequence of words, ascending, and its cost.
	Found(entries []uint32, cost int)
}

// A cell says that a path can be aligned with the query up to a position, at a cost.
type cell struct{ position, cost int }

// A state is a path from the start of a class.
type state struct {
	edge       *edge // its last
	left       counts
	sentence   uint32 // the number of the first that begins with the path
	first, end int    // its cells, ascending by position
}

// A Searcher holds the memory of a search, for the next to reuse. The zero value is
// ready. It is not safe for concurrent use.
type Searcher struct {
	graph   *Graph
	measure Measure
	judge   Judge
	labels  []uint32 // per position of the query
	tails   []tail   // per position and one more
	classes []ranked

	limit  int
	states []state
	cells  []cell
	open   queue
	column []cell // the cells of the state in hand
	moves  []move
}

// Search reports to the judge every sentence that is within its limit.
func (s *Searcher) Search(g *Graph, query []Term, measure Measure, judge Judge) {
	s.graph, s.measure, s.judge = g, measure, judge
	s.labels = slices.Grow(s.labels[:0], len(query))[:len(query)]
	s.tails = slices.Grow(s.tails[:0], len(query)+1)[:len(query)+1]
	s.tails[len(query)] = tail{}
	for i, term := range slices.Backward(query) {
		s.labels[i], s.tails[i] = term.label(), s.tails[i+1].before(term)
	}
	s.classes = s.classes[:0]
	for i := range g.classes {
		c := &g.classes[i]
		if least := measure.bound(&s.tails[0], c.counts, &c.start.beyond); least <= judge.Limit(c.total()) {
			s.classes = append(s.classes, ranked{least, i})
		}
	}
	slices.SortFunc(s.classes, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(a.estimate, b.estimate), cmp.Compare(b.index, a.index))
	})
	for _, c := range s.classes {
		s.searchClass(&g.classes[c.index], c.estimate)
	}
}

// searchClass is A*. It goes on past the first goal, for as long as a state may
// lead to a sentence that the judge wants.
func (s *Searcher) searchClass(c *class, least int) {
	s.limit = s.judge.Limit(c.total())
	s.cells = append(s.cells[:0], cell{})
	s.states = append(s.states[:0], state{edge: &c.start, left: c.counts, sentence: c.start.skipped, end: 1})
	s.open = append(s.open[:0], ranked{least, 0})
	for len(s.open) > 0 && s.open[0].estimate <= s.limit {
		from := s.states[s.open.pop()]
		switch s.fillColumn(&from); {
		case len(s.column) == 0:
		case from.edge.size > 0:
			s.expand(&from)
		case s.column[len(s.column)-1].position == len(s.labels):
			g := s.graph
			s.judge.Found(g.entries[g.starts[from.sentence]:g.starts[from.sentence+1]], s.column[len(s.column)-1].cost)
			s.limit = s.judge.Limit(c.total())
		}
	}
}

// fillColumn takes the cells of a state that are still within the limit, with those
// that inserting words of the query leads to: the paper's I-operator.
func (s *Searcher) fillColumn(from *state) {
	s.column = s.column[:0]
	for cells := s.cells[from.first:from.end]; len(cells) > 0; {
		for c := cells[0]; c.position <= len(s.labels); c = (cell{c.position + 1, c.cost + s.measure.Gap}) {
			if len(cells) > 0 && cells[0].position == c.position {
				c.cost, cells = min(c.cost, cells[0].cost), cells[1:]
			}
			if c.cost+s.measure.bound(&s.tails[c.position], from.left, &from.edge.beyond) > s.limit {
				break
			}
			s.column = append(s.column, c)
		}
	}
}

package wordgraph

import (
	"math"
	"slices"
)

// An operator is a way to take an edge. The names are the paper's.
type operator uint8

const (
	deletion     operator = iota // the edge's word stands against nothing
	exact                        // it is the query's next word
	substitution                 // it is that word or replaces it
)

// A move is an operator that a cell can afford.
type move struct {
	operator operator
	position int // where it leads
	cost     int // before any substitution
	slack    int // the most that a substitution may cost
}

// expand follows the edges of a state's node, first the function words and then the
// content words.
func (s *Searcher) expand(from *state) {
	edges := s.graph.edges[from.edge.first:][:from.edge.size]
	split := firstAtLeast(edges, contentLabel)
	if split > 0 {
		s.follow(from, edges[:split], counts{from.left.content, from.left.functions - 1}, false)
	}
	if split < len(edges) {
		s.follow(from, edges[split:], counts{from.left.content - 1, from.left.functions}, true)
	}
}

// follow takes edges of one kind. When nothing but an exact match is affordable, as
// is usual, it looks up the query's words instead of trying every edge.
func (s *Searcher) follow(from *state, edges []edge, left counts, content bool) {
	if onlyExact := s.plan(from, left, content); !onlyExact || len(edges) <= len(s.moves) {
		for i := range edges {
			s.take(from, &edges[i], left)
		}
		return
	}
	for i, m := range s.moves {
		label := s.labels[m.position-1]
		if slices.ContainsFunc(s.moves[:i], func(earlier move) bool { return s.labels[earlier.position-1] == label }) {
			continue
		}
		if at := firstAtLeast(edges, label); at < len(edges) && edges[at].label == label {
			s.take(from, &edges[at], left)
		}
	}
}

// plan lists the moves that some edge of one kind might allow, ascending by position.
func (s *Searcher) plan(from *state, left counts, content bool) (onlyExact bool) {
	m := &s.measure
	s.moves, onlyExact = s.moves[:0], true
	for _, c := range s.column {
		if cost := c.cost + m.Gap; cost+m.bound(&s.tails[c.position], left, &from.edge.beyond) <= s.limit {
			s.moves, onlyExact = append(s.moves, move{deletion, c.position, cost, 0}), false
		}
		if c.position == len(s.labels) {
			continue
		}
		sameKind := (s.labels[c.position] >= contentLabel) == content
		if !sameKind && !m.Uniform {
			continue
		}
		switch slack := s.limit - c.cost - m.bound(&s.tails[c.position+1], left, &from.edge.beyond); {
		case m.Uniform && slack >= m.Gap, !m.Uniform && content && slack >= m.Near:
			s.moves, onlyExact = append(s.moves, move{substitution, c.position + 1, c.cost, slack}), false
		case sameKind && slack >= 0:
			s.moves = append(s.moves, move{exact, c.position + 1, c.cost, 0})
		}
	}
	return onlyExact
}

// take makes the planned moves over one edge, and queues the state that they lead
// to if any stays within the limit.
func (s *Searcher) take(from *state, e *edge, left counts) {
	first, best := len(s.cells), math.MaxInt
	for i := range s.moves {
		m := &s.moves[i]
		cost := m.cost
		if m.operator != deletion && s.labels[m.position-1] != e.label {
			if m.operator == exact {
				continue
			}
			price := s.measure.Gap
			if !s.measure.Uniform {
				price = s.judge.Replace(m.position-1, e.label&^contentLabel)
			}
			if cost += price; price > m.slack {
				continue
			}
		}
		estimate := cost + s.measure.bound(&s.tails[m.position], left, &e.beyond)
		if estimate > s.limit {
			continue
		}
		best = min(best, estimate)
		if last := len(s.cells) - 1; last >= first && s.cells[last].position == m.position {
			s.cells[last].cost = min(s.cells[last].cost, cost)
		} else {
			s.cells = append(s.cells, cell{m.position, cost})
		}
	}
	if len(s.cells) > first {
		s.open.push(ranked{best, len(s.states)})
		s.states = append(s.states, state{e, left, from.sentence + e.skipped, first, len(s.cells)})
	}
}

// firstAtLeast is a binary search by label.
func firstAtLeast(edges []edge, label uint32) int {
	low, high := 0, len(edges)
	for low < high {
		if middle := int(uint(low+high) / 2); edges[middle].label < label {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

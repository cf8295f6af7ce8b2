package template

import (
	"cmp"
	"slices"
)

// Limits bound the search. A field that is 0 has its default.
type Limits struct {
	Beam      int // derivations kept for a span
	Pops      int // derivations built and scored for a span
	Templates int // tried for one match of a source pattern, among those whose types fit
	Span      int // the most symbols that a template or a leaf covers
	Steps     int // through the trie, for the matches that begin at one symbol
}

func (l Limits) orDefaults() Limits {
	return Limits{Beam: cmp.Or(l.Beam, 12), Pops: cmp.Or(l.Pops, 40), Templates: cmp.Or(l.Templates, 16), Span: cmp.Or(l.Span, 48), Steps: cmp.Or(l.Steps, 4000)}
}

// A Matcher applies templates to inputs. Any of its functions may be nil. It serves one goroutine.
type Matcher struct {
	Set     *Set
	Weights Scores
	Limits  Limits
	// Admits reports whether a span of the input may stand for a variable of a type.
	Admits func(variableType uint32, start, end int) bool
	// Fits reports whether a translation of such a span may.
	Fits func(variableType uint32, filler *Derivation) bool
	// Leaves offers translations of a span from outside the set. Of each, the matcher reads
	// Target, Label, Examples, Scores and Note.
	Leaves func(start, end int, offer func(Derivation))
	// Fluency scores the words of a derivation, which are whole if it covers all the input.
	Fluency func(words []uint32, whole bool) float32

	limits  Limits
	input   []uint32
	cells   [][]*Derivation // by start and length
	pending [][]match       // by length, for the start in hand
	steps   int
	queue   queue
}

// A match is a source pattern laid over the input.
type match struct {
	node      uint32
	variables int
	spans     [MaxVariables][2]int32
}

// Match returns the distinct translations of a whole input, the best first. They stay valid.
func (m *Matcher) Match(input []uint32) []*Derivation {
	m.input, m.limits = input, m.Limits.orDefaults()
	m.limits.Span = min(m.limits.Span, len(input))
	m.cells = make([][]*Derivation, len(input)*m.limits.Span)
	for len(m.pending) <= m.limits.Span {
		m.pending = append(m.pending, nil)
	}
	for start := len(input) - 1; start >= 0; start-- {
		m.fillFrom(start)
	}
	return m.cell(0, len(input))
}

// cell returns the translations that the last Match found for a part of its input.
func (m *Matcher) cell(start, end int) []*Derivation {
	if end <= start || end-start > m.limits.Span {
		return nil
	}
	return m.cells[start*m.limits.Span+end-start-1]
}

// fillFrom fills the cells that begin at a symbol. All that begin later are full, so a pattern
// can be followed to its end as soon as its first symbol is matched.
func (m *Matcher) fillFrom(start int) {
	m.steps = m.limits.Steps
	m.followConstant(match{}, start, start)
	for end := start + 1; end <= min(start+m.limits.Span, len(m.input)); end++ {
		cell := &m.cells[start*m.limits.Span+end-start-1]
		*cell = m.fill(nil, start, end)
		if m.Leaves != nil {
			m.Leaves(start, end, func(leaf Derivation) {
				leaf.Start, leaf.End, leaf.Source, leaf.Fillers = start, end, nil, nil
				*cell = m.keep(*cell, m.complete(&leaf))
			})
		}
		if len(*cell) > 0 {
			m.followVariable(match{}, start, start, end)
			*cell = m.fill(*cell, start, end) // a pattern that is one variable applies once, so it cannot loop
		}
	}
}

// followConstant extends a match that reaches from start to at by the symbol there.
func (m *Matcher) followConstant(partial match, start, at int) {
	if m.input[at] < Masked {
		if partial.node = m.Set.child(partial.node, m.input[at]); partial.node != 0 {
			m.follow(partial, start, at+1)
		}
	}
}

// followVariable extends it by a variable that reaches to end.
func (m *Matcher) followVariable(partial match, start, at, end int) bool {
	if partial.variables == MaxVariables {
		return false
	}
	if partial.node = m.Set.child(partial.node, Variable(partial.variables)); partial.node == 0 {
		return false
	}
	partial.spans[partial.variables] = [2]int32{int32(at), int32(end)}
	partial.variables++
	m.follow(partial, start, end)
	return true
}

// follow notes a match that is a whole pattern, and extends it in every way.
func (m *Matcher) follow(partial match, start, at int) {
	if m.steps--; m.steps < 0 {
		return
	}
	if n := m.Set.nodes[partial.node]; n.first < n.end {
		m.pending[at-start] = append(m.pending[at-start], partial)
	}
	limit := min(start+m.limits.Span, len(m.input))
	if at < limit {
		m.followConstant(partial, start, at)
	}
	for end := at + 1; end <= limit; end++ {
		if len(m.cell(at, end)) > 0 && !m.followVariable(partial, start, at, end) {
			return
		}
	}
}

// fill adds to a cell what the pending matches of its span give.
func (m *Matcher) fill(cell []*Derivation, start, end int) []*Derivation {
	for _, found := range m.pending[end-start] {
		var fillers [MaxVariables][]*Derivation
		for i, span := range found.spans[:found.variables] {
			fillers[i] = m.cell(int(span[0]), int(span[1]))
		}
		n, tried := m.Set.nodes[found.node], 0
		for i := n.first; i < n.end && tried < m.limits.Templates; i++ {
			if r := &m.Set.records[i]; m.admitted(m.Set.symbols[r.types:r.end], &found) && m.open(m.Set.At(int(i)), fillers[:found.variables], m.Fits) {
				tried++
			}
		}
	}
	m.pending[end-start] = m.pending[end-start][:0]
	return m.drain(slices.Clone(cell), start, end)
}

func (m *Matcher) admitted(types []uint32, found *match) bool {
	for i, variableType := range types {
		if m.Admits != nil && !m.Admits(variableType, int(found.spans[i][0]), int(found.spans[i][1])) {
			return false
		}
	}
	return true
}

// Join returns translations of the whole input of the last Match that are those of its spans,
// side by side in their order. Each seam adds the given scores.
func (m *Matcher) Join(seam Scores) []*Derivation {
	both := []uint32{Variable(0), Variable(1)}
	glue := Template{Source: both, Target: both, Types: []uint32{0, 0}, Scores: seam}
	prefixes := make([][]*Derivation, len(m.input)+1)
	for end := 1; end <= len(m.input); end++ {
		for middle := max(1, end-m.limits.Span); middle < end; middle++ {
			m.open(glue, [][]*Derivation{prefixes[middle], m.cell(middle, end)}, nil)
		}
		prefixes[end] = m.drain(slices.Clone(m.cell(0, end)), 0, end)
	}
	return prefixes[len(m.input)]
}

package template

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
)

// A Set is templates with an index. It never changes, and is safe for concurrent use.
type Set struct {
	records []record // by source pattern, and the commonest first
	symbols []uint32
	nodes   []node // of the trie, breadth first; the last only closes the children of the one before
}

// A record is a template whose source, target and types lie end to end among the symbols.
type record struct {
	source, target, types, end uint32
	label, count               uint32
	examples                   [Witnesses]uint32
	scores                     Scores
}

// A node is the beginning of some source patterns.
type node struct {
	symbol     uint32 // its last
	children   uint32 // the first; they ascend by symbol, so a variable comes last
	first, end uint32 // the templates whose whole pattern it is
}

// NewSet indexes templates.
func NewSet(templates []Template) *Set {
	order := make([]int32, len(templates))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		a, b := &templates[i], &templates[j]
		return cmp.Or(slices.Compare(a.Source, b.Source), cmp.Compare(b.Count, a.Count), cmp.Compare(i, j))
	})
	s := &Set{records: make([]record, len(order))}
	put := func(symbols []uint32) uint32 {
		s.symbols = append(s.symbols, symbols...)
		return uint32(len(s.symbols))
	}
	for i, from := range order {
		t := &templates[from]
		s.records[i] = record{put(nil), put(t.Source), put(t.Target), put(t.Types), t.Label, t.Count, t.Examples, t.Scores}
	}
	s.buildTrie()
	return s
}

// buildTrie relies on the order of the records: those below a node are one run.
func (s *Set) buildTrie() {
	s.nodes = []node{{end: uint32(len(s.records))}}
	depths := []uint32{0}
	for i := 0; i < len(s.nodes); i++ {
		next, end, depth := s.nodes[i].first, s.nodes[i].end, depths[i]
		for next < end && s.records[next].target-s.records[next].source == depth {
			next++
		}
		s.nodes[i].end, s.nodes[i].children = next, uint32(len(s.nodes))
		for next < end {
			child := node{symbol: s.symbols[s.records[next].source+depth], first: next}
			for next < end && s.symbols[s.records[next].source+depth] == child.symbol {
				next++
			}
			child.end = next
			s.nodes, depths = append(s.nodes, child), append(depths, depth+1)
		}
	}
	s.nodes = append(s.nodes, node{children: uint32(len(s.nodes))})
}

// Len returns the number of templates.
func (s *Set) Len() int { return len(s.records) }

// At returns the i-th template, in order of source pattern. It shares the set's memory.
func (s *Set) At(i int) Template {
	r := &s.records[i]
	return Template{
		Source: s.symbols[r.source:r.target:r.target], Target: s.symbols[r.target:r.types:r.types], Types: s.symbols[r.types:r.end:r.end],
		Label: r.label, Count: r.count, Examples: r.examples, Scores: r.scores,
	}
}

// Find returns the range of the templates with a source pattern, the commonest first.
func (s *Set) Find(source []uint32) (first, end int) {
	var at uint32
	for _, symbol := range source {
		if at = s.child(at, symbol); at == 0 {
			return 0, 0
		}
	}
	return int(s.nodes[at].first), int(s.nodes[at].end)
}

// child returns the node that follows another by a symbol, or 0.
func (s *Set) child(parent, symbol uint32) uint32 {
	first := s.nodes[parent].children
	i, ok := slices.BinarySearchFunc(s.nodes[first:s.nodes[parent+1].children], symbol, func(n node, symbol uint32) int {
		return cmp.Compare(n.symbol, symbol)
	})
	if !ok {
		return 0
	}
	return first + uint32(i)
}

// Encode writes the set.
func (s *Set) Encode(w *flat.Writer) {
	flat.Put(w, s.records)
	flat.Put(w, s.symbols)
	flat.Put(w, s.nodes)
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Set {
	s := &Set{records: flat.Get[record](r), symbols: flat.Get[uint32](r), nodes: flat.Get[node](r)}
	r.Require(len(s.nodes) >= 2 && int(s.nodes[len(s.nodes)-1].children) == len(s.nodes)-1)
	r.Require(len(s.records) == 0 || int(s.records[len(s.records)-1].end) == len(s.symbols))
	return s
}

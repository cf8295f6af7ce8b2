package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// MaxSize is the most source words that a treelet can be allowed.
const MaxSize = 6

// A match is a connected set of nodes in a tree.
type match struct {
	members [MaxSize]uint8 // ascending
	size    uint8
	root    uint8
	// wildcard says that the root stands for any word, and is translated by another pair.
	wildcard bool
}

func single(node int) match {
	return match{members: [MaxSize]uint8{uint8(node)}, size: 1, root: uint8(node)}
}

func (m *match) nodes() []uint8 { return m.members[:m.size] }

// index returns the place of a node among the members, or -1.
func (m *match) index(node int) int {
	if node < 0 {
		return -1
	}
	return slices.Index(m.nodes(), uint8(node))
}

// translates reports whether a member is more than a wildcard.
func (m *match) translates(node uint8) bool { return !m.wildcard || node != m.root }

// inserts reports whether the match is a bare wildcard, whose targets translate nothing.
func (m *match) inserts() bool { return m.wildcard && m.size == 1 }

func (m match) with(node int) match {
	at := int(m.size)
	for ; at > 0 && int(m.members[at-1]) > node; at-- {
		m.members[at] = m.members[at-1]
	}
	m.members[at] = uint8(node)
	m.size++
	return m
}

// gaps returns how many runs of other words lie between the members. A wildcard's root may
// lie at any distance.
func (m *match) gaps() (gaps int) {
	last := -1
	for _, node := range m.nodes() {
		if m.translates(node) || last >= 0 && int(node) == last+1 {
			gaps, last = gaps+numeric.OneIf(last >= 0 && int(node) != last+1), int(node)
		}
	}
	return gaps
}

// key is equal for matches with the same words, order and arcs. A bare wildcard is known by
// its part in the sentence.
func (t *Tree) key(m *match) (key uint64) {
	if n := &t.nodes[m.root]; m.inserts() {
		return numeric.Mix(numeric.Mix(1, uint64(n.relation)), uint64(n.tag))
	}
	for _, i := range m.nodes() {
		value := uint64(1) << 63
		if m.translates(i) {
			value = uint64(t.nodes[i].word) | uint64(m.index(int(t.nodes[i].head))+1)<<32
		}
		key = numeric.Mix(key, value)
	}
	return key
}

// appendMatches appends every treelet of up to size nodes with the given root. Those whose
// other words are neighbours come again with a wildcard for the root.
func (t *Tree) appendMatches(matches []match, root, size int) []match {
	var grow func(m match, frontier []int)
	grow = func(m match, frontier []int) {
		matches = append(matches, m)
		if m.wildcard = true; m.gaps() == 0 {
			matches = append(matches, m)
		}
		if m.wildcard = false; int(m.size) == size {
			return
		}
		// Nodes before the one taken are never taken later, so no set comes twice.
		for k, next := range frontier {
			grow(m.with(next), append(frontier[k+1:], t.children[next]...))
		}
	}
	grow(single(root), append(make([]int, 0, 2*mostDependents*MaxSize), t.children[root]...))
	return matches
}

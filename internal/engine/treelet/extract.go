package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// mostWords is the longest target treelet.
const mostWords = 8

// An extractor reads target treelets off examples. What it returns lasts until its next use.
type extractor struct {
	target
	places []int16 // of its words in the example
}

// extract finds the translation of a match, and reports whether there is one: a connected
// piece of the target tree that is linked to nothing else. If tight, it leaves out the
// words with no link.
func (x *extractor) extract(e *example, m *match, tight bool) bool {
	if !x.collect(e, m, tight) {
		return false
	}
	x.words, x.anchors = x.words[:0], x.anchors[:0]
	tops, above := 0, int16(-1)
	for _, j := range x.places {
		w := e.words[j]
		w.source = uint8(m.index(int(w.source)))
		if w.head = int16(slices.Index(x.places, w.head)); w.head < 0 {
			if tops++; tops > 1 && above != e.words[j].head {
				return false
			}
			above = e.words[j].head
		}
		x.words = append(x.words, w)
	}
	for _, i := range m.nodes() {
		x.anchors = append(x.anchors, int16(slices.Index(x.places, e.anchors[i])))
	}
	root, anchor := m.index(int(m.root)), e.anchors[m.root]
	switch {
	case m.wildcard:
		// One branch that stays in one piece is a plain treelet, and the order model can place it.
		if tops == 0 || anchor < 0 || above != anchor || tops == 1 && e.hasOneBranch(m) {
			return false
		}
		at, _ := slices.BinarySearch(x.places, anchor)
		x.insertBlank(at, root)
	case anchor >= 0:
		return tops == 1
	case tops == 0 && m.size > 1:
		return false
	default:
		at := slices.IndexFunc(x.words, func(w targetWord) bool { return w.head < 0 && int(w.source) > root })
		if at < 0 {
			at = len(x.words)
		}
		x.insertBlank(at, root)
	}
	return true
}

// hasOneBranch reports whether a match has just one child of its root.
func (t *Tree) hasOneBranch(m *match) bool {
	children := 0
	for _, i := range m.nodes() {
		if t.nodes[i].head == int16(m.root) {
			children++
		}
	}
	return children == 1
}

// collect lists the places of a match's words, unless one is linked outside it, or a
// literal would be lost or invented.
func (x *extractor) collect(e *example, m *match, tight bool) bool {
	x.places = x.places[:0]
	inside := func(node int) bool { return m.index(node) >= 0 && m.translates(uint8(node)) }
	for _, i := range m.nodes() {
		position, anchor := int(e.nodes[i].position), e.anchors[i]
		if m.translates(i) && (e.pair.Source.HasLoneLiteral(position, position+1) || anchor >= 0 && !inside(int(e.words[anchor].source))) {
			return false
		}
	}
	for j, w := range e.words {
		switch {
		case w.loose && (tight || w.head < 0 || e.pair.Target.Forms[j]&bitext.Literal != 0):
		case w.loose && m.inserts() && w.source == m.root && w.head == e.anchors[m.root], inside(int(w.source)):
			x.places = append(x.places, int16(j))
		}
		if span := e.pair.Target.Spans[j]; span.First < span.Last {
			for i := range e.nodes {
				if e.linked(i, j) && inside(i) != inside(int(w.source)) {
					return false
				}
			}
		}
	}
	return len(x.places) <= mostWords
}

// insertBlank gives the words that have no head a blank one, at a place among them.
func (x *extractor) insertBlank(at, root int) {
	shift := func(j *int16) {
		if int(*j) >= at {
			*j++
		}
	}
	for j := range x.words {
		if shift(&x.words[j].head); x.words[j].head < 0 {
			x.words[j].head = int16(at)
		}
	}
	for i := range x.anchors {
		shift(&x.anchors[i])
	}
	x.words, x.anchors[root] = slices.Insert(x.words, at, targetWord{word: blank, head: -1, source: uint8(root)}), int16(at)
}

// identify returns a hash of the words, and one of their arcs and links. Two targets differ
// in the first if they put the literals in different orders.
func (x *extractor) identify(e *example, m *match) (words uint64, shape uint32) {
	var arcs uint64
	for _, w := range x.words {
		value := uint64(w.word)
		if w.word != blank && !w.loose && e.pair.Source.Forms[e.nodes[m.members[w.source]].position]&bitext.Literal != 0 {
			value |= uint64(w.source+1) << 32
		}
		if arcs = numeric.Mix(arcs, uint64(w.head+1)<<8|uint64(w.source)); w.loose {
			arcs++
		}
		if w.word != blank || m.wildcard {
			words = numeric.Mix(words, value)
		}
	}
	return words, uint32(arcs)
}

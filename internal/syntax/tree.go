// Package syntax gives sentences their parts of speech, lemmas and dependency trees, in the
// scheme of Universal Dependencies (Nivre et al., 2016), and derives chunks and clauses
// from the trees.
//
// A [Model] is a tagger, a lemmatiser and a parser, trained on a treebank. It works on the
// treebank's words. Engines work on tokens, and ask an [Analyser], which maps between the
// two and prefers a tree that another parser has supplied.
package syntax

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax/parser"
)

// A Word is a word with its analysis.
type Word struct {
	Form, Lemma string
	UPOS, XPOS  string // the universal tag, and the treebank's own
	Features    string // as in CoNLL-U: Case=Nom|Number=Sing
	Head        int    // an index, or -1 for the root
	Relation    string
}

// Feature returns the value of a feature, or "".
func (w *Word) Feature(name string) string {
	for feature := range strings.SplitSeq(w.Features, "|") {
		if key, value, _ := strings.Cut(feature, "="); key == name {
			return value
		}
	}
	return ""
}

// Universal returns the relation without its subtype: nsubj for nsubj:pass.
func (w *Word) Universal() string {
	relation, _, _ := strings.Cut(w.Relation, ":")
	return relation
}

// A Tree is a sentence with one root and no cycle. Its arcs may cross.
type Tree []Word

// Root returns the word that has no head, or -1 if there are no words.
func (t Tree) Root() int {
	return slices.IndexFunc(t, func(w Word) bool { return w.Head < 0 })
}

// Children returns the dependents of each word, in order.
func (t Tree) Children() [][]int {
	counts := make([]int, len(t))
	for i := range t {
		if head := t[i].Head; head >= 0 {
			counts[head]++
		}
	}
	children, room := make([][]int, len(t)), make([]int, len(t))
	for i, count := range counts {
		children[i], room = room[:0:count], room[count:]
	}
	for i := range t {
		if head := t[i].Head; head >= 0 {
			children[head] = append(children[head], i)
		}
	}
	return children
}

// TopDown returns the words level by level, so that each comes after its head.
func (t Tree) TopDown() []int {
	order, children := make([]int, 0, len(t)), t.Children()
	for i := range t {
		if t[i].Head < 0 {
			order = append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		order = append(order, children[order[next]]...)
	}
	return order
}

// Depths returns the number of arcs between each word and the root.
func (t Tree) Depths() []int {
	depths := make([]int, len(t))
	for _, i := range t.TopDown() {
		if head := t[i].Head; head >= 0 {
			depths[i] = depths[head] + 1
		}
	}
	return depths
}

// Spans returns, for every word, the first word of its subtree and the word after the last.
// Where arcs cross, other words may lie between them.
func (t Tree) Spans() [][2]int {
	spans := make([][2]int, len(t))
	for i := range spans {
		spans[i] = [2]int{i, i + 1}
	}
	for _, i := range slices.Backward(t.TopDown()) {
		if head := t[i].Head; head >= 0 {
			spans[head] = [2]int{min(spans[head][0], spans[i][0]), max(spans[head][1], spans[i][1])}
		}
	}
	return spans
}

// Projective returns a copy in which no arcs cross: see [parser.Lift].
func (t Tree) Projective() Tree {
	heads := make([]int, len(t))
	for i := range t {
		heads[i] = t[i].Head
	}
	parser.Lift(heads)
	t = slices.Clone(t)
	for i, head := range heads {
		t[i].Head = head
	}
	return t
}

// flatten makes every word depend on the first.
func (t Tree) flatten() Tree {
	for i := range t {
		t[i].Head, t[i].Relation = 0, "dep"
	}
	if len(t) > 0 {
		t[0].Head, t[0].Relation = -1, "root"
	}
	return t
}

package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// A target is a tree of target words, or a piece of one, that is tied to source nodes.
type target struct {
	words []targetWord
	// anchors has for each source node the word that its dependents' translations hang
	// on, or -1 if it has no link.
	anchors []int16
}

type targetWord struct {
	word   uint32
	head   int16 // or -1
	source uint8 // the highest node that it is linked to, or else the source of its head
	loose  bool  // it has no link
}

// blank is the word at the root of a target treelet whose source root is a wildcard, or is
// left untranslated.
const blank = lm.Unknown

// empty reports whether a piece translates its source by nothing.
func (t *target) empty() bool { return len(t.words) == 1 && t.words[0].word == blank }

func (t *target) hasLoose() bool {
	return slices.ContainsFunc(t.words, func(w targetWord) bool { return w.loose })
}

// root returns the word with no head.
func (t *target) root() int {
	return slices.IndexFunc(t.words, func(w targetWord) bool { return w.head < 0 })
}

// An example is a pair with both its trees.
type example struct {
	*Tree
	pair *bitext.Pair
	target
}

func (e *example) linked(node, word int) bool {
	return e.pair.Linked(int(e.nodes[node].position), word)
}

// project gives an example its target tree. The frequency of a word decides which of
// several translations of one node is their head.
func (e *example) project(frequency func(word uint32) int) {
	e.words, e.anchors = make([]targetWord, len(e.pair.Target.Words)), slices.Repeat([]int16{-1}, len(e.nodes))
	for j, word := range e.pair.Target.Words {
		e.words[j] = targetWord{word: word, head: -1, loose: true}
	}
	for _, i := range slices.Backward(e.upward) {
		e.projectNode(i, frequency)
	}
	e.reattach()
	e.attachLoose()
}

// projectNode attaches the words of a node that no higher one has taken.
func (e *example) projectNode(i int, frequency func(word uint32) int) {
	span, chief := e.pair.Source.Spans[e.nodes[i].position], -1
	var own []int
	for j := int(span.First); j <= int(span.Last); j++ {
		if !e.linked(i, j) {
			continue
		}
		if e.anchors[i] = int16(j); e.words[j].loose {
			if own = append(own, j); chief < 0 || frequency(e.words[j].word) <= frequency(e.words[chief].word) {
				chief = j
			}
		}
	}
	if chief < 0 {
		return
	}
	for _, j := range own {
		e.words[j] = targetWord{word: e.words[j].word, head: int16(chief), source: uint8(i)}
	}
	e.anchors[i], e.words[chief].head = int16(chief), -1
	for above := e.nodes[i].head; above >= 0 && e.words[chief].head < 0; above = e.nodes[above].head {
		e.words[chief].head = e.anchors[above]
	}
}

// reattach lifts each word that is out of place to the lowest ancestor under which the
// tree reads off as the sentence.
func (e *example) reattach() {
	var places []int16
	for j, w := range e.words {
		if !w.loose {
			places = append(places, int16(j))
		}
	}
	tree := make(syntax.Tree, len(places))
	for k, j := range places {
		tree[k].Head = slices.Index(places, e.words[j].head)
	}
	for k, w := range tree.Projective() {
		if e.words[places[k]].head = -1; w.Head >= 0 {
			e.words[places[k]].head = places[w.Head]
		}
	}
}

// attachLoose hangs each word with no link on the lower end of the shortest arc above it,
// or else on the nearest word that has a link.
func (e *example) attachLoose() {
	for j := range e.words {
		if !e.words[j].loose {
			continue
		}
		head, shortest := -1, 3*len(e.words)
		for k, w := range e.words {
			length := len(e.words) + max(k-j, j-k)
			if other := int(w.head); other >= 0 && min(k, other) < j && j < max(k, other) {
				length = max(k-other, other-k)
			}
			if !w.loose && length < shortest {
				head, shortest = k, length
			}
		}
		if head >= 0 {
			e.words[j].head, e.words[j].source = int16(head), e.words[head].source
		}
	}
}

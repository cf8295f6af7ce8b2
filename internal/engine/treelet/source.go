package treelet

import (
	"cmp"
	"hash/crc32"
	"slices"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

// mostDependents is how many a word may have on each side. It bounds the orders to be
// tried when a parse is flat.
const mostDependents = 6

// A Tree is a source sentence with one node for each of the model's words, in the order
// of the text. No arcs cross. It has a root for each sentence in it.
type Tree struct {
	nodes    []node
	children [][]int
	upward   []int // each node after its children
}

type node struct {
	word                uint32
	tag, fine, relation uint32 // hashes of the names
	marker              uint32 // the word of its preposition or conjunction, or 0
	head                int16  // or -1
	rank                int16  // among its siblings, counted from the head; negative on its left
	size                int16  // of its subtree
	position            int16  // among the model's words, which may have been reordered
}

// NewTree lays the parse of a sentence over the model's words, given the token of each.
// The parts of a compound, and the words of a supply, come to hang together.
func NewTree(s text.Sentence, parse syntax.Tree, words []uint32, tokens []int, supplies []phrasal.Supply) *Tree {
	positions := make([]int, len(words))
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(a, b int) int { return cmp.Compare(tokens[a], tokens[b]) })
	inOrder := make([]int, len(words))
	for i, position := range positions {
		inOrder[i] = tokens[position]
	}
	tree := overWords(s, parse, inOrder)
	for _, supply := range supplies {
		var members []int
		for i, position := range positions {
			if supply.Start <= position && position < supply.End {
				members = append(members, i)
			}
		}
		gather(tree, members)
	}
	tree = tree.Projective()
	narrow(tree)

	t := &Tree{nodes: make([]node, len(words)), children: tree.Children(), upward: tree.TopDown()}
	slices.Reverse(t.upward)
	name := func(label string) uint32 { return crc32.ChecksumIEEE([]byte(label)) }
	for i, w := range tree {
		t.nodes[i] = node{
			word: words[positions[i]], tag: name(w.UPOS), fine: name(w.XPOS), relation: name(w.Relation),
			head: int16(w.Head), size: 1, position: int16(positions[i]),
		}
	}
	for _, head := range t.upward {
		n := &t.nodes[head]
		left, _ := slices.BinarySearch(t.children[head], head)
		for k, child := range t.children[head] {
			c := &t.nodes[child]
			if n.size, c.rank = n.size+c.size, int16(k-left); k >= left {
				c.rank++
			}
			if relation := tree[child].Universal(); n.marker == 0 && (relation == "case" || relation == "mark") {
				n.marker = c.word
			}
		}
	}
	return t
}

// overWords returns a tree with a word for each of some ascending tokens, which may repeat
// or be left out. The last part of a compound is its head, and no arc joins two sentences.
func overWords(s text.Sentence, parse syntax.Tree, tokens []int) syntax.Tree {
	last, sentence := slices.Repeat([]int{-1}, len(parse)), make([]int, len(parse))
	for i, token := range tokens {
		last[token] = i
	}
	for token := 1; token < len(parse); token++ {
		if sentence[token] = sentence[token-1]; model.BeginsSentence(s, token) {
			sentence[token]++
		}
	}
	tree := make(syntax.Tree, len(tokens))
	for i, token := range tokens {
		w := parse[token]
		for w.Head >= 0 && last[w.Head] < 0 {
			w.Head = parse[w.Head].Head
		}
		switch {
		case i < last[token]:
			w.Head, w.Relation = i+1, "part"
		case w.Head >= 0 && sentence[w.Head] == sentence[token]:
			w.Head = last[w.Head]
		default:
			w.Head = -1
		}
		tree[i] = w
	}
	return tree
}

// gather makes some neighbouring words a chain under the highest of them, which takes over
// the dependents of the others.
func gather(tree syntax.Tree, members []int) {
	depths := tree.Depths()
	top := slices.MinFunc(members, func(a, b int) int { return cmp.Compare(depths[a], depths[b]) })
	for i := range tree {
		switch k := slices.Index(members, i); {
		case k >= 0 && i != top:
			tree[i].Head = members[k+cmp.Compare(top, i)]
		case slices.Contains(members, tree[i].Head):
			tree[i].Head = top
		}
	}
}

// narrow hangs each dependent beyond mostDependents on its inner neighbour.
func narrow(tree syntax.Tree) {
	for _, step := range []int{1, -1} {
		counts, outermost := make([]int, len(tree)), make([]int, len(tree))
		for k := range tree {
			i := k
			if step < 0 {
				i = len(tree) - 1 - k
			}
			head := tree[i].Head
			if head < 0 || cmp.Compare(i, head) != step {
				continue
			}
			for counts[head] == mostDependents {
				head = outermost[head]
			}
			tree[i].Head, outermost[head] = head, i
			counts[head]++
		}
	}
}

// wordAt returns the word of a node, or 0 outside the sentence.
func (t *Tree) wordAt(i int) uint32 {
	if i < 0 || i >= len(t.nodes) {
		return 0
	}
	return t.nodes[i].word
}

// eachKin visits each two among a node and its children, the earlier one first.
func (t *Tree) eachKin(head int, visit func(a, b int)) {
	children := t.children[head]
	for k, a := range children {
		visit(min(a, head), max(a, head))
		for _, b := range children[k+1:] {
			visit(a, b)
		}
	}
}

package learn

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
)

// A Row is what a [Tree] knows of one case. Numbers are compared by size, and categories
// only for equality, so a category may be a word id or a hash.
type Row struct {
	Numbers    []float32
	Categories []uint32
}

// A Tree is a decision tree with a probability for every class at every leaf. It never
// changes, and is safe for concurrent use.
type Tree struct {
	shape         treeShape
	nodes         []treeNode // the root first; children lie together, after their parent
	values        []uint32   // by node, the category that leads to it
	probabilities []float32  // by node, then by class
}

type treeShape struct{ numbers, categories, classes uint32 }

// A treeNode with no children is a leaf. A test of a number has two, for values up to
// the threshold and above it. A test of a category has one for each of some values, in
// ascending order, and a last one for all others.
type treeNode struct {
	feature         uint32 // numbers come first
	threshold       float32
	first, children uint32
}

// Fits reports whether the tree takes rows and has classes of the given sizes.
func (t *Tree) Fits(numbers, categories, classes int) bool {
	return t.shape == treeShape{uint32(numbers), uint32(categories), uint32(classes)}
}

// Probabilities returns the probability of each class, none of them 0, for a row of the
// size that the tree was grown on. The caller must not change the result.
func (t *Tree) Probabilities(row Row) []float32 {
	at := uint32(0)
	for n := &t.nodes[0]; n.children > 0; n = &t.nodes[at] {
		at = n.first + n.children - 1
		if n.feature < t.shape.numbers {
			if row.Numbers[n.feature] <= n.threshold {
				at = n.first
			}
		} else if i, found := slices.BinarySearch(t.values[n.first:at], row.Categories[n.feature-t.shape.numbers]); found {
			at = n.first + uint32(i)
		}
	}
	classes := int(t.shape.classes)
	return t.probabilities[int(at)*classes:][:classes:classes]
}

// Encode writes the tree.
func (t *Tree) Encode(w *flat.Writer) {
	flat.PutValue(w, t.shape)
	flat.Put(w, t.nodes)
	flat.Put(w, t.values)
	flat.Put(w, t.probabilities)
}

// DecodeTree reads what Encode wrote. The tree borrows the reader's buffer, and may be
// used only if the reader reports no error.
func DecodeTree(r *flat.Reader) *Tree {
	t := &Tree{shape: flat.GetValue[treeShape](r), nodes: flat.Get[treeNode](r), values: flat.Get[uint32](r), probabilities: flat.Get[float32](r)}
	r.Require(len(t.nodes) > 0 && len(t.values) == len(t.nodes) && len(t.probabilities) == len(t.nodes)*int(t.shape.classes))
	for i, n := range t.nodes {
		r.Require(n.children == 0 || int(n.first) > i && int(n.first)+int(n.children) <= len(t.nodes) && n.feature < t.shape.numbers+t.shape.categories)
	}
	return t
}

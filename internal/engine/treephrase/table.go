// Package treephrase keeps tree-phrases, and measures how much of a sentence and its
// translation they cover (Langlais, Gotti, Bourigault and Coulombe 2005).
//
// A tree-phrase pairs a treelet, which is a source word with its dependents, with an elastic
// phrase, which is the target words linked to those. Both may have gaps. Only the examples
// are parsed: a treelet matches a new sentence by its words and their order.
//
// Treelets are sorted by their words, so the table serves as a trie. From each word of a
// sentence, matching visits a node at most once, and tries every other word there.
//
// It departs from the paper in three ways. A unit is placed by the strictest policy that
// fits, so a looser one never loses a match. The corrected source coverage gives no word two
// governors. And one stack search does the correction on both sides.
package treephrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A cell is a word of a treelet or an elastic phrase, with its distance from the first.
//
// A treelet begins with its root. The left dependents follow, and then the right ones, each
// side from the root outward. Its symbols tell the side as well as the word.
type cell struct {
	symbol uint32
	offset int32
}

func symbolOf(word uint32, offset int) uint32 {
	if offset > 0 {
		return word<<1 | 1
	}
	return word << 1
}

// lists are slices laid end to end.
type lists[T any] struct {
	items []T
	ends  []uint32
}

func (l *lists[T]) len() int { return len(l.ends) }

func (l *lists[T]) at(i int) []T {
	start, end := bounds(l.ends, i)
	return l.items[start:end]
}

func bounds(ends []uint32, i int) (start, end int) {
	if i > 0 {
		start = int(ends[i-1])
	}
	return start, int(ends[i])
}

func (l *lists[T]) add(items ...T) {
	l.items = append(l.items, items...)
	l.ends = append(l.ends, uint32(len(l.items)))
}

func (l *lists[T]) encode(w *flat.Writer) {
	flat.Put(w, l.items)
	flat.Put(w, l.ends)
}

func (l *lists[T]) decode(r *flat.Reader) {
	l.items, l.ends = flat.Get[T](r), flat.Get[uint32](r)
	r.Require(divides(l.ends, len(l.items)))
}

// divides reports whether ends cut n items into lists.
func divides(ends []uint32, n int) bool {
	return len(ends) == 0 || int(ends[len(ends)-1]) == n && slices.IsSorted(ends)
}

// A Table holds the tree-phrases of a memory. It is safe for concurrent use.
type Table struct {
	words      *vocab.Vocabulary // whole source tokens; target words have the model's ids
	treelets   lists[cell]
	phraseEnds []uint32      // per treelet, where its phrases end
	phrases    lists[cell]   // one for each tree-phrase
	examples   lists[uint32] // per phrase, all that have it, oldest first
}

// Encode writes the table.
func (t *Table) Encode(w *flat.Writer) {
	t.words.Encode(w)
	t.treelets.encode(w)
	flat.Put(w, t.phraseEnds)
	t.phrases.encode(w)
	t.examples.encode(w)
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Table {
	t := &Table{words: vocab.Decode(r)}
	t.treelets.decode(r)
	t.phraseEnds = flat.Get[uint32](r)
	t.phrases.decode(r)
	t.examples.decode(r)
	r.Require(len(t.phraseEnds) == t.treelets.len() && divides(t.phraseEnds, t.phrases.len()) && t.examples.len() == t.phrases.len())
	return t
}

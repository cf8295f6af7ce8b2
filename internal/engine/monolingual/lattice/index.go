package lattice

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/flat"
)

// A Key is a hash of some numbers. The sum of keys stands for a bag, whatever its order.
type Key uint64

// With returns the key of one more number.
func (k Key) With(n uint32) Key {
	k = (k + Key(n) + 1) * 0x9e3779b97f4a7c15
	k = (k ^ k>>31) * 0xbf58476d1ce4e5b9
	return k ^ k>>29
}

// WithTokens returns the key of the lemmas and tags of some more tokens.
func (k Key) WithTokens(tokens []monolingual.Token) Key {
	for _, t := range tokens {
		k = k.With(t.Lemma).With(uint32(t.Tag))
	}
	return k
}

// An Entry is something that the corpus has Count times, and last in Sentence. The memory's own
// sentences come last there, and they are the ones that can be cited.
type Entry[T any] struct {
	Count, Sentence uint32
	Value           T
}

// An Index finds entries by key. It is safe for concurrent use.
type Index[T any] struct {
	keys    []Key
	entries []Entry[T]
}

// Find returns the entries of a key, the commonest first.
func (x *Index[T]) Find(key Key) []Entry[T] {
	first, _ := slices.BinarySearch(x.keys, key)
	end := first
	for end < len(x.keys) && x.keys[end] == key {
		end++
	}
	return x.entries[first:end]
}

// Encode appends the index to w.
func (x *Index[T]) Encode(w *flat.Writer) {
	flat.Put(w, x.keys)
	flat.Put(w, x.entries)
}

// DecodeIndex reads what Encode wrote, without copying. The caller checks r.Err.
func DecodeIndex[T any](r *flat.Reader) Index[T] {
	x := Index[T]{flat.Get[Key](r), flat.Get[Entry[T]](r)}
	r.Require(len(x.keys) == len(x.entries))
	return x
}

// A Collector counts the entries of an index. The zero value is empty.
type Collector[T any] struct {
	all    Index[T]
	places map[Key]int32
}

// Add counts a value under a key. Those of the same identity are one entry.
func (c *Collector[T]) Add(key, identity Key, sentence int, value T) {
	if c.places == nil {
		c.places = map[Key]int32{}
	}
	both := key.With(0) + identity
	place, ok := c.places[both]
	if !ok {
		place = int32(len(c.all.keys))
		c.places[both], c.all.keys, c.all.entries = place, append(c.all.keys, key), append(c.all.entries, Entry[T]{})
	}
	c.all.entries[place] = Entry[T]{c.all.entries[place].Count + 1, uint32(sentence), value}
}

// Index keeps the commonest entries of each key, which bounds the work of a search.
func (c *Collector[T]) Index(most int) (x Index[T]) {
	keys, entries, order := c.all.keys, c.all.entries, make([]int, len(c.all.keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(entries[b].Count, entries[a].Count), b-a)
	})
	for rank, i := range order {
		if rank < most || keys[order[rank-most]] != keys[i] {
			x.keys, x.entries = append(x.keys, keys[i]), append(x.entries, entries[i])
		}
	}
	return x
}

package model

import (
	"bytes"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/store"
)

// Reopen returns a memory's model with its aligner, for training further engines on it.
func Reopen(view *store.View, memory store.Memory) (*Model, error) {
	m, err := Load(view, memory)
	if err != nil {
		return nil, err
	}
	return m, load(view, memory.ID, m.alignerPart())
}

// Pairs returns the aligned examples, oldest first. They share the model's memory.
func (m *Model) Pairs() []bitext.Pair {
	var pairs []bitext.Pair
	for _, segment := range m.Corpus.Segments {
		for i := range segment.Len() {
			if !m.Corpus.Removed(segment.Facts(i)) {
				pairs = append(pairs, bitext.Pair{})
				segment.Pair(i, &pairs[len(pairs)-1])
			}
		}
	}
	return pairs
}

// Aligned returns the aligned text that the model holds, so that another can be built
// from a part of it. Monolingual text is not among it.
func (m *Model) Aligned() *Aligned {
	a := &Aligned{base: *m, pairs: m.Pairs(), Classes: slices.Clone(m.Streams[1].Symbols)}
	// The words of examples added since training go into the class of the unknown word.
	for len(a.Classes) < m.suffixes.Target.Len() {
		a.Classes = append(a.Classes, a.Classes[0])
	}
	return a
}

// Retrained reports whether a memory's model differs between two views, other than by the
// examples that it has learned. What was made for one then does not fit the other.
func Retrained(before, after *store.View, memory uint32) bool {
	return slices.ContainsFunc([]string{settingsBlob, reorderingBlob}, func(name string) bool {
		was, _ := before.Blob(memory, name) // one that is missing is empty
		is, _ := after.Blob(memory, name)
		return !bytes.Equal(was, is)
	})
}

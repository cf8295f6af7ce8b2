package index

import (
	"github.com/cespare/xxhash/v2"

	"github.com/precedent-mt/precedent/internal/flat"
)

// KeyCount returns the number of different keys, which are numbered from 0.
func (s *Segment) KeyCount() int { return s.keyNames.Len() }

// KeyName returns the key that has a number.
func (s *Segment) KeyName(key uint32) string { return s.keyNames.Word(key) }

// Digest returns a hash of the entries and their keys, to stamp what is derived
// from them. It reads them all.
func (s *Segment) Digest() uint64 {
	var w flat.Writer
	s.keyNames.Encode(&w)
	for _, array := range [][]uint32{s.ids, s.starts, s.keys} {
		flat.Put(&w, array)
	}
	return xxhash.Sum64(w.Bytes())
}

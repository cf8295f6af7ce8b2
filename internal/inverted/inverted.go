// Package inverted is one immutable segment of the inverted index: for some sentences, their
// tokens, the Roaring postings of each key, signatures of the commonest keys, and sums of
// characters. A segment is used straight from its bytes, so decoding one costs the same at any
// size. Building takes time and memory in proportion to the tokens.
package inverted

import (
	"fmt"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/cespare/xxhash/v2"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Segment is one immutable part of the inverted index. It numbers its own keys,
// and numbers its examples as entries: shortest first, and newest first within a
// length, so that a range of lengths is a range of entries. All slices that it
// returns are read-only.
type Segment struct {
	keyNames, formNames *vocab.Vocabulary

	ids          []uint32    // per entry
	signatures   []Signature // per entry
	starts       []uint32    // per entry and one more: its first token
	keys, forms  []uint32    // per token
	lengthStarts []uint32    // per length and one more: its first entry

	common        []uint32 // the key of each signature bit, ascending
	columns       []uint64 // the signatures transposed: per bit, a bitmap of entries
	postingStarts []uint32 // per key and one more: its first byte in postings
	postings      []byte   // Roaring bitmaps of entries, in the portable format

	sums sumTable
}

// Len returns the number of entries.
func (s *Segment) Len() int { return len(s.ids) }

// ID returns the id of an entry's example.
func (s *Segment) ID(entry uint32) uint32 { return s.ids[entry] }

// KeyCount returns the number of different keys, which are numbered from 0.
func (s *Segment) KeyCount() int { return s.keyNames.Len() }

// KeyName returns the key that has a number.
func (s *Segment) KeyName(key uint32) string { return s.keyNames.Word(key) }

// Key returns the segment's number for a token's key, and whether it has one.
func (s *Segment) Key(token text.Token) (uint32, bool) { return s.keyNames.ID(Key(token)) }

// Keys returns the numbers of the keys of an entry's tokens.
func (s *Segment) Keys(entry uint32) []uint32 { return s.keys[s.starts[entry]:s.starts[entry+1]] }

// Form returns how an entry's token was written.
func (s *Segment) Form(entry uint32, token int) Form {
	return Form(s.formNames.Word(s.forms[int(s.starts[entry])+token]))
}

// Longest returns the greatest number of tokens in an entry.
func (s *Segment) Longest() int { return len(s.lengthStarts) - 2 }

// Shorter returns how many entries have fewer tokens than length, which is also
// the first entry that has at least as many.
func (s *Segment) Shorter(length int) uint32 {
	return s.lengthStarts[min(length, len(s.lengthStarts)-1)]
}

// PostingsSize returns the bytes that a key's postings take, which is a measure of
// how common it is and costs nothing to learn.
func (s *Segment) PostingsSize(key uint32) int {
	return int(s.postingStarts[key+1] - s.postingStarts[key])
}

// Postings makes into a view of the entries that have key. Nothing is copied.
func (s *Segment) Postings(key uint32, into *roaring.Bitmap) error {
	if _, err := into.FromBuffer(s.postings[s.postingStarts[key]:s.postingStarts[key+1]]); err != nil {
		return fmt.Errorf("index postings: %w: %w", flat.ErrDamaged, err)
	}
	return nil
}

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

func (s *Segment) encode() []byte {
	var w flat.Writer
	s.keyNames.Encode(&w)
	s.formNames.Encode(&w)
	for _, array := range s.arrays() {
		flat.Put(&w, *array)
	}
	flat.Put(&w, s.signatures)
	flat.Put(&w, s.columns)
	flat.Put(&w, s.postings)
	s.encodeSums(&w)
	return w.Bytes()
}

func (s *Segment) arrays() []*[]uint32 {
	return []*[]uint32{&s.ids, &s.starts, &s.keys, &s.forms, &s.lengthStarts, &s.common, &s.postingStarts}
}

// Decode returns the segment that a Builder has encoded. It borrows data.
func Decode(data []byte) (*Segment, error) {
	r := flat.NewReader(data)
	s := &Segment{keyNames: vocab.Decode(r), formNames: vocab.Decode(r)}
	for _, array := range s.arrays() {
		*array = flat.Get[uint32](r)
	}
	s.signatures, s.columns, s.postings = flat.Get[Signature](r), flat.Get[uint64](r), flat.Get[byte](r)

	endsAt := func(starts []uint32, total int) bool {
		return len(starts) > 0 && int(starts[len(starts)-1]) == total
	}
	r.Require(len(s.signatures) == len(s.ids) && len(s.forms) == len(s.keys) && len(s.common) <= signatureBits)
	r.Require(len(s.starts) == len(s.ids)+1 && endsAt(s.starts, len(s.keys)) && endsAt(s.lengthStarts, len(s.ids)))
	r.Require(len(s.postingStarts) == s.keyNames.Len()+1 && endsAt(s.postingStarts, len(s.postings)))
	r.Require(len(s.columns) == len(s.common)*s.columnWords())
	s.decodeSums(r)
	return s, r.Err()
}

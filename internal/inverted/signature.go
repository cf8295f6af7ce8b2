package inverted

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
)

// A Signature has a bit for each of a segment's commonest keys; a key that is
// often repeated has further bits for its second and later occurrences. These
// keys make up about half of any text, and their postings are too long to read for
// each query, whereas two signatures are compared in a few instructions.
type Signature [signatureBits / 64]uint64

const signatureBits = 128

// Shared returns the number of bits that both signatures have.
func (s *Signature) Shared(other *Signature) int {
	return bits.OnesCount64(s[0]&other[0]) + bits.OnesCount64(s[1]&other[1])
}

// mostRepeats is the most signature bits for one key. Hardly any sentence has
// more occurrences of one word.
const mostRepeats = 8

// bits yields the numbers of the bits that are set.
func (s *Signature) bits(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Signatures returns the signature of each entry.
func (s *Segment) Signatures() []Signature { return s.signatures }

// Sign records one more occurrence of key in signature, if a bit is left for it,
// and reports whether key is one of the common keys.
func (s *Segment) Sign(signature *Signature, key uint32) bool {
	bit, common := slices.BinarySearch(s.common, key)
	for ; bit < len(s.common) && s.common[bit] == key; bit++ {
		if mask := uint64(1) << (bit % 64); signature[bit/64]&mask == 0 {
			signature[bit/64] |= mask
			break
		}
	}
	return common
}

// Sharing yields, in order, the entries from start up to end whose signatures have
// at least *needed of the query's bits. The caller may raise *needed as it goes.
func (s *Segment) Sharing(query Signature, start, end uint32, needed *int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		var space [signatureBits]int
		offsets := space[:0]
		for bit := range query.bits {
			offsets = append(offsets, bit*s.columnWords())
		}
		for word := start / 64; word*64 < end && *needed <= len(offsets); word++ {
			for found := atLeast(s.columns[min(int(word), len(s.columns)):], offsets, *needed); found != 0; found &= found - 1 {
				entry := word*64 + uint32(bits.TrailingZeros64(found))
				if start <= entry && entry < end && query.Shared(&s.signatures[entry]) >= *needed && !yield(entry) {
					return
				}
			}
		}
	}
}

// atLeast returns a word whose bits include those that are set in at least needed
// of the words at the offsets. It runs 64 four-bit counters side by side, started
// so that they overflow on reaching needed; beyond 16 it errs towards yes.
func atLeast(words []uint64, offsets []int, needed int) (overflow uint64) {
	if needed <= 0 {
		return ^uint64(0)
	}
	initial := uint64(16 - min(needed, 16))
	ones, twos, fours, eights := -(initial & 1), -(initial >> 1 & 1), -(initial >> 2 & 1), -(initial >> 3)
	for _, offset := range offsets {
		carry := words[offset]
		ones, carry = ones^carry, ones&carry
		twos, carry = twos^carry, twos&carry
		fours, carry = fours^carry, fours&carry
		eights, carry = eights^carry, eights&carry
		overflow |= carry
	}
	return overflow
}

func (s *Segment) columnWords() int { return (len(s.ids) + 63) / 64 }

func (s *Segment) buildSignatures() error {
	s.common = s.commonKeys()
	isCommon := make([]bool, s.keyNames.Len())
	for _, key := range s.common {
		isCommon[key] = true
	}
	s.signatures = make([]Signature, len(s.ids))
	s.columns = make([]uint64, len(s.common)*s.columnWords())
	for entry := range s.signatures {
		for _, key := range s.Keys(uint32(entry)) {
			if isCommon[key] {
				s.Sign(&s.signatures[entry], key)
			}
		}
		for bit := range s.signatures[entry].bits {
			s.columns[bit*s.columnWords()+entry/64] |= 1 << (entry % 64)
		}
	}
	return nil
}

// commonKeys gives the signature's bits to the statements "has this key at least
// so many times" that are true of the most entries.
func (s *Segment) commonKeys() []uint32 {
	holders := make([][mostRepeats]uint32, s.keyNames.Len())
	seen := make([]uint8, s.keyNames.Len())
	for entry := range uint32(len(s.ids)) {
		for _, key := range s.Keys(entry) {
			if seen[key] < mostRepeats {
				holders[key][seen[key]]++
				seen[key]++
			}
		}
		for _, key := range s.Keys(entry) {
			seen[key] = 0
		}
	}
	type statement struct{ key, holders uint32 }
	var statements []statement
	for key := range holders {
		for _, count := range holders[key] {
			if count > 0 {
				statements = append(statements, statement{uint32(key), count})
			}
		}
	}
	slices.SortFunc(statements, func(a, b statement) int {
		return cmp.Or(cmp.Compare(b.holders, a.holders), cmp.Compare(a.key, b.key))
	})
	common := make([]uint32, min(len(statements), signatureBits))
	for bit := range common {
		common[bit] = statements[bit].key
	}
	slices.Sort(common)
	return common
}

// Package vocab numbers words. A vocabulary is three flat arrays, so a stored
// one is usable at once, whatever its size, and can be extended without a copy.
package vocab

import (
	"math/bits"
	"unsafe"

	"github.com/precedent-mt/precedent/internal/flat"
)

// A Vocabulary gives words the numbers 0, 1, 2... in order of arrival. The zero
// value is empty. Reading is safe from many goroutines while none adds.
type Vocabulary struct {
	base  *Vocabulary // the words numbered below first, or nil
	first uint32
	text  []byte   // this layer's words, end to end
	ends  []uint32 // where each word ends in text
	slots []uint32 // open addressing: an index into ends plus one, or 0
}

// New returns a vocabulary that starts with the given words.
func New(words ...string) *Vocabulary {
	v := &Vocabulary{}
	for _, word := range words {
		v.Add(word)
	}
	return v
}

// Extend returns a vocabulary that has v's words and takes further ones without
// changing v. Nothing may be added to v afterwards.
func (v *Vocabulary) Extend() *Vocabulary {
	return &Vocabulary{base: v, first: uint32(v.Len())}
}

// Len returns the number of words.
func (v *Vocabulary) Len() int { return int(v.first) + len(v.ends) }

// Word returns the word with the given number. The string shares the
// vocabulary's memory: clone it if it must outlive a mapped file.
func (v *Vocabulary) Word(id uint32) string {
	if id < v.first {
		return v.base.Word(id)
	}
	return v.own(id - v.first)
}

func (v *Vocabulary) own(index uint32) string {
	start := uint32(0)
	if index > 0 {
		start = v.ends[index-1]
	}
	word := v.text[start:v.ends[index]]
	return unsafe.String(unsafe.SliceData(word), len(word))
}

// ID returns the number of a word, and whether it has one.
func (v *Vocabulary) ID(word string) (uint32, bool) {
	h := hash(word)
	for ; v != nil; v = v.base {
		if len(v.slots) == 0 {
			continue
		}
		if entry := *v.slot(word, h); entry != 0 {
			return v.first + entry - 1, true
		}
	}
	return 0, false
}

// Add returns the number of a word, and gives it one if it is new. A decoded
// vocabulary is read-only: Extend it first.
func (v *Vocabulary) Add(word string) uint32 {
	if id, ok := v.ID(word); ok {
		return id
	}
	if 2*len(v.ends) >= len(v.slots) {
		v.grow()
	}
	v.text = append(v.text, word...)
	v.ends = append(v.ends, uint32(len(v.text)))
	*v.slot(word, hash(word)) = uint32(len(v.ends))
	return uint32(v.Len() - 1)
}

// slot returns the slot that holds word, or the empty one where it belongs.
func (v *Vocabulary) slot(word string, h uint64) *uint32 {
	mask := uint64(len(v.slots) - 1)
	for ; ; h++ {
		slot := &v.slots[h&mask]
		if *slot == 0 || v.own(*slot-1) == word {
			return slot
		}
	}
}

func (v *Vocabulary) grow() {
	v.slots = make([]uint32, max(16, 2*len(v.slots)))
	for i := range uint32(len(v.ends)) {
		word := v.own(i)
		*v.slot(word, hash(word)) = i + 1
	}
}

// hash is FNV-1a, folded. Stored tables depend on it, so it must never change.
func hash(word string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(word) {
		h = (h ^ uint64(word[i])) * 1099511628211
	}
	return h ^ h>>32
}

// Encode writes the words that v added to its base: all of them, unless v came
// from Extend.
func (v *Vocabulary) Encode(w *flat.Writer) {
	flat.Put(w, v.text)
	flat.Put(w, v.ends)
	flat.Put(w, v.slots)
}

// Decode reads what Encode wrote, as a vocabulary that starts at 0.
func Decode(r *flat.Reader) *Vocabulary {
	v := &Vocabulary{text: flat.Get[byte](r), ends: flat.Get[uint32](r), slots: flat.Get[uint32](r)}
	if n := len(v.ends); n > 0 {
		r.Require(int(v.ends[n-1]) == len(v.text) && len(v.slots) > n && bits.OnesCount(uint(len(v.slots))) == 1)
	}
	return v
}

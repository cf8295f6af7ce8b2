package inverted

import (
	"iter"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
)

// A Sum is the total of a random number for each character in the keys of some
// tokens. In an analogy A : B :: C : D, the sums of A and D add up to those of B and
// C, so any three terms give the sum of the fourth.
type Sum uint32

// SumOf returns the sum of one token.
func SumOf(token text.Token) Sum { return sumOfKey(Key(token)) }

func sumOfKey(key string) (sum Sum) {
	for _, character := range key {
		sum += Sum(numeric.Mix(numeric.Mix(1, uint64(character)), 1) >> 32)
	}
	return sum
}

// bucketSize is the mean number of sums that a look-up compares: a quarter of a cache line.
const bucketSize = 4

// A sumTable finds a segment's entries by their sums.
type sumTable struct {
	ofEntry []Sum
	starts  []uint32 // per bucket and one more: its first place in sorted and entries
	sorted  []Sum    // by bucket, and by entry within one
	entries []uint32
}

// Sums returns the sum of each entry.
func (s *Segment) Sums() []Sum { return s.sums.ofEntry }

// WithSum yields the entries that have a sum, in order.
func (s *Segment) WithSum(sum Sum) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		t := &s.sums
		bucket := t.bucket(sum)
		for i := t.starts[bucket]; i < t.starts[bucket+1]; i++ {
			if t.sorted[i] == sum && !yield(t.entries[i]) {
				return
			}
		}
	}
}

func (t *sumTable) bucket(sum Sum) uint64 { return uint64(sum) * uint64(len(t.starts)-1) >> 32 }

func (s *Segment) buildSums() error {
	ofKey := make([]Sum, s.keyNames.Len())
	for key := range ofKey {
		ofKey[key] = sumOfKey(s.keyNames.Word(uint32(key)))
	}
	t := &s.sums
	t.ofEntry, t.sorted, t.entries = make([]Sum, s.Len()), make([]Sum, s.Len()), make([]uint32, s.Len())
	t.starts = make([]uint32, s.Len()/bucketSize+2)
	for entry := range t.ofEntry {
		for _, key := range s.Keys(uint32(entry)) {
			t.ofEntry[entry] += ofKey[key]
		}
		t.starts[t.bucket(t.ofEntry[entry])]++
	}
	accumulate(t.starts)
	for entry := s.Len() - 1; entry >= 0; entry-- {
		start := &t.starts[t.bucket(t.ofEntry[entry])]
		*start--
		t.sorted[*start], t.entries[*start] = t.ofEntry[entry], uint32(entry)
	}
	return nil
}

func (s *Segment) encodeSums(w *flat.Writer) {
	t := &s.sums
	flat.Put(w, t.ofEntry)
	flat.Put(w, t.starts)
	flat.Put(w, t.sorted)
	flat.Put(w, t.entries)
}

func (s *Segment) decodeSums(r *flat.Reader) {
	t, n := &s.sums, s.Len()
	t.ofEntry, t.starts, t.sorted, t.entries = flat.Get[Sum](r), flat.Get[uint32](r), flat.Get[Sum](r), flat.Get[uint32](r)
	r.Require(len(t.ofEntry) == n && len(t.sorted) == n && len(t.entries) == n && len(t.starts) > 1 && int(t.starts[len(t.starts)-1]) == n)
}

package numeric

import "math/bits"

// An Index maps 64-bit hashes to small numbers, for inner loops that fill and
// empty a table many times. It takes equal hashes for equal keys, which at these
// sizes errs about once in 10^13 tables. Reset it before its first use.
type Index struct {
	slots []slot
	used  int
	shift uint
	epoch uint32 // slots of another epoch are empty, so Reset clears nothing
}

type slot struct {
	hash  uint64
	value int32
	epoch uint32
}

// Reset empties the index and makes room for about n entries. It grows if more come.
func (x *Index) Reset(n int) {
	const mostAtFirst = 1 << 14
	x.used = 0
	x.epoch++
	size := bits.Len(uint(2*min(n, mostAtFirst) + 1))
	if 1<<size > cap(x.slots) || x.epoch == 0 {
		x.slots, x.epoch = make([]slot, 1<<size), 1
	}
	x.slots, x.shift = x.slots[:1<<size], uint(64-size)
}

// Intern returns the value stored for a hash and true, or stores the given value
// and returns it and false.
func (x *Index) Intern(hash uint64, value int32) (int32, bool) {
	s := x.find(hash)
	if s.epoch == x.epoch {
		return s.value, true
	}
	*s = slot{hash, value, x.epoch}
	if x.used++; 4*x.used > 3*len(x.slots) {
		x.grow()
	}
	return value, false
}

// Get returns the value stored for a hash.
func (x *Index) Get(hash uint64) (int32, bool) {
	s := x.find(hash)
	return s.value, s.epoch == x.epoch
}

func (x *Index) find(hash uint64) *slot {
	for i := hash >> (x.shift & 63); ; i = (i + 1) & uint64(len(x.slots)-1) {
		if s := &x.slots[i]; s.epoch != x.epoch || s.hash == hash {
			return s
		}
	}
}

func (x *Index) grow() {
	old := x.slots
	x.slots, x.shift = make([]slot, 2*len(old)), x.shift-1
	for _, s := range old {
		if s.epoch == x.epoch {
			*x.find(s.hash) = s
		}
	}
}

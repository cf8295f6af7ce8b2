package kv

import "github.com/cespare/xxhash/v2"

// filterWords makes a filter of 8 MB, which errs on under 1% of keys after two
// million examples. Beyond that an import slows down, but its memory stays level.
const filterWords = 1 << 20

// spilled is a Bloom filter of the keys that a transaction has moved into its
// draft. An import asks for one new key per example, and without the filter each
// would be sought in every table written so far.
type spilled struct {
	before *Reader // has the keys that the filter has not
	words  [filterWords]uint64
}

// place gives a hash four bits in one word, so that it costs one cache miss.
func place(hash uint64) (word, bits uint64) {
	return hash >> 32 % filterWords, 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

func (s *spilled) add(key string) {
	word, bits := place(xxhash.Sum64String(key))
	s.words[word] |= bits
}

func (s *spilled) mayHave(key []byte) bool {
	word, bits := place(xxhash.Sum64(key))
	return s.words[word]&bits == bits
}

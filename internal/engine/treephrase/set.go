package treephrase

import "math/bits"

// MaxWords is how many words of a sentence can be covered. No aligned example has more.
const MaxWords = 256

// A set holds places in a sentence.
type set [MaxWords / 64]uint64

func (s *set) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s *set) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

func (s set) with(i int) set {
	s.add(i)
	return s
}

func (s set) union(other set) set {
	for i := range s {
		s[i] |= other[i]
	}
	return s
}

func (s set) len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s set) members() []int {
	members := make([]int, 0, s.len())
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, 64*i+bits.TrailingZeros64(word))
		}
	}
	return members
}

// contiguous reports whether the members make one run.
func (s set) contiguous() bool {
	runs, carry := 0, uint64(0)
	for _, word := range s {
		runs += bits.OnesCount64(word &^ (word<<1 | carry))
		carry = word >> 63
	}
	return runs == 1
}

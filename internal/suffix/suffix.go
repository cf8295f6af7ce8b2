// Package suffix sorts the suffixes of a text of word ids by induced sorting
// (SA-IS: Nong, Zhang and Chan 2009), in time linear in the text and alphabet.
//
// A suffix is "rising" when it sorts before the one that follows it, and
// "falling" otherwise; a "valley" is a rising suffix just after a falling one
// (the paper's S, L and LMS). Once the valleys are in order, two sweeps put all
// other suffixes in order. At most half of the suffixes are valleys, and they are
// sorted by the same method on a text that has one symbol for each.
//
// Unlike in the paper, the text needs no final sentinel. Beside the result, the
// work takes a bit per word and two counters per symbol, at each level.
package suffix

// Sort returns the starting positions of text's suffixes in ascending order. A
// suffix sorts before those that extend it. Every word must be below alphabet,
// and the text shorter than 2³¹ words.
func Sort(text []uint32, alphabet int) []int32 {
	order := make([]int32, len(text))
	sortInto(order, text, alphabet)
	return order
}

// vacant marks a free place in the order. Suffix 0 may look the same: it has no
// predecessor to place and is never a valley, so the sweeps pass over both.
const vacant = 0

// A symbol is a word of the text or, in the recursion, the name of a stretch
// between two valleys.
type symbol interface{ uint32 | int32 }

type sorter[S symbol] struct {
	text   []S
	order  []int32
	rising []uint64 // a bit for each suffix
	counts []int32  // the size of each symbol's bucket
	next   []int32  // where each bucket is being filled
}

// sortInto fills order, which must be vacant and as long as text.
func sortInto[S symbol](order []int32, text []S, alphabet int) {
	if len(text) < 2 {
		return
	}
	s := &sorter[S]{
		text: text, order: order, rising: make([]uint64, len(text)/64+1),
		counts: make([]int32, alphabet), next: make([]int32, alphabet),
	}
	s.classify()
	valleys := s.sortStretches()
	if names := s.nameStretches(valleys); names < valleys {
		s.sortValleys(valleys, names)
	}
	s.spreadValleys(valleys)
	s.induce()
}

func (s *sorter[S]) classify() {
	last := len(s.text) - 1
	s.counts[s.text[last]]++
	rising := false // the last suffix is followed by the empty one, the least of all
	for i := last - 1; i >= 0; i-- {
		s.counts[s.text[i]]++
		if s.text[i] != s.text[i+1] {
			rising = s.text[i] < s.text[i+1]
		}
		if rising {
			s.rising[i>>6] |= 1 << (i & 63)
		}
	}
}

func (s *sorter[S]) rises(i int32) bool { return s.rising[i>>6]>>(i&63)&1 != 0 }

func (s *sorter[S]) valley(i int32) bool { return i > 0 && s.rises(i) && !s.rises(i-1) }

func (s *sorter[S]) toBucketStarts() {
	sum := int32(0)
	for c, count := range s.counts {
		s.next[c] = sum
		sum += count
	}
}

func (s *sorter[S]) toBucketEnds() {
	sum := int32(0)
	for c, count := range s.counts {
		sum += count
		s.next[c] = sum
	}
}

func (s *sorter[S]) pushFront(i int32) {
	s.order[s.next[s.text[i]]] = i
	s.next[s.text[i]]++
}

func (s *sorter[S]) pushBack(i int32) {
	s.next[s.text[i]]--
	s.order[s.next[s.text[i]]] = i
}

// induce places every suffix, given the valleys at the ends of their buckets.
func (s *sorter[S]) induce() {
	s.toBucketStarts()
	s.pushFront(int32(len(s.text) - 1))
	for at := range s.order {
		if i := s.order[at]; i != vacant && !s.rises(i-1) {
			s.pushFront(i - 1)
		}
	}
	s.toBucketEnds()
	for at := len(s.order) - 1; at >= 0; at-- {
		if i := s.order[at]; i != vacant && s.rises(i-1) {
			s.pushBack(i - 1)
		}
	}
}

// sortStretches gathers the valleys at the front of the order, sorted by their
// text up to the next valley, and returns their number.
func (s *sorter[S]) sortStretches() (valleys int) {
	s.toBucketEnds()
	for i := range int32(len(s.text)) {
		if s.valley(i) {
			s.pushBack(i)
		}
	}
	s.induce()
	for _, i := range s.order {
		if s.valley(i) {
			s.order[valleys] = i
			valleys++
		}
	}
	return valleys
}

// nameStretches numbers the distinct stretches from 1 and returns their count.
// Valleys are never adjacent, so the name of the one at i fits at i/2 in the free
// part of the order.
func (s *sorter[S]) nameStretches(valleys int) (names int) {
	free := s.order[valleys:]
	clear(free)
	for at, i := range s.order[:valleys] {
		if at == 0 || !s.sameStretch(s.order[at-1], i) {
			names++
		}
		free[i/2] = int32(names)
	}
	return names
}

func (s *sorter[S]) sameStretch(i, j int32) bool {
	for start, end := i, int32(len(s.text)); i < end && j < end && s.text[i] == s.text[j]; i, j = i+1, j+1 {
		if i > start && (s.valley(i) || s.valley(j)) {
			return s.valley(i) && s.valley(j)
		}
	}
	return false
}

// sortValleys settles the order of valleys that begin with equal stretches, by
// sorting the suffixes of the text of names.
func (s *sorter[S]) sortValleys(valleys, names int) {
	end := len(s.order)
	for at := end - 1; at >= valleys; at-- {
		if name := s.order[at]; name != vacant {
			end--
			s.order[end] = name - 1
		}
	}
	sorted, reduced := s.order[:valleys], s.order[end:]
	clear(sorted)
	sortInto(sorted, reduced, names)

	positions := reduced[:0]
	for i := range int32(len(s.text)) {
		if s.valley(i) {
			positions = append(positions, i)
		}
	}
	for at, rank := range sorted {
		sorted[at] = positions[rank]
	}
}

// spreadValleys moves the sorted valleys to the ends of their buckets.
func (s *sorter[S]) spreadValleys(valleys int) {
	clear(s.order[valleys:])
	s.toBucketEnds()
	for at := valleys - 1; at >= 0; at-- {
		i := s.order[at]
		s.order[at] = vacant
		s.pushBack(i)
	}
}

package treephrase

import "slices"

const (
	// stackSize is the paper's bound on the hypotheses kept for each number of units.
	stackSize = 500
	// mostTries bounds units × stacks × hypotheses. Only a very long sentence comes near it.
	mostTries = 1 << 22
)

// beamFor returns the size of the stacks. There are no more of those than words to cover.
func beamFor(units []set) int {
	var all set
	for _, places := range units {
		all = all.union(places)
	}
	return min(stackSize, 1+mostTries/(1+len(units)*all.len()))
}

// A hypothesis is a choice of units: its last, and those before.
type hypothesis struct {
	covered  set
	size     int // of covered
	unit     int
	previous *hypothesis // nil for the empty choice
}

// A stack keeps the hypotheses that cover the most. Among equals the older win.
type stack struct {
	hypotheses []*hypothesis
	floor      int // a size that is no longer enough to enter
}

func (s *stack) prune(beam int) {
	if len(s.hypotheses) > beam {
		slices.SortStableFunc(s.hypotheses, func(a, b *hypothesis) int { return b.size - a.size })
		s.hypotheses = s.hypotheses[:beam]
		s.floor = s.hypotheses[beam-1].size
	}
}

// bestCover returns, in order, the fewest units that cover the most with no two in conflict.
// It is exact until a stack overflows. Each unit in turn is tried on every hypothesis.
func bestCover(units []set, conflict func(a, b int) bool) (chosen []int) {
	best, bestCount := &hypothesis{}, 0
	stacks := []stack{{hypotheses: []*hypothesis{best}}, {}} // by number of units; the last is empty
	conflicts, beam := make([]bool, len(units)), beamFor(units)
	for unit, places := range units {
		for earlier := range unit {
			conflicts[earlier] = conflict(earlier, unit)
		}
		for count := len(stacks) - 1; count > 0; count-- {
			into := &stacks[count]
			for _, h := range stacks[count-1].hypotheses {
				covered := h.covered.union(places)
				size := covered.len()
				if size == h.size || size <= into.floor || h.hasAny(conflicts) {
					continue
				}
				next := &hypothesis{covered, size, unit, h}
				into.hypotheses = append(into.hypotheses, next)
				if size > best.size || size == best.size && count < bestCount {
					best, bestCount = next, count
				}
			}
			into.prune(beam)
		}
		if len(stacks[len(stacks)-1].hypotheses) > 0 {
			stacks = append(stacks, stack{})
		}
	}
	for h := best; h.previous != nil; h = h.previous {
		chosen = append(chosen, h.unit)
	}
	slices.Reverse(chosen)
	return chosen
}

func (h *hypothesis) hasAny(units []bool) bool {
	for ; h.previous != nil; h = h.previous {
		if units[h.unit] {
			return true
		}
	}
	return false
}

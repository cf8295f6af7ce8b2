package metric

import (
	"cmp"
	"slices"
)

// The limits of the search are part of the metric. The first two are tercom's,
// the last is sacreBLEU's.
const (
	longestShift  = 10   // words moved at once
	farthestShift = 50   // between a phrase's places in the hypothesis and the reference
	shiftBudget   = 1000 // shifts tried in one sentence
)

// A shift moves length words from start to before the word at target.
type shift struct {
	start, length, target int
	gain                  int // the edits that it saves
}

// beats ranks shifts as tercom does.
func (s shift) beats(other shift) bool {
	return cmp.Or(s.gain-other.gain, s.length-other.length, other.start-s.start, other.target-s.target) > 0
}

// apply writes the shifted words over the buffer. A target within the phrase or
// just after it counts among the words that remain once the phrase is taken out.
func (s shift) apply(buffer, words []uint32) []uint32 {
	end, target := s.start+s.length, s.target
	if target > end {
		target -= s.length
	}
	buffer = append(append(buffer[:0], words[:s.start]...), words[end:]...)
	return slices.Insert(buffer, min(target, len(buffer)), words[s.start:end]...)
}

// A shifter counts the edits of TER. The least number is NP-hard to find, so it
// takes the shift that lowers the edit distance most, for as long as one does.
// The zero value is ready; it is scratch space for one goroutine.
type shifter struct {
	band
	words, shifted []uint32
	tried          int
}

func (s *shifter) edits(hypothesis, reference []uint32) int {
	if len(hypothesis) == 0 || len(reference) == 0 {
		return len(hypothesis) + len(reference)
	}
	s.reset(len(hypothesis), reference)
	s.words, s.tried = append(s.words[:0], hypothesis...), 0
	for shifts := 0; ; shifts++ {
		distance := s.align(s.words)
		best := s.bestShift(distance)
		if best.gain <= 0 {
			return shifts + distance
		}
		s.words, s.shifted = best.apply(s.shifted, s.words), s.words
	}
}

// bestShift tries each phrase that the reference also has beside the words that
// are aligned there. A round that exhausts the budget finds nothing.
func (s *shifter) bestShift(distance int) shift {
	var best shift
	for start := range s.words {
		for place := max(0, start-farthestShift); place < min(len(s.reference), start+farthestShift+1); place++ {
			for length := 1; s.shares(start, place, length); length++ {
				if !s.misplaced(start, place, length) {
					continue
				}
				targets := s.consumed[place : place+length+1]
				for i, target := range targets {
					if i > 0 && target == targets[i-1] {
						continue
					}
					if s.tried++; s.tried >= shiftBudget {
						return shift{}
					}
					candidate := shift{start: start, length: length, target: target}
					s.shifted = candidate.apply(s.shifted, s.words)
					candidate.gain = distance - s.distanceFrom(min(start, target), s.shifted)
					if candidate.beats(best) {
						best = candidate
					}
				}
			}
		}
	}
	return best
}

// shares reports whether a common phrase one word shorter extends to this length.
func (s *shifter) shares(start, place, length int) bool {
	return length <= min(longestShift, len(s.words)-start, len(s.reference)-place) &&
		s.words[start+length-1] == s.reference[place+length-1]
}

// misplaced reports whether a common phrase has an error on both sides, and its
// place in the reference is not aligned into the phrase itself.
func (s *shifter) misplaced(start, place, length int) bool {
	aligned := s.consumed[place+1] - 1
	return (aligned < start || aligned >= start+length) &&
		slices.Contains(s.hypothesisWrong[start:start+length], true) &&
		slices.Contains(s.referenceWrong[place:place+length], true)
}

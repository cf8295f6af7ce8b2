package ngram

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A state is all of a hypothesis that bears on its future.
type state struct {
	first                int    // the first unit not covered
	beyond               uint32 // the units covered from there on, as bits
	chunk                int    // that of the last word
	lemmas, tags, chunks lm.State
}

func (s *state) covers(unit int) bool { return unit < s.first || s.beyond>>(unit-s.first)&1 != 0 }

func (s *state) cover(unit, n int) {
	s.beyond |= (1<<n - 1) << (unit - s.first)
	done := bits.TrailingZeros32(^s.beyond)
	s.first, s.beyond = s.first+done, s.beyond>>done
}

func (s *state) hash() uint64 {
	h := numeric.Mix(numeric.Mix(uint64(s.first), uint64(s.beyond)), uint64(s.chunk))
	return numeric.Mix(numeric.Mix(numeric.Mix(h, s.lemmas.Hash()), s.tags.Hash()), s.chunks.Hash())
}

// A hypothesis is the steps so far.
type hypothesis struct {
	state
	previous *hypothesis
	rival    *hypothesis // a worse one with the same state, and so on
	step     *step
	values   Weights // of the step, in its context
	score    float32
	rest     float32 // an estimate for the units not covered
}

func (h *hypothesis) promise() float32 { return h.score + h.rest }

// A stack has the best hypothesis of each state, among those that cover equally many units.
type stack struct {
	hypotheses []*hypothesis
	index      numeric.Index
	floor      float32 // the least promise that is kept
}

func (k *stack) reset() {
	k.hypotheses, k.floor = k.hypotheses[:0], -math.MaxFloat32
	k.index.Reset(4 * defaultBeam)
}

// add takes a copy of a hypothesis that is good enough.
func (k *stack) add(candidate *hypothesis, margin float32) {
	if candidate.promise() < k.floor {
		return
	}
	h := new(*candidate)
	k.floor = max(k.floor, h.promise()-margin)
	switch i, known := k.index.Intern(h.hash(), int32(len(k.hypotheses))); {
	case !known:
		k.hypotheses = append(k.hypotheses, h)
	case h.score > k.hypotheses[i].score:
		h.rival, k.hypotheses[i] = k.hypotheses[i], h
	default:
		h.rival, k.hypotheses[i].rival = k.hypotheses[i].rival, h
	}
}

func (k *stack) best(n int) []*hypothesis {
	kept := slices.DeleteFunc(k.hypotheses, func(h *hypothesis) bool { return h.promise() < k.floor })
	slices.SortStableFunc(kept, func(a, b *hypothesis) int { return cmp.Compare(b.promise(), a.promise()) })
	return kept[:min(n, len(kept))]
}

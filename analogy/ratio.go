package analogy

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// One ratio may take a share of the whole budget for probes, and another for
	// reading the pairs found, so that a common word leaves enough for other ratios.
	probeShare = 8
	pairShare  = 10
	mostPairs  = 12
)

// mostTwins is how many examples with one sum are used. Mostly they are the
// translations of one source.
const mostTwins = 3

// pairs returns the ids of examples A and B such that B has the characters of A, less
// those of the tokens removed and with those of the tokens added. It tries the near
// examples on either side, and then the shortest examples that have the rarest of
// the tokens, which puts dictionary entries first.
func (s *search) pairs(removed, added []text.Token) [][2]uint32 {
	r := ratio{search: s, gain: sumOf(added) - sumOf(removed), wanted: min(max(s.Budget/pairShare/(2*priceOfExample), 3), mostPairs)}
	if pairs, known := s.ratios[r.gain]; known {
		return pairs
	}
	for _, sum := range s.near {
		r.try(sum)
		r.try(sum - r.gain)
	}
	if anchor, isAdded, found := s.rarest(removed, added); found {
		r.probe(anchor, isAdded)
	}
	s.ratios[r.gain] = r.pairs
	return r.pairs
}

// A ratio collects the pairs of examples whose sums differ by its gain.
type ratio struct {
	*search
	gain   inverted.Sum
	wanted int
	pairs  [][2]uint32
}

// try adds the pairs whose A has the given sum.
func (r *ratio) try(sum inverted.Sum) {
	r.budget -= 2
	var spaceA, spaceB [mostTwins]uint32
	for _, a := range r.withSum(spaceA[:0], sum) {
		for _, b := range r.withSum(spaceB[:0], sum+r.gain) {
			if pair := [2]uint32{a, b}; a != b && len(r.pairs) < r.wanted && !slices.Contains(r.pairs, pair) {
				r.pairs = append(r.pairs, pair)
			}
		}
	}
}

// probe looks for the partner of each example that has the anchor, newest segment first.
func (r *ratio) probe(anchor text.Token, isAdded bool) {
	toA, toPartner := inverted.Sum(0), r.gain
	if isAdded {
		toA, toPartner = -r.gain, -r.gain
	}
	limit := max(0, r.budget-r.Budget/probeShare)
	for _, segment := range slices.Backward(r.index.Segments()) {
		key, known := segment.Key(anchor)
		if !known {
			continue
		}
		if err := segment.Postings(key, &r.postings); err != nil {
			r.fail(err)
			return
		}
		sums := segment.Sums()
		r.postings.Iterate(func(entry uint32) bool {
			if r.budget--; r.hasSum(sums[entry] + toPartner) {
				r.try(sums[entry] + toA)
			}
			return r.budget > limit && len(r.pairs) < r.wanted
		})
	}
}

// rarest returns the token that the fewest examples have, if every token is in some.
func (s *search) rarest(removed, added []text.Token) (anchor text.Token, isAdded, found bool) {
	least := 0
	for side, tokens := range [...][]text.Token{removed, added} {
		for _, token := range tokens {
			size := 0
			for _, segment := range s.index.Segments() {
				if key, known := segment.Key(token); known {
					size += segment.PostingsSize(key)
				}
			}
			if !found || size < least {
				anchor, isAdded, found, least = token, side == 1, true, size
			}
		}
	}
	return anchor, isAdded, least > 0
}

func (s *search) hasSum(sum inverted.Sum) bool {
	for _, segment := range s.index.Segments() {
		for range segment.WithSum(sum) {
			return true
		}
	}
	return false
}

// withSum appends the ids of the newest few examples whose sources have a sum.
func (s *search) withSum(ids []uint32, sum inverted.Sum) []uint32 {
	for _, segment := range slices.Backward(s.index.Segments()) {
		for entry := range segment.WithSum(sum) {
			if id := segment.ID(entry); s.usable(id) {
				if ids = append(ids, id); len(ids) == mostTwins {
					return ids
				}
			}
		}
	}
	return ids
}

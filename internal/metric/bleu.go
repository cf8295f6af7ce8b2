package metric

import (
	"math"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const bleuOrder = 4

// BLEUStats are the sufficient statistics of BLEU (Papineni et al. 2002). They
// are floats so that a tuner can weight and decay them.
type BLEUStats struct {
	Matches, Totals [bleuOrder]float64 // clipped matches and all n-grams, from unigrams up
	Length          float64            // words in the hypothesis
	Reference       float64            // words in the reference nearest to it in length
}

// Add adds the statistics of more text to s.
func (s *BLEUStats) Add(more BLEUStats) {
	addTo(s.Matches[:], more.Matches[:])
	addTo(s.Totals[:], more.Totals[:])
	s.Length += more.Length
	s.Reference += more.Reference
}

// Score returns BLEU, from 0 to 100. The k-th order that has no match is given
// 1/2^k of one (Chen and Cherry 2014, method 3).
func (s BLEUStats) Score() float64 {
	if s.Matches[0] == 0 {
		return 0
	}
	product, credit := 1.0, 1.0
	for n, matches := range s.Matches {
		if s.Totals[n] == 0 {
			return 0
		}
		if matches == 0 {
			credit /= 2
			matches = credit
		}
		product *= matches / s.Totals[n]
	}
	return 100 * s.brevityPenalty() * math.Sqrt(math.Sqrt(product)) // the mean of four orders
}

// brevityPenalty returns the factor, from 0 to 1, by which BLEU falls because
// the hypothesis is shorter than the reference.
func (s BLEUStats) brevityPenalty() float64 {
	if s.Length >= s.Reference {
		return 1
	}
	if s.Length == 0 {
		return 0
	}
	return numeric.Exp(1 - s.Reference/s.Length)
}

// A BLEUReference holds the references of one sentence, ready to score any
// number of hypotheses. It is safe for concurrent use.
type BLEUReference struct {
	ngrams  ngramTrie
	lengths []int
}

// NewBLEUReference prepares references given as word ids. Any ids will do. It
// does not keep the slices.
func NewBLEUReference(references ...[]uint32) *BLEUReference {
	r := &BLEUReference{lengths: make([]int, len(references))}
	r.ngrams.reset(bleuOrder, references...)
	for i, reference := range references {
		r.lengths[i] = len(reference)
	}
	return r
}

// Stats compares a hypothesis with the references. It does not allocate unless
// they have over 250 words together.
func (r *BLEUReference) Stats(hypothesis []uint32) BLEUStats {
	s := BLEUStats{Length: float64(len(hypothesis)), Reference: float64(r.nearestLength(len(hypothesis)))}
	countNgrams(len(hypothesis), s.Totals[:])
	r.ngrams.match(hypothesis, nil, s.Matches[:])
	return s
}

// nearestLength returns the nearest reference length, the shorter of two.
func (r *BLEUReference) nearestLength(length int) int {
	nearest, least := 0, math.MaxInt
	for _, candidate := range r.lengths {
		gap := max(candidate-length, length-candidate)
		if gap < least || gap == least && candidate < nearest {
			nearest, least = candidate, gap
		}
	}
	return nearest
}

package metric

import (
	"math"
	"slices"
)

// ErrorStats are the sufficient statistics of TER, WER and PER.
type ErrorStats struct {
	Errors    float64 // against the reference that gives the fewest
	Reference float64 // mean words in the references
}

// Add adds the statistics of more text to s.
func (s *ErrorStats) Add(more ErrorStats) {
	s.Errors += more.Errors
	s.Reference += more.Reference
}

// Score returns the errors per hundred reference words, which can exceed 100.
// Against empty references, any output at all scores 100.
func (s ErrorStats) Score() float64 {
	if s.Reference == 0 {
		return 100 * min(s.Errors, 1)
	}
	return 100 * s.Errors / s.Reference
}

func fewestErrors(hypothesis []uint32, references [][]uint32, errors func(hypothesis, reference []uint32) int) ErrorStats {
	fewest := math.MaxInt
	for _, reference := range references {
		fewest = min(fewest, errors(hypothesis, reference))
	}
	return ErrorStats{Errors: float64(fewest), Reference: meanLength(references)}
}

func meanLength(references [][]uint32) float64 {
	words := 0
	for _, reference := range references {
		words += len(reference)
	}
	return float64(words) / float64(len(references))
}

// unorderedErrors is the edit distance when words may be moved for free.
func unorderedErrors(hypothesis, reference []uint32) int {
	a, b := slices.Clone(hypothesis), slices.Clone(reference)
	slices.Sort(a)
	slices.Sort(b)
	errors := max(len(a), len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b = a[1:], b[1:]
			errors--
		}
	}
	return errors
}

package preorder

import (
	"math"
	"math/bits"
)

// Nearly every feature has a weight in every role, and a sentence looks up thousands. So these
// are not the sparse weights of learn.Perceptron: a feature's hash picks a row, which is
// one cache miss, and features that pick the same row share it.

// A row has a value for each role, and is padded to a power of two.
type row[T any] [roles + 1]T

// weights are those of training, in 32 bits, or their averages, in 16.
type weights[T int16 | int32] []row[T]

func (w weights[T]) place(feature uint64) uint64 {
	place, _ := bits.Mul64(feature*0x9e3779b97f4a7c15, uint64(len(w)))
	return place
}

// sum adds up the rows of some features.
func (w weights[T]) sum(features []uint64) row[int32] {
	var a, b, c, d, e, f, g int32
	for _, feature := range features {
		r := &w[w.place(feature)]
		a, b, c, d, e, f, g = a+int32(r[0]), b+int32(r[1]), c+int32(r[2]), d+int32(r[3]), e+int32(r[4]), f+int32(r[5]), g+int32(r[6])
	}
	return row[int32]{a, b, c, d, e, f, g}
}

// A learner keeps the sum of each weight's changes times their dates, which gives its mean.
type learner struct {
	weights[int32]
	dated []row[int64]
	date  int64
}

func newLearner(rows int) *learner {
	return &learner{weights: make(weights[int32], rows), dated: make([]row[int64], rows)}
}

func (l *learner) add(features []uint64, changes *row[int32], step int32) {
	for _, feature := range features {
		place := l.place(feature)
		now, dated := &l.weights[place], &l.dated[place]
		for role, change := range changes {
			now[role] += step * change
			dated[role] += int64(step*change) * l.date
		}
	}
}

// average returns the mean of the weights over all dates, scaled to 16 bits.
func (l *learner) average() weights[int16] {
	mean := func(place, role int) int64 {
		return int64(l.weights[place][role]) - l.dated[place][role]/max(l.date, 1)
	}
	largest := int64(1)
	for place := range l.weights {
		for role := range roles {
			value := mean(place, role)
			largest = max(largest, value, -value)
		}
	}
	averaged := make(weights[int16], len(l.weights))
	for place := range averaged {
		for role := range roles {
			averaged[place][role] = int16(mean(place, role) * math.MaxInt16 / largest)
		}
	}
	return averaged
}

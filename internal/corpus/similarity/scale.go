// Package similarity places text on a scale between two reference corpora, and selects the
// text that lies near a task (Denoual 2005).
//
// Each reference has a 5-gram model of characters, so no language needs to be cut into
// words. A text's weight from a reference is its cross-entropy under that model, scaled so
// that the reference itself has 0 and the other has 1. The coefficient is W1 / (W1 + W2).
// The same is done with the χ² and G² distances between word counts.
//
// The paper's formula fails if one reference is so much plainer than the other that even the
// other's model finds it easy: one weight then measures mostly how hard a text is. On such a
// scale the two cross-entropies of a text first have their mean taken off; see [Scale.Centred].
//
// There are three lesser departures. The end of a line counts as a character. A
// weight below 0, which a very plain line can have, counts as 0, so that the coefficient
// stays between 0 and 1. And of a large reference only an even sample is used, so that
// memory is bounded; time is linear in the text.
package similarity

import (
	"context"
	"errors"
	"math"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// referenceBytes is about the size of the paper's references.
const referenceBytes = 3 << 20

// ErrAlike says that the references do not span a scale.
var ErrAlike = errors.New("the references are too alike to span a scale")

// Options say how to read text.
type Options struct {
	Language string // for cutting words, which only χ² and G² need
	Threads  int
}

// A Scale runs from 0 at one reference to 1 at another.
type Scale struct {
	options    Options
	references [2][]string
	models     [2]*Model
	entropies  axis
}

// An axis holds the distance from each reference to itself and to the other.
type axis struct{ own, other [2]float64 }

func (a axis) span(i int) float64 { return a.other[i] - a.own[i] }

// coefficient is equations 2 to 4 of the paper.
func (a axis) coefficient(distances [2]float64) float64 {
	var w [2]float64
	for i, distance := range distances {
		if a.span(i) > 0 {
			w[i] = max(0, distance-a.own[i]) / a.span(i)
		}
	}
	if w[0]+w[1] == 0 {
		return 0.5
	}
	return w[0] / (w[0] + w[1])
}

// centred is what coefficient comes to when each text's distances have their mean taken off.
func (a axis) centred(distances [2]float64) float64 {
	first := a.own[0] - a.other[1]
	return min(max((distances[0]-distances[1]-first)/(a.span(0)+a.span(1)), 0), 1)
}

// NewScale learns two references, neither of which may be empty.
func NewScale(ctx context.Context, references [2][]string, o Options) (*Scale, error) {
	s := &Scale{options: o}
	for i, lines := range references {
		s.references[i] = sample(lines, referenceBytes)
	}
	if err := s.learn(ctx); err != nil {
		return nil, err
	}
	for i, lines := range s.references {
		costs, err := s.Costs(ctx, lines)
		if err != nil {
			return nil, err
		}
		entropies := Sum(costs).Entropies()
		s.entropies.own[i], s.entropies.other[1-i] = entropies[i], entropies[1-i]
	}
	if s.entropies.span(0)+s.entropies.span(1) <= 0 {
		return nil, ErrAlike
	}
	return s, nil
}

func (s *Scale) learn(ctx context.Context) error {
	return parallel.For(ctx, s.options.Threads, len(s.models), func(_, i int) (err error) {
		s.models[i], err = Learn(ctx, s.references[i])
		return err
	})
}

// A Cost is what the two references' models need to encode some text.
type Cost struct {
	Bits       [2]float64
	Characters int
}

// Costs returns the cost of each line.
func (s *Scale) Costs(ctx context.Context, lines []string) ([]Cost, error) {
	const chunkLines = 256
	costs := make([]Cost, len(lines))
	return costs, parallel.Chunks(ctx, s.options.Threads, len(lines), chunkLines, func(_, start, end int) error {
		for i := start; i < end; i++ {
			line := characters(lines[i])
			costs[i] = Cost{[2]float64{s.models[0].bits(line), s.models[1].bits(line)}, len(line) + 1}
		}
		return nil
	})
}

func (c *Cost) add(other Cost) {
	c.Bits[0] += other.Bits[0]
	c.Bits[1] += other.Bits[1]
	c.Characters += other.Characters
}

// Sum returns the cost of several lines together.
func Sum(costs []Cost) (sum Cost) {
	for _, cost := range costs {
		sum.add(cost)
	}
	return sum
}

// sumOf returns the cost of the lines of a subset.
func sumOf(costs []Cost, subset []int) (sum Cost) {
	for _, line := range subset {
		sum.add(costs[line])
	}
	return sum
}

// Entropies returns the cross-entropy under each model, in bits a character.
func (c Cost) Entropies() [2]float64 {
	n := float64(max(1, c.Characters))
	return [2]float64{c.Bits[0] / n, c.Bits[1] / n}
}

// Coefficient returns the place on the scale of a text that has the given cost.
func (s *Scale) Coefficient(c Cost) float64 {
	if s.Centred() {
		return s.entropies.centred(c.Entropies())
	}
	return s.Uncentred(c)
}

// Uncentred is Coefficient by the paper's formula on any scale.
func (s *Scale) Uncentred(c Cost) float64 { return s.entropies.coefficient(c.Entropies()) }

// Centred reports whether the scale is too lopsided for the paper's formula: one model tells
// the references apart less than half as well as the other.
func (s *Scale) Centred() bool {
	a, b := s.entropies.span(0), s.entropies.span(1)
	return 2*min(a, b) < max(a, b)
}

// Bins is the number of equal parts into which a histogram cuts the scale.
const Bins = 20

// Homogeneity is how the coefficients of a corpus's subsets are spread.
type Homogeneity struct {
	Subsets   int       `json:"subsets"`
	Mean      float64   `json:"mean"`
	Deviation float64   `json:"deviation"`
	Histogram [Bins]int `json:"histogram"`
}

// Homogeneity describes one or more subsets, each a list of indexes into costs.
func (s *Scale) Homogeneity(costs []Cost, subsets [][]int) Homogeneity {
	h := Homogeneity{Subsets: len(subsets)}
	var sum, squares float64
	for _, subset := range subsets {
		x := s.Coefficient(sumOf(costs, subset))
		h.Histogram[min(int(x*Bins), Bins-1)]++
		sum, squares = sum+x, squares+float64(x*x)
	}
	n := float64(len(subsets))
	h.Mean = sum / n
	h.Deviation = math.Sqrt(max(0, squares/n-float64(h.Mean*h.Mean)))
	return h
}

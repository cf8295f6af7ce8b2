package decoder

import "github.com/precedent-mt/precedent/internal/numeric"

// futureCosts holds the best estimate for each stretch of words that can be left
// uncovered: the short ones inside a coverage window, and those that run to the
// end of the sentence.
type futureCosts struct {
	length, width int
	inner         []float32 // at start*width + length
	tails         []float32
}

func (f *futureCosts) fill(spans []span, p *Problem, width int) {
	length := p.length
	f.length, f.width = length, width
	f.inner, f.tails = numeric.Zeroed(f.inner, (length+1)*width), numeric.Zeroed(f.tails, length+1)
	cheapest := func(start, end int) float32 {
		cost := impossible
		for split := start + 1; split <= min(end, start+p.longest); split++ {
			if s := &spans[p.spanIndex(start, split)]; s.count > 0 {
				cost = higher(cost, s.estimate+f.of(split, end))
			}
		}
		return cost
	}
	for start := length - 1; start >= 0; start-- {
		f.tails[start] = cheapest(start, length)
		for end := start + 1; end < min(length, start+width); end++ {
			f.inner[start*width+end-start] = cheapest(start, end)
		}
	}
}

func (f *futureCosts) of(start, end int) float32 {
	if end == f.length {
		return f.tails[start]
	}
	return f.inner[start*f.width+end-start]
}

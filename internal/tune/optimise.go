package tune

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

const (
	// steps is the length of one climb. Sharpness rises during the first half.
	steps = 32
	// Candidates count in proportion to exp(sharpness × score). It rises from the
	// first value to the second, so that the climb starts on a smooth surface and
	// ends on one close to the BLEU of the best candidates alone.
	firstSharpness = 1.0
	lastSharpness  = 3.0
	// Steps are taken by resilient propagation (Riedmiller and Braun 1993), which
	// looks only at the signs of the gradient and so needs no scaling of features.
	firstStep, longestStep = 0.03, 0.2
	speedUp, slowDown      = 1.25, 0.5
	// negligible is how far below the best a candidate's log weight may lie and count.
	negligible = 7
	// chunk is the number of sentences in one task.
	chunk = 32
)

// optimise climbs from the weights given, and returns new ones.
func (p *pool) optimise(ctx context.Context, from, prior []float32, o Options) ([]float32, error) {
	weights := slices.Clone(from)
	sizes, last := slices.Repeat([]float32{firstStep}, p.size), make([]float64, p.size)
	for step := range steps {
		sharpness := min(lastSharpness, firstSharpness+(lastSharpness-firstSharpness)*float64(2*step)/steps)
		gradient, err := p.gradient(ctx, weights, float32(sharpness), o.Threads)
		if err != nil {
			return nil, err
		}
		for i, slope := range gradient {
			if slope == 0 {
				continue // no candidate differs from another in this feature
			}
			slope -= float64(o.Prior / float64(len(p.lists)) * float64(weights[i]-prior[i]))
			if slope*last[i] < 0 {
				sizes[i], last[i] = sizes[i]*slowDown, 0
				continue
			}
			if last[i] != 0 {
				sizes[i] = min(sizes[i]*speedUp, longestStep)
			}
			if last[i] = slope; slope > 0 {
				weights[i] += sizes[i]
			} else {
				weights[i] -= sizes[i]
			}
		}
	}
	return weights, nil
}

// gradient returns the derivative of the log of the expected BLEU by each weight.
func (p *pool) gradient(ctx context.Context, weights []float32, sharpness float32, threads int) ([]float64, error) {
	chunks := (len(p.lists) + chunk - 1) / chunk
	shares, sums := make([][]share, len(p.lists)), make([]statistics, chunks)
	err := parallel.Chunks(ctx, threads, len(p.lists), chunk, func(_, start, end int) error {
		var scores []float32
		for i := start; i < end; i++ {
			shares[i], scores = p.lists[i].posterior(weights, sharpness, scores)
			p.lists[i].expect(shares[i], &sums[start/chunk])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	worth := worthOfStatistics(sums)
	parts := make([][]float32, chunks)
	err = parallel.Chunks(ctx, threads, len(p.lists), chunk, func(_, start, end int) error {
		parts[start/chunk] = make([]float32, p.size)
		for i := start; i < end; i++ {
			p.lists[i].addSlopes(shares[i], &worth, parts[start/chunk])
		}
		return nil
	})
	gradient := make([]float64, p.size)
	for _, part := range parts {
		for i, slope := range part {
			gradient[i] += float64(slope * sharpness)
		}
	}
	return gradient, err
}

// A share is a candidate's probability within its list.
type share struct {
	candidate   int32
	probability float32
}

func (l *list) posterior(weights []float32, sharpness float32, scores []float32) (shares []share, scratch []float32) {
	if len(l.stats) == 0 {
		return nil, scores
	}
	scores = scores[:0]
	for i := range l.stats {
		scores = append(scores, sharpness*numeric.Dot(weights, l.features[i*len(weights):]))
	}
	top, total := slices.Max(scores), float32(0)
	for i, score := range scores {
		if score > top-negligible {
			shares = append(shares, share{int32(i), float32(numeric.Exp(float64(score - top)))})
			total += shares[len(shares)-1].probability
		}
	}
	for i := range shares {
		shares[i].probability /= total
	}
	return shares, scores
}

func (l *list) expect(shares []share, sum *statistics) {
	for _, s := range shares {
		for k, value := range &l.stats[s.candidate] {
			sum[k] += float32(s.probability * value)
		}
	}
}

// addSlopes adds the covariance of each feature with the candidates' worth.
func (l *list) addSlopes(shares []share, worth *statistics, slopes []float32) {
	var mean statistics
	l.expect(shares, &mean)
	for _, s := range shares {
		var gain float32
		for k, value := range &l.stats[s.candidate] {
			gain += float32(worth[k] * (value - mean[k]))
		}
		gain *= s.probability
		for i, value := range l.features[int(s.candidate)*len(slopes):][:len(slopes)] {
			slopes[i] += float32(gain * value)
		}
	}
}

// worthOfStatistics returns the derivative of log BLEU by each statistic, at their sum.
func worthOfStatistics(parts []statistics) (worth statistics) {
	var sum [len(statistics{})]float64
	for _, part := range parts {
		for k, value := range part {
			sum[k] += float64(value)
		}
	}
	for n := range orders {
		worth[n], worth[orders+n] = float32(1/(orders*(sum[n]+1))), float32(-1/(orders*(sum[orders+n]+1)))
	}
	// The brevity penalty sets in over about a hundredth of the length, not at once:
	// other text will not have exactly the development set's ratio.
	const onset = 0.005
	length := sum[orders] + 1
	short := 1 / (1 + numeric.Exp((1-sum[reference]/length)/onset))
	worth[orders] += float32(short * sum[reference] / (length * length))
	worth[reference] = float32(-short / length)
	return worth
}

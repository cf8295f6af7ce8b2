package learn

import (
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Ranking is a list of candidates, of which some are right.
type Ranking struct {
	Features [][]float32 // by candidate; any beyond the number of weights are passed over
	Right    []int       // at least one
}

const (
	// Newton's method needs about eight steps; the bound is for features that separate all.
	mostNewtonSteps = 50
	// settled is the gain in log likelihood, per ranking, below which a step is not worth taking.
	settled = 1e-6
	// Candidates less likely than this are left out of the curvature, which then costs a
	// fraction. The gradient has them all, so the optimum is the same.
	slightShare = 1e-3
)

// MaxEnt returns the weights of a maximum-entropy model (Berger, Della Pietra and Della Pietra
// 1996): those under which the right candidates are likeliest, each ranking sharing one unit
// among its own. A Gaussian prior of the given precision, above 0, holds them near their start.
//
// It uses Newton's method, so features need no scaling, and a step costs the square of their
// number for each candidate. That suits dozens of features, not thousands.
func MaxEnt(ctx context.Context, rankings []Ranking, start []float32, precision float64) ([]float32, error) {
	m := maxEnt{rankings, start, precision}
	weights := slices.Clone(start)
	loss := m.loss(weights)
	for range mostNewtonSteps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gradient, curvature := m.slopes(weights)
		next, lower := m.descend(weights, solve(curvature, gradient), loss)
		gain := loss - lower
		if weights, loss = next, lower; gain <= settled*float64(len(rankings)) {
			break
		}
	}
	return weights, nil
}

// LogShares appends the log probability of each candidate under a log-linear model.
func LogShares(shares []float64, features [][]float32, weights []float32) []float64 {
	first, top := len(shares), math.Inf(-1)
	for _, candidate := range features {
		score := float64(numeric.Dot(weights, candidate))
		shares, top = append(shares, score), max(top, score)
	}
	total := 0.0
	for _, score := range shares[first:] {
		total += numeric.Exp(score - top)
	}
	normaliser := top + numeric.Log(total)
	for i := first; i < len(shares); i++ {
		shares[i] -= normaliser
	}
	return shares
}

type maxEnt struct {
	rankings  []Ranking
	prior     []float32
	precision float64
}

// loss is minus the log posterior.
func (m *maxEnt) loss(weights []float32) (loss float64) {
	for i, weight := range weights {
		off := float64(weight - m.prior[i])
		loss += float64(m.precision / 2 * off * off)
	}
	var shares []float64
	for _, r := range m.rankings {
		shares = LogShares(shares[:0], r.Features, weights)
		for _, right := range r.Right {
			loss -= shares[right] / float64(len(r.Right))
		}
	}
	return loss
}

// slopes returns the loss's gradient, and the lower triangle of its second derivatives.
func (m *maxEnt) slopes(weights []float32) (gradient []float64, curvature [][]float64) {
	n := len(weights)
	gradient, curvature = make([]float64, n), make([][]float64, n)
	for i := range n {
		gradient[i], curvature[i] = m.precision*float64(weights[i]-m.prior[i]), make([]float64, i+1)
		curvature[i][i] = m.precision
	}
	var shares []float64
	mean, off := make([]float64, n), make([]float64, n)
	for _, r := range m.rankings {
		shares = LogShares(shares[:0], r.Features, weights)
		clear(mean)
		for c, candidate := range r.Features {
			shares[c] = numeric.Exp(shares[c])
			addScaled(mean, shares[c], candidate)
		}
		addScaled(gradient, 1, mean)
		for _, right := range r.Right {
			addScaled(gradient, -1/float64(len(r.Right)), r.Features[right])
		}
		for c, candidate := range r.Features {
			for i := 0; i < n && shares[c] >= slightShare; i++ {
				off[i] = float64(candidate[i]) - mean[i]
				addScaled(curvature[i], shares[c]*off[i], off)
			}
		}
	}
	return gradient, curvature
}

func addScaled[T float32 | float64](sum []float64, scale float64, values []T) {
	for i, value := range values[:len(sum)] {
		sum[i] += float64(scale * float64(value))
	}
}

// descend goes against a direction, halving the step until the loss falls, if it ever does.
func (m *maxEnt) descend(weights []float32, direction []float64, loss float64) ([]float32, float64) {
	const shortest = 1.0 / (1 << 20)
	next := make([]float32, len(weights))
	for step := 1.0; step >= shortest; step /= 2 {
		for i := range next {
			next[i] = weights[i] - float32(step*direction[i])
		}
		if lower := m.loss(next); lower < loss {
			return next, lower
		}
	}
	return weights, loss
}

// solve returns x such that a·x = b, by Cholesky's method, given the lower triangle of a
// positive definite a. It overwrites both. A library's vector code would round differently
// from one processor to the next.
func solve(a [][]float64, b []float64) []float64 {
	less := func(value float64, x, y []float64) float64 {
		for k := range x {
			value -= float64(x[k] * y[k])
		}
		return value
	}
	for i, row := range a {
		for j := range i {
			row[j] = less(row[j], row[:j], a[j]) / a[j][j]
		}
		row[i] = math.Sqrt(less(row[i], row[:i], row))
		b[i] = less(b[i], row[:i], b) / row[i]
	}
	for i, row := range slices.Backward(a) {
		b[i] /= row[i]
		addScaled(b[:i], -b[i], row)
	}
	return b
}

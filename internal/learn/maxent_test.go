package learn

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// randomRankings draws the right candidates from a model with the given weights. The features
// have very different scales.
func randomRankings(random *rand.Rand, n int, weights []float32) []Ranking {
	rankings := make([]Ranking, n)
	for i := range rankings {
		r := &rankings[i]
		for range 1 + random.IntN(8) {
			r.Features = append(r.Features, []float32{float32(random.NormFloat64()), float32(10 * random.NormFloat64()), float32(random.IntN(2)), 1})
		}
		shares := LogShares(nil, r.Features, weights)
		for range 1 + random.IntN(2) {
			right := 0
			for left := random.Float64() - math.Exp(shares[0]); left > 0 && right+1 < len(shares); left -= math.Exp(shares[right]) {
				right++
			}
			r.Right = append(r.Right, right)
		}
	}
	return rankings
}

// naiveMaxEnt is plain gradient descent in small steps.
func naiveMaxEnt(rankings []Ranking, start []float32, precision float64) []float64 {
	weights := make([]float64, len(start))
	for range 4000 {
		gradient := make([]float64, len(start))
		for _, r := range rankings {
			odds, total := make([]float64, len(r.Features)), 0.0
			for c, candidate := range r.Features {
				for i, weight := range weights {
					odds[c] += weight * float64(candidate[i])
				}
				odds[c] = math.Exp(odds[c])
				total += odds[c]
			}
			for i := range gradient {
				for c, candidate := range r.Features {
					gradient[i] += odds[c] / total * float64(candidate[i])
				}
				for _, right := range r.Right {
					gradient[i] -= float64(r.Features[right][i]) / float64(len(r.Right))
				}
			}
		}
		for i := range weights {
			weights[i] -= 0.0008 * (gradient[i] + precision*(weights[i]-float64(start[i])))
		}
	}
	return weights
}

func TestMaxEntAgreesWithGradientDescent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5 {
		rankings, start := randomRankings(random, 20, []float32{1, -0.1, 2, 0}), []float32{-3, 2, 0, 1}
		got, err := MaxEnt(t.Context(), rankings, start, 2)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range naiveMaxEnt(rankings, start, 2) {
			if math.Abs(float64(got[i])-want) > 0.01 {
				t.Errorf("weight %d is %v, want %v", i, got[i], want)
			}
		}
	}
}

func TestMaxEntRecoversTheModel(t *testing.T) {
	want := []float32{1, -0.1, 2}
	got, _ := MaxEnt(t.Context(), randomRankings(rand.New(rand.NewPCG(3, 4)), 5000, want), make([]float32, 3), 0.1)
	for i := range want {
		if math.Abs(float64(got[i]/want[i]-1)) > 0.1 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestMaxEntWithNothingToLearnOrNoTime(t *testing.T) {
	if got, err := MaxEnt(t.Context(), nil, []float32{3}, 1); err != nil || got[0] != 3 {
		t.Errorf("with no rankings: %v, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := MaxEnt(ctx, nil, []float32{3}, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

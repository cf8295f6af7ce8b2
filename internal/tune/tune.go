// Package tune sets the weights of a linear model so that its best candidates score
// the highest BLEU on a development set.
//
// Each round decodes the set, adds the n-best lists to a pool, and climbs the BLEU
// of the pool's expected statistics (Rosti et al. 2011) under a prior that holds the
// weights near their start. Unlike the error surface that minimum error rate training
// walks, that objective is smooth, so no random restarts are needed and a run repeats
// exactly. A round costs one decoding, and some dozens of passes over the pool.
package tune

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
)

// A Candidate is one translation of a development sentence.
type Candidate struct {
	Features []float32
	Stats    metric.BLEUStats
}

// A Decoder translates the development set with the given weights. It calls add for
// each sentence, from any goroutine, with its candidates, the best first. They need
// not last beyond that call.
type Decoder func(weights []float32, add func(sentence int, candidates []Candidate)) error

// Options bound the work.
type Options struct {
	Sentences int
	Rounds    int // the most times that weights are changed
	Threads   int
	// Prior is how firmly the weights are held, in sentences' worth of evidence.
	Prior float64
}

// A Result holds the best weights tried, which may be the first.
type Result struct {
	Weights       []float32
	Before, After float64 // BLEU
}

// patience is how many rounds in a row may gain less than leastGain, in BLEU.
const (
	patience  = 2
	leastGain = 0.05
)

// Tune returns weights that do at least as well as those it starts from.
func Tune(ctx context.Context, start []float32, decode Decoder, o Options) (Result, error) {
	pool := newPool(o.Sentences, len(start))
	weights := slices.Clone(start)
	var result Result
	for round, idle := 0, 0; ; round++ {
		firsts := make([]metric.BLEUStats, o.Sentences)
		err := decode(weights, func(sentence int, candidates []Candidate) {
			if len(candidates) > 0 {
				firsts[sentence] = candidates[0].Stats
				pool.add(sentence, candidates)
			}
		})
		if err != nil {
			return Result{}, err
		}
		var sum metric.BLEUStats
		for _, stats := range firsts {
			sum.Add(stats)
		}
		score := sum.Score()
		if idle++; round == 0 || score >= result.After+leastGain {
			idle = 0
		}
		if round == 0 {
			result.Before = score
		}
		// Later weights stand on a larger pool, so they win a tie.
		if score >= result.After {
			result.Weights, result.After = weights, score
		}
		if round == o.Rounds || idle == patience {
			return result, nil
		}
		if weights, err = pool.optimise(ctx, weights, start, o); err != nil {
			return Result{}, err
		}
	}
}

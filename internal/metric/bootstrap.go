package metric

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
)

const (
	// resamples is how many test sets are drawn, as in Koehn (2003, appendix A).
	resamples = 1000
	// tail is how many scores are dropped at each end to leave 95% of them.
	tail = resamples / 40
	// resamplingSeed is arbitrary. It is fixed so that results repeat.
	resamplingSeed = 2003
)

// A Bootstrap holds a system's statistics on test sets drawn with replacement from
// its own. The draws depend only on the number of sentences, so the bootstraps of two
// systems on one test set are paired.
type Bootstrap struct {
	whole *Stats
	draws []Stats
}

// NewBootstrap resamples the sentences, in time linear in their number.
func NewBootstrap(ctx context.Context, sentences []Stats, threads int) (*Bootstrap, error) {
	b := &Bootstrap{whole: Sum(sentences), draws: make([]Stats, resamples)}
	err := parallel.For(ctx, threads, resamples, func(_, draw int) error {
		random := rand.New(rand.NewPCG(resamplingSeed, uint64(draw)))
		var sum Stats
		for range sentences {
			sum.Add(&sentences[random.IntN(len(sentences))])
		}
		b.draws[draw] = sum
		return nil
	})
	if err != nil {
		return nil, err
	}
	return b, nil
}

// Score returns a metric on the test set itself.
func (b *Bootstrap) Score(m Metric) float64 { return b.whole.Score(m) }

// Interval returns the 95% confidence interval of a metric.
func (b *Bootstrap) Interval(m Metric) (low, high float64) {
	scores := make([]float64, len(b.draws))
	for i := range b.draws {
		scores[i] = b.draws[i].Score(m)
	}
	slices.Sort(scores)
	return scores[tail], scores[len(scores)-1-tail]
}

// Against is the paired bootstrap test. It returns the share of draws on which b
// scores higher than the baseline, and the p-value of the two being equally good.
//
// The p-value is two-sided, since nobody said beforehand which system would lead, and
// counts one draw against the leader, since a finite sample cannot show a p of 0.
func (b *Bootstrap) Against(baseline *Bootstrap, m Metric) (higher, p float64) {
	above, below := 0, 0
	for i := range b.draws {
		switch ours, theirs := b.draws[i].Score(m), baseline.draws[i].Score(m); {
		case ours > theirs:
			above++
		case ours < theirs:
			below++
		}
	}
	against := resamples - max(above, below)
	return float64(above) / resamples, min(1, 2*float64(against+1)/(resamples+1))
}

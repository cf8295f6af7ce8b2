package tune

import (
	"math"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// statistics are a candidate's n-gram matches, its n-gram totals, and the length of
// its reference.
type statistics [reference + 1]float32

const (
	orders    = 4          // of BLEU; the totals begin here
	reference = 2 * orders // the place of the reference's length
)

// A pool holds every distinct candidate seen so far.
type pool struct {
	size  int // features per candidate
	lists []list
}

// A list holds the candidates of one sentence.
type list struct {
	features []float32 // less those of the first candidate, which keeps the numbers small
	first    []float32
	stats    []statistics
	seen     map[uint64]struct{}
}

func newPool(sentences, size int) *pool { return &pool{size: size, lists: make([]list, sentences)} }

// add may be called for different sentences at once.
func (p *pool) add(sentence int, candidates []Candidate) {
	l := &p.lists[sentence]
	if l.seen == nil {
		l.seen, l.first = map[uint64]struct{}{}, append(l.first, candidates[0].Features...)
	}
	for _, c := range candidates {
		var hash uint64
		for _, value := range c.Features {
			hash = numeric.Mix(hash, uint64(math.Float32bits(value)))
		}
		if _, ok := l.seen[hash]; ok {
			continue
		}
		l.seen[hash] = struct{}{}
		for i, value := range c.Features {
			l.features = append(l.features, value-l.first[i])
		}
		stats := statistics{reference: float32(c.Stats.Reference)}
		for n := range orders {
			stats[n], stats[orders+n] = float32(c.Stats.Matches[n]), float32(c.Stats.Totals[n])
		}
		l.stats = append(l.stats, stats)
	}
}

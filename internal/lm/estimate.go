package lm

import (
	"cmp"
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// Options control Estimate. The zero value gives a full 5-gram model.
type Options struct {
	// Order is the length of the longest n-grams, from 1 to MaxOrder; 0 means MaxOrder.
	Order int
	// Threads limits the cores used; 0 means all. It never changes the result.
	Threads int
	// PruneFrom, if 2 or more, drops the n-grams of at least that many words that
	// occur only once. Their probability goes to the shorter n-grams.
	PruneFrom int
	// KeepIfRepetitive waives pruning for a text that repeats itself, such as software
	// messages, where a long n-gram seen once is likely to be needed again.
	KeepIfRepetitive bool
}

// chunkSize is the number of n-grams in a unit of parallel work: a millisecond's worth.
const chunkSize = 1 << 16

// Estimate builds a model of sentences, which come without Begin and End and
// whose ids are below words.
func Estimate(ctx context.Context, sentences [][]uint32, words int, o Options) (*NGrams, error) {
	order := cmp.Or(o.Order, MaxOrder)
	if order < 1 || order > MaxOrder {
		return nil, fmt.Errorf("language model: the order is %d, and must be from 1 to %d", order, MaxOrder)
	}
	if o.PruneFrom < 0 || o.PruneFrom == 1 {
		return nil, fmt.Errorf("language model: pruning starts at order %d, and must start at 2 or above", o.PruneFrom)
	}
	counter, err := newCounter(sentences, max(words, ReservedWords))
	if err != nil {
		return nil, fmt.Errorf("language model: %w", err)
	}

	e := estimator{options: o, counts: [][]uint32{counter.frequencies}}
	e.addUnigrams(counter.frequencies)
	for range order - 1 {
		grams, counts, err := counter.nextOrder(ctx, o.Threads)
		if err != nil {
			return nil, err
		}
		e.levels, e.counts = append(e.levels, grams), append(e.counts, counts)
	}
	if err := e.smooth(ctx); err != nil {
		return nil, err
	}
	e.prune()
	return &NGrams{levels: e.levels, known: e.known}, nil
}

// An estimator turns counts into probabilities.
type estimator struct {
	NGrams
	options Options
	counts  [][]uint32 // occurrences, in step with levels
}

func (e *estimator) addUnigrams(frequencies []uint32) {
	unigrams := make([]gram, len(frequencies))
	e.known = make([]bool, len(frequencies))
	for word, frequency := range frequencies {
		unigrams[word].first = uint32(word)
		e.known[word] = frequency > 0 || word < ReservedWords
	}
	e.levels = [][]gram{unigrams}
}

// repetitiveBelow is the discount of the longest singletons, and so roughly the chance
// that one never comes again, below which pruning them costs BLEU on development text.
const repetitiveBelow = 0.9

// smooth fills in all probabilities and back-off weights. Each level leans on
// the one below, so they hold plain probabilities until all are done.
func (e *estimator) smooth(ctx context.Context) error {
	threads := e.options.Threads
	adjusted, discounts := make([][]uint32, e.Order()), make([]discounts, e.Order())
	err := parallel.For(ctx, threads, e.Order(), func(_, k int) error {
		adjusted[k] = e.adjustedCounts(k)
		discounts[k] = newDiscounts(adjusted[k])
		return nil
	})
	if err != nil {
		return err
	}
	if e.options.KeepIfRepetitive && discounts[e.Order()-1].of(1) < repetitiveBelow {
		e.options.PruneFrom = 0
	}
	e.smoothUnigrams(adjusted[0], &discounts[0])
	for k := 1; k < e.Order(); k++ {
		if err := e.smoothLevel(ctx, k, adjusted[k], &discounts[k]); err != nil {
			return err
		}
	}
	for _, grams := range e.levels {
		if err := takeLogarithms(ctx, threads, grams); err != nil {
			return err
		}
	}
	e.levels[0][Begin].probability = impossible
	return nil
}

func (e *estimator) smoothLevel(ctx context.Context, k int, adjusted []uint32, d *discounts) error {
	grams := e.levels[k]
	return parallel.Chunks(ctx, e.options.Threads, len(grams), chunkSize, func(_, start, end int) error {
		// A context belongs to the chunk in which it starts.
		for start > 0 && start < end && grams[start].context == grams[start-1].context {
			start++
		}
		for start < end {
			start = e.smoothContext(k, start, adjusted, d)
		}
		return nil
	})
}

func takeLogarithms(ctx context.Context, threads int, grams []gram) error {
	return parallel.Chunks(ctx, threads, len(grams), chunkSize, func(_, start, end int) error {
		for i := start; i < end; i++ {
			grams[i].probability = float32(numeric.Log(float64(min(grams[i].probability, 1))))
		}
		return nil
	})
}

// adjustedCounts returns, for each n-gram of level k, the number of different
// words seen before it. Where there can be none, it is the plain count.
func (e *estimator) adjustedCounts(k int) []uint32 {
	adjusted := e.counts[k]
	if k+1 < e.Order() {
		adjusted = make([]uint32, len(adjusted))
		for i := range e.levels[k+1] {
			adjusted[e.levels[k+1][i].suffix]++
		}
		for i, count := range adjusted {
			if count == 0 {
				adjusted[i] = e.counts[k][i]
			}
		}
	}
	if k == 0 {
		adjusted[Begin] = 0 // it is never predicted
	}
	return adjusted
}

// smoothUnigrams interpolates with the uniform distribution over the known words.
func (e *estimator) smoothUnigrams(adjusted []uint32, d *discounts) {
	var total, spared float64
	for _, count := range adjusted {
		total += float64(count)
		spared += d.of(count)
	}
	if total == 0 {
		total, spared = 1, 1
	}
	uniform := spared / float64(e.sizes()[0]-1)
	for word, count := range adjusted {
		e.levels[0][word].probability = float32((float64(count) - d.of(count) + uniform) / total)
	}
}

// smoothContext smooths the run of n-grams that share the context of n-gram
// start of level k, and returns where it ends.
func (e *estimator) smoothContext(k, start int, adjusted []uint32, d *discounts) (end int) {
	grams, below := e.levels[k], e.levels[k-1]
	context := grams[start].context
	var total, spared float64
	for end = start; end < len(grams) && grams[end].context == context; end++ {
		total += float64(adjusted[end])
		if e.pruned(k, end) {
			spared += float64(adjusted[end])
		} else {
			spared += d.of(adjusted[end])
		}
	}
	for i := start; i < end; i++ {
		// The conversion keeps the product from being fused with the sum.
		shorter := float64(spared * float64(below[grams[i].suffix].probability))
		grams[i].probability = float32((float64(adjusted[i]) - d.of(adjusted[i]) + shorter) / total)
	}
	below[context].backoff = float32(numeric.Log(spared / total))
	return end
}

func (e *estimator) pruned(k, i int) bool {
	return e.options.PruneFrom > 0 && k+1 >= e.options.PruneFrom && e.counts[k][i] == 1
}

// prune removes the pruned n-grams. No survivor loses its context or suffix,
// since those occur at least as often as it does.
func (e *estimator) prune() {
	if e.options.PruneFrom == 0 {
		return
	}
	var movedTo []uint32 // for the level below, if that was pruned
	for k := e.options.PruneFrom - 1; k < e.Order(); k++ {
		var kept []gram
		moves := make([]uint32, len(e.levels[k]))
		for i, g := range e.levels[k] {
			if e.pruned(k, i) {
				continue
			}
			if movedTo != nil {
				g.suffix, g.context = movedTo[g.suffix], movedTo[g.context]
			}
			moves[i] = uint32(len(kept))
			kept = append(kept, g)
		}
		e.levels[k], movedTo = kept, moves
	}
}

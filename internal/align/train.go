package align

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// chunkPairs is how many pairs a thread takes at a time.
const chunkPairs = 128

// Train learns a model from the pairs and returns it with the links of each.
func Train(ctx context.Context, pairs []Pair, source, target *vocab.Vocabulary, o Options) (*Model, [][]Link, error) {
	sizes := [2]int{source.Len(), target.Len()}
	if err := checkWords(pairs, sizes); err != nil {
		return nil, nil, err
	}
	if o.Model != HMM {
		return trainDirections(ctx, pairs, sizes, o)
	}
	schedule := slices.Concat(slices.Repeat([]Kind{IBM1}, warmPasses), slices.Repeat([]Kind{HMM}, mainPasses))
	if len(pairs) > largeCorpus {
		schedule = schedule[1 : len(schedule)-1]
	}
	done := 0
	advance := func() {
		if done++; o.Progress != nil {
			o.Progress(done, len(schedule)+2)
		}
	}
	t, err := newTrainer(ctx, pairs, [2]*vocab.Vocabulary{source, target}, parallel.Threads(o.Threads))
	if err != nil {
		return nil, nil, err
	}
	t.spread = o.Spread
	advance()
	for _, kind := range schedule {
		if err := t.iterate(ctx, kind); err != nil {
			return nil, nil, err
		}
		advance()
	}
	links, err := t.links(ctx, o)
	if err != nil {
		return nil, nil, err
	}
	model, err := newModel(ctx, pairs, links, t.languages, o)
	if err != nil {
		return nil, nil, err
	}
	advance()
	return model, links, nil
}

// checkWords requires the ids of the pairs that will be learned from to lie between 0
// and the sizes of the vocabularies.
func checkWords(pairs []Pair, sizes [2]int) error {
	for i, p := range pairs {
		for side, words := range p.sides() {
			for _, word := range words {
				if (word == 0 || word >= uint32(sizes[side])) && p.usable() {
					return fmt.Errorf("pair %d has word id %d, which is reserved or not in the vocabulary", i+1, word)
				}
			}
		}
	}
	return nil
}

// A trainer runs expectation maximisation on both directions at once.
type trainer struct {
	pairs     []Pair
	languages [2]*language
	table     *table
	workers   []*worker
	spread    Spreader // may be nil
}

func newTrainer(ctx context.Context, pairs []Pair, words [2]*vocab.Vocabulary, threads int) (*trainer, error) {
	t := &trainer{pairs: pairs, workers: make([]*worker, min(threads, len(pairs)/chunkPairs+1))}
	err := parallel.For(ctx, threads, len(words), func(_, side int) error {
		t.languages[side] = newLanguage(pairs, side, words[side])
		return nil
	})
	if err != nil {
		return nil, err
	}
	if t.table, err = newTable(ctx, pairs, t.languages, len(t.workers)); err != nil {
		return nil, err
	}
	for i := range t.workers {
		t.workers[i] = newWorker(t.table)
	}
	return t, nil
}

// eachPair calls do for every pair that can be aligned, on all threads.
func (t *trainer) eachPair(ctx context.Context, do func(w *worker, pair int)) error {
	return parallel.Each(ctx, len(t.workers), len(t.pairs), chunkPairs, func(worker, i int) {
		if t.pairs[i].usable() {
			do(t.workers[worker], i)
		}
	})
}

// expect counts the links that the parameters lead one to expect.
func (t *trainer) expect(ctx context.Context, kind Kind) error {
	sampleEvery := t.languages[targetSide].tokens/jumpSample + 1
	if t.spread != nil {
		return t.expectElsewhere(ctx, pass{uint64(kind), uint64(sampleEvery)})
	}
	return t.eachPair(ctx, func(w *worker, pair int) {
		w.infer(pair, kind, pair%sampleEvery == 0)
		w.count(pair, kind)
	})
}

// iterate makes one pass over the corpus and updates the parameters.
func (t *trainer) iterate(ctx context.Context, kind Kind) error {
	err := t.expect(ctx, kind)
	if err != nil {
		return err
	}
	err = parallel.For(ctx, len(t.workers), len(t.languages), func(_, side int) error {
		l := t.languages[side]
		var jumps jumpCounts
		linked := make([]uint64, len(l.frequency))
		for _, w := range t.workers {
			jumps.drain(&w.jumps[side])
			for word, count := range w.linked[side] {
				linked[word] += count
			}
			clear(w.linked[side])
		}
		l.jumps = jumps.estimate()
		l.estimate(linked)
		return nil
	})
	if err != nil {
		return err
	}
	return t.table.estimate(ctx, len(t.workers))
}

// links aligns the corpus.
func (t *trainer) links(ctx context.Context, o Options) ([][]Link, error) {
	links := make([][]Link, len(t.pairs))
	return links, t.eachPair(ctx, func(w *worker, pair int) {
		w.infer(pair, HMM, false)
		links[pair] = w.links(o.Heuristic)
	})
}

package ibm

import (
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// Options say how to train.
type Options struct {
	Threads  int                   // 0 for all cores; never changes a result
	Progress func(done, total int) // if not nil, called on the caller's goroutine after each pass
}

// Train learns Model 4, by way of the three below it.
func Train(ctx context.Context, pairs []Pair, o Options) (*Model4, error) {
	t, err := train(ctx, 4, pairs, o)
	if err != nil {
		return nil, err
	}
	return t.model4(), nil
}

// TrainModel learns the model with a number from 1 to 4, and returns it with the
// alignment of each pair.
func TrainModel(ctx context.Context, number int, pairs []Pair, o Options) (*Model, []Alignment, error) {
	if number < 1 || number > 4 {
		return nil, nil, fmt.Errorf("there is no IBM Model %d here, only 1 to 4", number)
	}
	t, err := train(ctx, number, pairs, o)
	if err != nil {
		return nil, nil, err
	}
	t.table.takeLogarithms()
	alignments := make([]Alignment, len(pairs))
	err = t.eachPair(ctx, func(w *worker, pair int) {
		w.align(pairs[pair], t.table.cellsOf(pair))
		alignments[pair] = w.alignment()
	})
	return t.model, alignments, err
}

// A pass counts alignments under one model, and estimates from them the same one or the next.
type pass struct{ counted, estimated uint32 }

// schedule returns the passes that lead to a model. The first counts for Models 3 and 4
// are taken under the model below, which has the parameters to search with.
func schedule(number int) []pass {
	var passes []pass
	for n := uint32(1); n <= uint32(number); n++ {
		if n > 2 {
			passes[len(passes)-1].estimated = n
		}
		for range [...]int{1: exactPasses, exactPasses, climbingPasses, climbingPasses}[n] {
			passes = append(passes, pass{n, n})
		}
	}
	return passes
}

// A trainer runs expectation maximisation.
type trainer struct {
	pairs   []Pair
	table   *table
	model   *Model
	workers []*worker // after a pass, the first has the counts of all

	alignment positionTable // Model 2's, not as logarithms; nil until its first pass is over
}

func train(ctx context.Context, number int, pairs []Pair, o Options) (*trainer, error) {
	t, err := newTrainer(ctx, pairs, o.Threads)
	if err != nil {
		return nil, err
	}
	if number == 4 {
		if err := t.learnClasses(ctx, o.Threads); err != nil {
			return nil, err
		}
	}
	passes := schedule(number)
	for done, p := range passes {
		if err := t.iterate(ctx, p); err != nil {
			return nil, err
		}
		if o.Progress != nil {
			o.Progress(done+1, len(passes))
		}
	}
	t.model.lexicon = newLexicon(t.table)
	return t, nil
}

func newTrainer(ctx context.Context, pairs []Pair, threads int) (*trainer, error) {
	table, err := newTable(ctx, pairs)
	if err != nil {
		return nil, err
	}
	t := &trainer{pairs: pairs, table: table, model: &Model{}}
	t.model.settings.Uniform = numeric.Log32(1 / float32(table.frenchWords))
	for range min(parallel.Threads(threads), len(pairs)/chunkPairs+1) {
		t.workers = append(t.workers, &worker{climber: climber{model: t.model}, counts: newCounts(table.englishWords), table: table})
	}
	return t, nil
}

func (t *trainer) learnClasses(ctx context.Context, threads int) error {
	return parallel.Do(ctx, threads, func() (err error) {
		t.model.englishClasses, err = learnClasses(ctx, t.pairs, func(p Pair) []uint32 { return p.English }, t.table.englishWords)
		return err
	}, func() (err error) {
		t.model.frenchClasses, err = learnClasses(ctx, t.pairs, func(p Pair) []uint32 { return p.French }, t.table.frenchWords)
		return err
	})
}

// eachPair calls do for every pair that can be aligned, on all threads.
func (t *trainer) eachPair(ctx context.Context, do func(w *worker, pair int)) error {
	return parallel.Each(ctx, len(t.workers), len(t.pairs), chunkPairs, func(worker, i int) {
		if t.pairs[i].usable() {
			do(t.workers[worker], i)
		}
	})
}

// iterate makes one pass over the corpus and updates the parameters.
func (t *trainer) iterate(ctx context.Context, p pass) error {
	t.model.settings.Number = p.counted
	clear(t.table.counts)
	for _, w := range t.workers {
		w.counts.clear()
	}
	expect := func(w *worker, pair int) { w.expect(t.pairs[pair], t.table.cellsOf(pair), t.alignment) }
	if p.estimated > 2 {
		t.table.takeLogarithms()
		expect = func(w *worker, pair int) { w.expectNearby(t.pairs[pair], t.table.cellsOf(pair)) }
	}
	if err := t.eachPair(ctx, expect); err != nil {
		return err
	}
	return t.maximise(ctx, p.estimated)
}

// maximise gathers the workers' counts, and estimates from them the model with a number.
func (t *trainer) maximise(ctx context.Context, number uint32) error {
	all := &t.workers[0].counts
	for _, w := range t.workers[1:] {
		all.add(&w.counts)
	}
	t.estimate(all, number)
	return t.table.estimate(ctx, len(t.workers))
}

// estimate sets all parameters of a model but its translations.
func (t *trainer) estimate(c *counts, number uint32) {
	m, s := t.model, &t.model.settings
	if number >= 2 {
		t.alignment = estimatePositions(c.alignment)
		m.alignment, s.Unlinked, s.Linked = t.alignment.logarithms(), numeric.Log32(emptyPosition), numeric.Log32(1-emptyPosition)
	}
	if number >= 3 {
		spurious, words := fromFixed(c.spurious)+1, fromFixed(c.words)+10 // as if one more word in ten had been seen
		p1 := min(0.5, spurious/(words-spurious))
		m.fertilities, s.Spurious, s.Alone = estimateFertilities(c.fertility), float32(numeric.Log(p1)), float32(numeric.Log(1-p1))
	}
	switch number {
	case 3:
		m.placement = estimatePositions(c.placement).logarithms()
	case 4:
		m.placement, m.distortion = nil, estimateDistortion(c.distortion)
	}
}

// model4 adds to the finished model what a decoder needs, from the counts of the last pass.
func (t *trainer) model4() *Model4 {
	m := &Model4{Model: t.model, infertile: infertileWords(t.workers[0].counts.fertility, t.model.fertilities)}
	m.invert(t.table)
	return m
}

package align

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	chunkPairs = 128 // pairs handed to a thread at a time
	// Jumps have few parameters, so they are counted on about this many words.
	jumpSample = 400_000
	// Smaller counts teach nothing, and skipping them saves most writes to the table.
	leastCount = 1e-3
)

// Train learns a model from the pairs and returns it with the links of each.
func Train(ctx context.Context, pairs []Pair, source, target *vocab.Vocabulary, o Options) (*Model, [][]Link, error) {
	schedule := slices.Concat(slices.Repeat([]Kind{Kind(warmKind)}, int(warmPasses)), slices.Repeat([]Kind{o.Model}, int(mainPasses)))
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
	model := newModel(pairs, links, t.languages, o)
	advance()
	return model, links, nil
}

// A trainer runs expectation maximisation on both directions at once.
type trainer struct {
	pairs     []Pair
	languages [2]*language
	table     *table
	workers   []*worker
}

// A worker is one thread's scratch space and its share of the small counts.
type worker struct {
	grid
	linked [2][]uint64 // by side and word, the expected number of links
	jumps  [2]jumpCounts
	links  []Link
}

func newTrainer(ctx context.Context, pairs []Pair, words [2]*vocab.Vocabulary, threads int) (*trainer, error) {
	t := &trainer{pairs: pairs, workers: make([]*worker, min(threads, len(pairs)/chunkPairs+1))}
	err := parallel.For(ctx, threads, len(words), func(_, side int) (err error) {
		t.languages[side], err = newLanguage(pairs, side, words[side])
		return err
	})
	if err != nil {
		return nil, err
	}
	for i := range t.workers {
		t.workers[i] = &worker{linked: [2][]uint64{make([]uint64, words[sourceSide].Len()), make([]uint64, words[targetSide].Len())}}
	}
	if t.table, err = newTable(ctx, pairs, t.languages[sourceSide], t.languages[targetSide], len(t.workers)); err != nil {
		return nil, err
	}
	for _, l := range t.languages {
		linked := make([]uint64, len(l.frequency))
		for word, n := range l.frequency {
			linked[word] = uint64(n) * fixedOne
		}
		l.estimate(linked)
	}
	return t, t.table.estimate(ctx, len(t.workers), true)
}

// iterate makes one pass over the corpus and updates the parameters.
func (t *trainer) iterate(ctx context.Context, kind Kind) error {
	sampleEvery := t.languages[targetSide].tokens/jumpSample + 1
	err := parallel.Chunks(ctx, len(t.workers), len(t.pairs), chunkPairs, func(worker, start, end int) error {
		w := t.workers[worker]
		for i := start; i < end; i++ {
			if t.pairs[i].usable() {
				t.infer(w, i, kind, i%sampleEvery == 0)
				t.count(w, i, kind)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for side, l := range t.languages {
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
	}
	return t.table.estimate(ctx, len(t.workers), false)
}

// infer leaves the posteriors of a pair in the worker's grid.
func (t *trainer) infer(w *worker, pair int, kind Kind, countJumps bool) {
	p := t.pairs[pair]
	w.reset(p)
	source, target := &w.lattices[sourceSide], &w.lattices[targetSide]
	cells := t.table.cells[t.table.starts[pair]:]
	for i, word := range p.Source {
		entries := t.table.rows[word].emission
		along, across, stride := source.emission[source.at(i, 0):][:len(p.Target)], target.emission[target.at(0, i):], target.stride
		for j, cell := range cells[i*len(along):][:len(along)] {
			along[j], across[j*stride] = entries[cell][sourceSide], entries[cell][targetSide]
		}
	}
	for side, words := range p.sides() {
		l, language := &w.lattices[side], t.languages[side]
		for i, word := range words {
			l.empty[i], l.class[i] = language.empty[word], language.class[word]
		}
		var counts *jumpCounts
		if countJumps {
			counts = &w.jumps[side]
		}
		l.infer(kind, language.jumps, counts)
	}
}

// count credits each link as far as both directions believe in it.
func (t *trainer) count(w *worker, pair int, kind Kind) {
	p := t.pairs[pair]
	source, target := &w.lattices[sourceSide], &w.lattices[targetSide]
	cells := t.table.cells[t.table.starts[pair]:]
	root := rootMain
	if kind != HMM {
		root = rootWarm
	}
	for i, word := range p.Source {
		counts := t.table.rows[word].counts
		across, stride := target.posterior[target.at(0, i):], target.stride
		for j, posterior := range source.posterior[source.at(i, 0):][:len(p.Target)] {
			if agreed := posterior * across[j*stride]; agreed > leastCount {
				if root > 0 {
					agreed = agreed*(1-root) + root*sqrt(agreed)
				}
				count := toFixed(agreed)
				atomic.AddUint64(&counts[cells[i*len(p.Target)+j]], count)
				w.linked[sourceSide][word] += count
				w.linked[targetSide][p.Target[j]] += count
			}
		}
	}
}

// links aligns the corpus.
func (t *trainer) links(ctx context.Context, o Options) ([][]Link, error) {
	links := make([][]Link, len(t.pairs))
	return links, parallel.Chunks(ctx, len(t.workers), len(t.pairs), chunkPairs, func(worker, start, end int) error {
		w := t.workers[worker]
		for i := start; i < end; i++ {
			if t.pairs[i].usable() {
				t.infer(w, i, o.Model, false)
				w.links = w.appendLinks(w.links[:0], o.Heuristic)
				links[i] = append(links[i], w.links...)
			}
		}
		return nil
	})
}

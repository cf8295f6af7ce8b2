package align

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// maxRow is the most entries that a cell can tell apart.
const maxRow = math.MaxUint16

// An occurrence is the place of a source word in the corpus.
type occurrence struct{ pair, position uint32 }

// newTable makes the rows, with the probabilities that Model 1 finds on its first
// pass. It works word by word rather than pair by pair, so each row is written by
// one thread, and plain arrays do the work of a hash table.
func newTable(ctx context.Context, pairs []Pair, languages [2]*language, threads int) (*table, error) {
	source, target := languages[sourceSide], languages[targetSide]
	t := &table{pairs: pairs, languages: languages, rows: make([]row, len(source.frequency)), starts: make([]int, len(pairs)+1)}
	occurrences, free := make([][]occurrence, len(t.rows)), make([]occurrence, source.tokens)
	for word, n := range source.frequency {
		occurrences[word], free = free[:0:n], free[n:]
	}
	for i, p := range pairs {
		t.starts[i+1] = t.starts[i]
		if p.usable() {
			t.starts[i+1] += len(p.Source) * len(p.Target)
			for position, word := range p.Source {
				occurrences[word] = append(occurrences[word], occurrence{uint32(i), uint32(position)})
			}
		}
	}
	t.cells = make([]uint16, t.starts[len(pairs)])
	builders := make([]*rowBuilder, threads)
	return t, parallel.For(ctx, threads, len(source.stemWords), func(worker, stem int) error {
		if builders[worker] == nil {
			n := len(target.frequency)
			builders[worker] = &rowBuilder{
				table: t, occurrences: occurrences,
				counts: make([]uint64, n), index: make([]uint16, n), byStem: make([]uint64, len(target.stemWords)),
			}
		}
		builders[worker].build(source.stemWords[stem])
		return nil
	})
}

// A rowBuilder is one thread's scratch space.
type rowBuilder struct {
	*table
	occurrences [][]occurrence // by source word

	counts     []uint64 // by target word
	index      []uint16 // by target word
	byStem     []uint64 // by target stem
	candidates []candidate
	ends       []int // where each source word's candidates end
	kept       []candidate
}

// A candidate is a target word that a source word has met.
type candidate struct {
	target   uint32
	similar  uint8
	count    uint64
	emission [2]float32
}

func (c candidate) strength() float32 { return max(c.emission[sourceSide], c.emission[targetSide]) }

// build makes the rows of the words of one stem.
func (b *rowBuilder) build(words []uint32) {
	b.candidates, b.ends = b.candidates[:0], append(b.ends[:0], 0)
	for _, word := range words {
		b.collect(word)
		b.ends = append(b.ends, len(b.candidates))
	}
	for i, word := range words {
		b.choose(word, b.candidates[b.ends[i]:b.ends[i+1]])
		b.store(word)
	}
	for _, c := range b.candidates {
		b.byStem[b.languages[targetSide].stem[c.target]] = 0
	}
}

// collect appends the words that a source word meets to the candidates. A meeting
// counts for less in a long pair.
func (b *rowBuilder) collect(word uint32) {
	first, counts := len(b.candidates), b.counts
	for _, o := range b.occurrences[word] {
		p := &b.pairs[o.pair]
		share := uint64(fixedOne / max(len(p.Source), len(p.Target)))
		for _, target := range p.Target {
			if counts[target] == 0 {
				b.candidates = append(b.candidates, candidate{target: target})
			}
			counts[target] += share
		}
	}
	for k := first; k < len(b.candidates); k++ {
		c := &b.candidates[k]
		c.count, counts[c.target] = counts[c.target], 0
		b.byStem[b.languages[targetSide].stem[c.target]] += c.count
	}
}

// choose keeps the candidates that are likely enough in some direction.
func (b *rowBuilder) choose(word uint32, candidates []candidate) {
	source, target := b.languages[sourceSide], b.languages[targetSide]
	b.kept = b.kept[:0]
	for _, c := range candidates {
		similarity := source.spellings[word].similarity(&target.spellings[c.target])
		c.similar = uint8(similarity * math.MaxUint8)
		c.emission = emissions(&source.weights[word], &target.weights[c.target],
			fromFixed(c.count), fromFixed(b.byStem[target.stem[c.target]]), similarity)
		if c.strength() > leastEntry {
			b.kept = append(b.kept, c)
		}
	}
	if len(b.kept) > maxRow {
		slices.SortStableFunc(b.kept, func(x, y candidate) int { return cmp.Compare(y.strength(), x.strength()) })
		b.kept = b.kept[:maxRow]
	}
}

// store makes a row of the kept candidates, and points the word's cells at it.
func (b *rowBuilder) store(word uint32) {
	n, index := len(b.kept)+1, b.index
	r := row{targets: make([]uint32, n), emission: make([][2]float32, n), counts: make([]uint64, n), similar: make([]uint8, n)}
	for i, c := range b.kept {
		k := i + 1
		r.targets[k], r.emission[k], r.similar[k], index[c.target] = c.target, c.emission, c.similar, uint16(k)
	}
	b.rows[word] = r
	for _, o := range b.occurrences[word] {
		targets := b.pairs[o.pair].Target
		cells := b.cells[b.starts[o.pair]+int(o.position)*len(targets):][:len(targets)]
		for j, target := range targets {
			cells[j] = index[target]
		}
	}
	for _, c := range b.kept {
		index[c.target] = 0
	}
}

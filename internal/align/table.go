package align

import (
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// Counts are integers in units of 1/fixedOne, so that their sums do not depend on
// the order in which threads add them.
const fixedOne = 1 << 20

func toFixed(x float32) uint64 { return uint64(int64(x * fixedOne)) }

func fromFixed(n uint64) float32 { return float32(float32(int64(n)) / fixedOne) }

// A table has an entry for each source and target word that meet in some pair,
// and knows the entry of every such meeting, so that training never hashes.
type table struct {
	source, target *language
	rows           []row    // by source word
	cells          []uint16 // for each pair, source position and target position, an index into the row
	starts         []int    // where each pair's cells begin
}

// A row holds the entries of one source word. Entry 0 stands for the target words
// that were left out to keep the row within maxRow, and is never learned.
type row struct {
	targets  []uint32
	emission [][2]float32 // the probability of the word on each side, given the other
	counts   []uint64
	similar  []uint8 // how alike the two are spelled, out of 255
}

const maxRow = math.MaxUint16

// An occurrence is the place of a source word in the corpus.
type occurrence struct{ pair, position uint32 }

// newTable makes the rows, with the counts that Model 1 finds on its first pass.
func newTable(ctx context.Context, pairs []Pair, source, target *language, threads int) (*table, error) {
	t := &table{source: source, target: target, rows: make([]row, len(source.frequency)), starts: make([]int, len(pairs)+1)}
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
	return t, parallel.For(ctx, threads, len(t.rows), func(worker, word int) error {
		if builders[worker] == nil {
			n := len(target.frequency)
			builders[worker] = &rowBuilder{table: t, pairs: pairs, counts: make([]uint64, n), index: make([]uint16, n)}
		}
		if len(occurrences[word]) > 0 {
			t.rows[word] = builders[worker].build(source.spellings[word], occurrences[word])
		}
		return nil
	})
}

// A rowBuilder is one thread's scratch space, indexed by target word.
type rowBuilder struct {
	*table
	pairs  []Pair
	counts []uint64
	index  []uint16
	met    []uint32
}

func (b *rowBuilder) build(word spelling, occurrences []occurrence) row {
	b.met = append(b.met[:0], 0)
	for _, o := range occurrences {
		p := b.pairs[o.pair]
		share := uint64(fixedOne / max(len(p.Source), len(p.Target)))
		for _, target := range p.Target {
			if b.counts[target] == 0 {
				b.met = append(b.met, target)
			}
			b.counts[target] += share
		}
	}
	// Only the commonest words overflow, and their rarest partners are no translations.
	for least := uint64(fixedOne / MaxWords); len(b.met) > maxRow; least += least / 4 {
		b.met = slices.DeleteFunc(b.met, func(target uint32) bool {
			if b.counts[target] <= least {
				b.counts[target], b.index[target] = 0, 0
			}
			return target != 0 && b.counts[target] == 0
		})
	}
	n := len(b.met)
	r := row{targets: slices.Clone(b.met), emission: make([][2]float32, n), counts: make([]uint64, n), similar: make([]uint8, n)}
	for k, target := range r.targets {
		r.counts[k], b.counts[target], b.index[target] = b.counts[target], 0, uint16(k)
		r.similar[k] = uint8(math.MaxUint8 * word.similarity(b.target.spellings[target]))
	}
	for _, o := range occurrences {
		targets := b.pairs[o.pair].Target
		cells := b.cells[b.starts[o.pair]+int(o.position)*len(targets):][:len(targets)]
		for j, target := range targets {
			cells[j] = b.index[target]
		}
	}
	return r
}

// estimate turns the counts into probabilities, and clears them. It takes all
// rows of a source stem together, and so needs no table of stem pairs.
func (t *table) estimate(ctx context.Context, threads int, first bool) error {
	scratch := make([][]float32, threads)
	wd, sd := wordDiscount, stemDiscount
	if first {
		wd, sd = firstDiscount, firstDiscount
	}
	return parallel.For(ctx, threads, len(t.source.stemWords), func(worker, stem int) error {
		if scratch[worker] == nil {
			scratch[worker] = make([]float32, len(t.target.stemWords))
		}
		byStem, words := scratch[worker], t.source.stemWords[stem]
		for _, word := range words {
			r := &t.rows[word]
			r.counts[0] = 0
			for k, count := range r.counts {
				if count > 0 {
					byStem[t.target.stem[r.targets[k]]] += fromFixed(count)
				}
			}
		}
		for _, word := range words {
			r, source := &t.rows[word], &t.source.weights[word]
			r.emission[0] = [2]float32{leastEmission, leastEmission}
			for k := 1; k < len(r.targets); k++ {
				target := &t.target.weights[r.targets[k]]
				own := discounted(fromFixed(r.counts[k]), wd) + float32(float32(r.similar[k])*(spellingCount/math.MaxUint8))
				stems := discounted(byStem[t.target.stem[r.targets[k]]], sd)
				r.emission[k] = [2]float32{target.produces(source, own, stems), source.produces(target, own, stems)}
			}
			clear(r.counts)
		}
		clear(byStem)
		return nil
	})
}

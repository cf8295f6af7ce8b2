package align

import (
	"math"
	"sync/atomic"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A worker does the expectation step on one thread. The table is far larger than
// the processor's cache, so its loops read from it first and compute afterwards:
// a loop that only loads can wait for many cache misses at once.
type worker struct {
	grid
	table  *table
	linked [2][]uint64 // by side and word, the expected number of links
	jumps  [2]jumpCounts

	rows     [MaxWords]row
	gathered [][2]float32
	credits  []credit
}

// A credit is an amount to be added to a count in the table.
type credit struct {
	count  *uint64
	amount uint64
}

func newWorker(t *table) *worker {
	w := &worker{table: t}
	for side, l := range t.languages {
		w.linked[side] = make([]uint64, len(l.weights))
	}
	return w
}

// infer leaves the posteriors of a pair in the grid.
func (w *worker) infer(pair int, kind Kind, countJumps bool) {
	p := w.table.pairs[pair]
	w.reset(p)
	for i, word := range p.Source {
		w.rows[i] = w.table.rows[word]
	}
	for side, words := range p.sides() {
		weights := w.table.languages[side].weights
		for i, word := range words {
			w.enter(side, i, &weights[word])
		}
	}
	n, cells := len(p.Target), w.table.cells[w.table.starts[pair]:]
	w.gathered = numeric.Resized(w.gathered, len(p.Source)*n)
	for i := range p.Source {
		gather(w.gathered[i*n:][:n], w.rows[i].emission, cells[i*n:])
	}
	source, target := &w.lattices[sourceSide], &w.lattices[targetSide]
	for i := range p.Source {
		split(w.gathered[i*n:][:n], source.emission[source.at(i, 0):], target.emission[target.at(0, i):], target.stride)
	}
	for side, l := range w.table.languages {
		var counts *jumpCounts
		if countJumps {
			counts = &w.jumps[side]
		}
		w.lattices[side].infer(kind, l.jumps, counts)
	}
}

// The inner loops are functions of their own so that all they use fits in registers.

//go:noinline
func gather(out, entries [][2]float32, cells []uint16) {
	for j, cell := range cells[:len(out)] {
		out[j] = entries[cell]
	}
}

// split deals emissions out to a row of one lattice and a column of the other.
//
//go:noinline
func split(emissions [][2]float32, row, column []float32, stride int) {
	row = row[:len(emissions)]
	for j := range emissions {
		row[j], column[j*stride] = emissions[j][sourceSide], emissions[j][targetSide]
	}
}

// nextAgreed returns the first place from j on at which the product of a row and a
// column is worth counting, or the length of the row.
//
//go:noinline
func nextAgreed(row, column []float32, stride, j int) int {
	for j < len(row) && row[j]*column[j*stride] <= leastCount {
		j++
	}
	return j
}

// count credits each link as far as both directions believe in it.
func (w *worker) count(pair int, kind Kind) {
	p := w.table.pairs[pair]
	source, target := &w.lattices[sourceSide], &w.lattices[targetSide]
	n, cells := len(p.Target), w.table.cells[w.table.starts[pair]:]
	lenience := float32(1)
	if kind == HMM {
		lenience = hmmLenience
	}
	w.credits = w.credits[:0]
	for i, word := range p.Source {
		row, column, stride := source.posterior[source.at(i, 0):][:n], target.posterior[target.at(0, i):], target.stride
		for j := nextAgreed(row, column, stride, 0); j < n; j = nextAgreed(row, column, stride, j+1) {
			product := row[j] * column[j*stride]
			amount := toFixed(mix(product, float32(math.Sqrt(float64(product))), lenience))
			w.linked[sourceSide][word] += amount
			w.linked[targetSide][p.Target[j]] += amount
			if cell := cells[i*n+j]; cell != 0 {
				w.credits = append(w.credits, credit{&w.rows[i].counts[cell], amount})
			}
		}
	}
	for _, c := range w.credits {
		_ = atomic.LoadUint64(c.count) // a prefetch: an atomic addition waits for its miss alone
	}
	for _, c := range w.credits {
		atomic.AddUint64(c.count, c.amount)
	}
}

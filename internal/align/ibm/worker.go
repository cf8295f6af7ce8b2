package ibm

import (
	"sync/atomic"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A worker does the expectation step on one thread.
type worker struct {
	climber
	counts counts
	table  *table

	posteriors []int64 // laid out as the links
	nearby     []neighbour
}

type neighbour struct {
	change
	weight float32
}

// expect counts all alignments of a pair under Model 2, given its position table, or
// under Model 1 if that is nil.
func (w *worker) expect(p Pair, cells []uint32, alignment positionTable) {
	w.reset(p)
	w.posteriors = numeric.Resized(w.posteriors, len(cells))
	for k, cell := range cells {
		w.links[k] = w.table.probabilities[cell]
	}
	for j, french := range w.frenchPlaces {
		links := w.linksOf(j)
		if alignment != nil {
			links[0] *= emptyPosition / (1 - emptyPosition)
			row := alignment.given(french)
			for i, english := range w.englishPlaces {
				links[i+1] *= row[english.slot] * english.share
			}
		}
		var total float32
		for _, p := range links {
			total += p
		}
		scale, posteriors := 1/total, w.posteriors[j*len(links):]
		for i, p := range links {
			posteriors[i] = toFixed(p * scale)
		}
	}
	w.countLinks(cells)
}

// align leaves the best alignment of a training pair in the climber.
func (w *worker) align(p Pair, cells []uint32) {
	w.reset(p)
	for k, cell := range cells {
		w.links[k] = w.table.logarithms[cell]
	}
	w.search()
}

// expectNearby counts the best alignment of a pair and its neighbours. A neighbour differs
// in a few cepts, so the best one is counted in full, and each neighbour takes its share
// from those cepts and gives it to its own.
func (w *worker) expectNearby(p Pair, cells []uint32) {
	w.align(p, cells)
	if w.model.settings.Number < 3 {
		w.fillMatrices() // the search had no need of them
	}
	w.nearby = w.nearby[:0]
	total := float32(1)
	w.neighbours(leastNeighbour, func(ch change, gain float32) float32 {
		weight := float32(numeric.Exp(float64(min(gain, -leastNeighbour)))) // a climb may have been cut short
		w.nearby, total = append(w.nearby, neighbour{ch, weight}), total+weight
		return leastNeighbour
	})
	w.countAlignment()
	var room [4]int
	for _, n := range w.nearby {
		share, touched := toFixed(n.weight/total*belowOne), w.touched(n.change, &room)
		undo := w.apply(n.change)
		for _, i := range touched {
			w.countCept(i, share)
		}
		w.apply(undo)
		for _, i := range touched {
			w.countCept(i, -share)
		}
	}
	w.countLinks(cells)
}

// belowOne keeps rounding from making the neighbours' shares more than the whole, which
// would leave a negative count.
const belowOne = 0.999

// countAlignment counts the climber's alignment in full, and starts the posteriors from it.
func (w *worker) countAlignment() {
	w.posteriors = numeric.Zeroed(w.posteriors, len(w.links))
	for i := range w.english {
		w.countCept(i, one)
	}
}

func (w *worker) countCept(i int, amount int64) {
	e := &w.english[i]
	for j := e.first; j != none; j = w.next[j] {
		w.posteriors[j*len(w.english)+i] += amount
	}
	if i > 0 {
		w.counts.fertility[w.pair.English[i-1]][min(e.fertility, mostFertility)] += amount
	}
	for row, offset := range w.jumps(i) {
		w.counts.distortion[row][offsetColumn(offset)] += amount
	}
}

// countLinks adds the posteriors to the counts that depend on single links.
func (w *worker) countLinks(cells []uint32) {
	least, l := toFixed(leastPosterior), len(w.english)
	for k, cell := range cells {
		if w.posteriors[k] > least {
			_ = atomic.LoadInt64(&w.table.counts[cell]) // a prefetch: an atomic addition waits for its miss alone
		}
	}
	for j, french := range w.frenchPlaces {
		w.counts.spurious, w.counts.words = w.counts.spurious+w.posteriors[j*l], w.counts.words+one
		for i, amount := range w.posteriors[j*l:][:l] {
			if amount <= least {
				continue
			}
			atomic.AddInt64(&w.table.counts[cells[j*l+i]], amount)
			if i > 0 && w.model.settings.Number > 1 {
				english := w.englishPlaces[i-1]
				w.counts.alignment[french.slot*allSlots+english.slot] += amount
				w.counts.placement[english.slot*allSlots+french.slot] += amount
			}
		}
	}
}

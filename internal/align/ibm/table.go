package ibm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A table has an entry for each English and French word that meet in some pair, with
// English word 0 for the empty word. It knows the entry of every meeting, so training
// never hashes.
type table struct {
	englishWords, frenchWords int // one more than the highest ids

	rows          []uint32 // by English word, where its entries begin
	french        []uint32
	probabilities []float32
	logarithms    []float32 // of the probabilities, once a search needs them
	counts        []int64

	cells  []uint32 // the entry for each pair, French position, and English position with the empty word first
	starts []int    // where each pair's cells begin
}

// An occurrence is the place of an English word in the corpus.
type occurrence struct{ pair, position uint32 }

// newTable makes the entries, all equally likely.
func newTable(ctx context.Context, pairs []Pair) (*table, error) {
	t := &table{englishWords: 1, frenchWords: 1, rows: []uint32{0}, starts: make([]int, len(pairs)+1)}
	if err := t.measure(pairs); err != nil {
		return nil, err
	}
	occurrences := make([][]occurrence, t.englishWords)
	for n, p := range pairs {
		if p.usable() {
			occurrences[0] = append(occurrences[0], occurrence{uint32(n), 0})
			for i, word := range p.English {
				occurrences[word] = append(occurrences[word], occurrence{uint32(n), uint32(i + 1)})
			}
		}
	}
	t.cells = make([]uint32, t.starts[len(pairs)])
	after := make([]uint32, t.frenchWords) // by French word, one more than its latest entry
	for english, places := range occurrences {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if uint64(len(t.french))+uint64(t.frenchWords) > math.MaxUint32 {
			return nil, errors.New("too many different words meet for the IBM models: use fewer pairs")
		}
		for _, o := range places {
			p := pairs[o.pair]
			cells, stride := t.cells[t.starts[o.pair]+int(o.position):], len(p.English)+1
			for j, french := range p.French {
				if after[french] <= t.rows[english] {
					t.french = append(t.french, french)
					after[french] = uint32(len(t.french))
				}
				cells[j*stride] = after[french] - 1
			}
		}
		t.rows = append(t.rows, uint32(len(t.french)))
	}
	t.probabilities, t.counts = make([]float32, len(t.french)), make([]int64, len(t.french))
	for k := range t.probabilities {
		t.probabilities[k] = 1 / float32(t.frenchWords)
	}
	return t, nil
}

// measure finds the sizes of the vocabularies, and where each pair's cells will lie.
func (t *table) measure(pairs []Pair) error {
	for n, p := range pairs {
		t.starts[n+1] = t.starts[n]
		if !p.usable() {
			continue
		}
		t.starts[n+1] += (len(p.English) + 1) * len(p.French)
		if slices.Contains(p.English, 0) || slices.Contains(p.French, 0) {
			return fmt.Errorf("pair %d has word id 0, which is reserved", n+1)
		}
		t.englishWords = max(t.englishWords, int(slices.Max(p.English))+1)
		t.frenchWords = max(t.frenchWords, int(slices.Max(p.French))+1)
	}
	return nil
}

func (t *table) cellsOf(pair int) []uint32 { return t.cells[t.starts[pair]:t.starts[pair+1]] }

// estimate turns the counts into probabilities.
func (t *table) estimate(ctx context.Context, threads int) error {
	return parallel.Each(ctx, threads, t.englishWords, chunkPairs, func(_, english int) {
		first, last := t.rows[english], t.rows[english+1]
		total := int64(1)
		for _, count := range t.counts[first:last] {
			total += count
		}
		for k := first; k < last; k++ {
			t.probabilities[k] = max(leastTranslation, float32(t.counts[k])/float32(total))
		}
	})
}

// takeLogarithms brings the logarithms up to date.
func (t *table) takeLogarithms() {
	t.logarithms = numeric.Resized(t.logarithms, len(t.probabilities))
	for k, p := range t.probabilities {
		t.logarithms[k] = logLeastTranslation
		if p > leastTranslation {
			t.logarithms[k] = numeric.Log32(p)
		}
	}
}

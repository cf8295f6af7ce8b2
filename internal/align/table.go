package align

import (
	"context"
	"math"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// Counts are integers in units of 1/fixedOne, so that their sums do not depend on
// the order in which threads add them.
const fixedOne = 1 << 20

func toFixed(x float32) uint64 { return uint64(int64(x * fixedOne)) }

func fromFixed(n uint64) float32 { return float32(float32(int64(n)) / fixedOne) }

// A table has an entry for each source and target word that meet in some pair and
// may be translations. It knows the entry of every meeting, so training never hashes.
type table struct {
	pairs     []Pair
	languages [2]*language
	rows      []row    // by source word
	cells     []uint16 // for each pair, source position and target position, an index into the row
	starts    []int    // where each pair's cells begin
}

// A row holds the entries of one source word. Entry 0 stands for all target words
// that were left out, and is always zero.
type row struct {
	targets  []uint32
	emission [][2]float32 // the probability of the word on each side given the other, less the base rate
	counts   []uint64
	similar  []uint8 // how alike the two are spelled, out of 255
}

// emissions returns the probability of each of two words given the other, from the
// count of the two, the count of their stems, and the likeness of their spelling.
func emissions(source, target *wordWeights, count, stemCount, similarity float32) [2]float32 {
	words := discounted(count, wordDiscount) + float32(similarity*spellingCount)
	stems := discounted(stemCount, stemDiscount)
	return [2]float32{
		sourceSide: float32(target.Own*words) + float32(target.Stem*stems*source.Share),
		targetSide: float32(source.Own*words) + float32(source.Stem*stems*target.Share),
	}
}

// discounted shrinks a small count far more than a large one, as a sparse
// Dirichlet prior does.
func discounted(count, discount float32) float32 { return count * count / (count + discount) }

// estimate turns the counts into probabilities, and clears them. It takes all rows
// of a source stem together, and so needs no table of stem pairs.
func (t *table) estimate(ctx context.Context, threads int) error {
	source, target := t.languages[sourceSide], t.languages[targetSide]
	scratch := make([][]uint64, threads)
	return parallel.For(ctx, threads, len(source.stemWords), func(worker, stem int) error {
		if scratch[worker] == nil {
			scratch[worker] = make([]uint64, len(target.stemWords))
		}
		byStem, words := scratch[worker], source.stemWords[stem]
		for _, word := range words {
			r := &t.rows[word]
			for k, count := range r.counts {
				byStem[target.stem[r.targets[k]]] += count
			}
		}
		for _, word := range words {
			r := &t.rows[word]
			for k := 1; k < len(r.targets); k++ {
				other := r.targets[k]
				r.emission[k] = emissions(&source.weights[word], &target.weights[other],
					fromFixed(r.counts[k]), fromFixed(byStem[target.stem[other]]), float32(r.similar[k])/math.MaxUint8)
			}
			clear(r.counts)
		}
		for _, word := range words {
			for _, other := range t.rows[word].targets {
				byStem[target.stem[other]] = 0
			}
		}
		return nil
	})
}

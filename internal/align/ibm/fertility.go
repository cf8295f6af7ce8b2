package ibm

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// mostFertility is the most French words that an English one may produce without a
// prohibitive price.
const mostFertility = 9

type (
	fertilityRow    [mostFertility + 1]float32 // row 0 of a model serves for unknown words
	fertilityCounts [mostFertility + 1]int64
)

// Fertility returns the logarithm of the probability that an English word produces n
// French words.
func (m *Model4) Fertility(english uint32, n int) float32 { return m.fertility(english, n) }

// EmptyFertility returns the logarithm of the probability that the empty word produces
// n of the words of a French sentence of the given length, and puts them where they are.
func (m *Model4) EmptyFertility(n, length int) float32 { return m.emptyFertility(n, length) }

func (m *Model) fertility(english uint32, n int) float32 {
	if english >= uint32(len(m.fertilities)) {
		english = 0
	}
	if n > mostFertility {
		return m.fertilities[english][mostFertility] + float32((n-mostFertility)*forbidden)
	}
	return m.fertilities[english][n]
}

// emptyFertility is the binomial of n in length-n, times n! orders, times 1/length for
// each word's place.
func (m *Model) emptyFertility(n, length int) float32 {
	excess := max(0, n-length/2) // each of these words must follow one of the others
	n -= excess
	var score float64
	ways := 1.0
	for k := range n {
		if ways *= float64(length-n-k) / float64(length); ways < 1e-200 {
			score, ways = score+numeric.Log(ways), 1
		}
	}
	return float32(score+numeric.Log(ways)) + float32(float32(n)*m.settings.Spurious) +
		float32(float32(length-2*n)*m.settings.Alone) + float32(excess*forbidden)
}

// logFactorial returns the logarithm of the orders in which Model 3 can produce a
// word's French words, as far as they are allowed.
func logFactorial(n int) float32 {
	product := 1
	for k := 2; k <= min(n, mostFertility); k++ {
		product *= k
	}
	return numeric.Log32(float32(product))
}

// estimateFertilities turns counts into probabilities. A rare word leans on the
// fertility of all words.
func estimateFertilities(counts []fertilityCounts) []fertilityRow {
	var all fertilityCounts
	for word := range counts {
		add(all[:], counts[word][:])
	}
	var prior, smoothed [mostFertility + 1]float64
	smooth(prior[:], all[:], nil, 1)
	rows := make([]fertilityRow, len(counts))
	for word := range counts {
		smooth(smoothed[:], counts[word][:], prior[:], fertilitySmoothing)
		for n, p := range smoothed {
			rows[word][n] = float32(numeric.Log(p))
		}
	}
	return rows
}

// infertileWords ranks words by how often they produced nothing, times how likely they
// are to. By the second alone, rare words would come first, which no sentence wants.
func infertileWords(counts []fertilityCounts, rows []fertilityRow) []uint32 {
	var words []uint32
	merit := make([]float64, len(counts))
	for word := range counts {
		if count := counts[word][0]; count >= one/2 {
			words, merit[word] = append(words, uint32(word)), numeric.Log(fromFixed(count))+float64(rows[word][0])
		}
	}
	slices.SortStableFunc(words, func(a, b uint32) int { return cmp.Compare(merit[b], merit[a]) })
	return words[:min(len(words), mostInfertile)]
}

package ibm

// Counts are integers in units of 1/one, so that their sums do not depend on the order
// in which threads add them.
const one = 1 << 28

func toFixed(x float32) int64 { return int64(x * one) }

func fromFixed(n int64) float64 { return float64(float64(n) / one) }

// smooth sets out to the distribution of the counts, after adding to them weight times
// the prior. A nil prior is uniform.
func smooth(out []float64, counts []int64, prior []float64, weight float64) {
	var total int64
	for _, count := range counts {
		total += count
	}
	for k, count := range counts {
		p := 1 / float64(len(counts))
		if prior != nil {
			p = prior[k]
		}
		out[k] = (fromFixed(count) + float64(weight*p)) / (fromFixed(total) + weight)
	}
}

// add adds counts to a total.
func add(total, counts []int64) {
	for k, count := range counts {
		total[k] += count
	}
}

// counts are what a pass gathers, apart from the translations, which go to the table.
type counts struct {
	alignment, placement []int64 // laid out as position tables
	fertility            []fertilityCounts
	distortion           []distortionCounts
	spurious, words      int64 // the French words of the empty word, and all of them
}

func newCounts(englishWords int) counts {
	return counts{
		alignment: make([]int64, positionCells), placement: make([]int64, positionCells),
		fertility: make([]fertilityCounts, englishWords), distortion: make([]distortionCounts, distortionRows),
	}
}

func (c *counts) add(other *counts) {
	add(c.alignment, other.alignment)
	add(c.placement, other.placement)
	for k := range c.fertility {
		add(c.fertility[k][:], other.fertility[k][:])
	}
	for k := range c.distortion {
		add(c.distortion[k][:], other.distortion[k][:])
	}
	c.spurious, c.words = c.spurious+other.spurious, c.words+other.words
}

func (c *counts) clear() {
	clear(c.alignment)
	clear(c.placement)
	clear(c.fertility)
	clear(c.distortion)
	c.spurious, c.words = 0, 0
}

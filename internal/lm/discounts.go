package lm

// discounts holds what is taken from counts of 0, 1, 2, and 3 or more.
type discounts [4]float64

// leastDiscount keeps a context from leaving next to nothing for new words.
const leastDiscount = 1.0 / 64

// newDiscounts estimates discounts from the numbers of n-grams seen one to four
// times (Chen and Goodman 1998). A small text or a small vocabulary can leave
// the estimate undefined or too small; half of each count is then taken.
func newDiscounts(counts []uint32) discounts {
	fallback := discounts{0, 0.5, 1, 1.5}
	var tally [6]int
	for _, count := range counts {
		tally[min(count, 5)]++
	}
	var d discounts
	for k := 1; k < len(d); k++ {
		if tally[k] == 0 || tally[k+1] == 0 {
			return fallback
		}
		y := float64(tally[1]) / float64(tally[1]+2*tally[2])
		d[k] = float64(k) - y*float64((k+1)*tally[k+1])/float64(tally[k])
		if d[k] < leastDiscount {
			return fallback
		}
	}
	return d
}

func (d *discounts) of(count uint32) float64 { return d[min(count, 3)] }

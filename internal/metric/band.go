package metric

import (
	"math"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// bandWidth is how far from the diagonal TER looks for an alignment. It is part
// of the metric: the exact distance is sometimes smaller, and gives other scores.
const bandWidth = 25

// unreachable is the cost outside the band. It can be added to without overflow.
const unreachable = math.MaxInt32 / 2

// A band is the edit-distance table of a hypothesis (rows) and a reference
// (columns), kept only near its diagonal.
type band struct {
	reference []uint32
	rows      []bandRow
	trial     [2][]int32 // the last two rows of distanceFrom

	// What align found.
	hypothesisWrong, referenceWrong []bool
	consumed                        []int // hypothesis words aligned up to and with the first j reference words
}

type bandRow struct {
	first int // column of costs[0]
	costs []int32
}

func (r bandRow) at(column int) int32 {
	if i := column - r.first; uint(i) < uint(len(r.costs)) {
		return r.costs[i]
	}
	return unreachable
}

// reset lays out the table for hypotheses of the given length, which is not 0.
func (b *band) reset(length int, reference []uint32) {
	b.reference = reference
	columns := len(reference) + 1
	slope := float64(len(reference)) / float64(length)
	width := bandWidth
	if slope/2 > bandWidth { // or successive rows would not overlap
		width += int(math.Ceil(slope / 2))
	}
	for len(b.rows) <= length {
		b.rows = append(b.rows, bandRow{})
	}
	b.rows[0].costs = numeric.Zeroed(b.rows[0].costs, columns)
	for j := range columns {
		b.rows[0].costs[j] = int32(j)
	}
	for i := 1; i <= length; i++ {
		diagonal := int(float64(i) * slope)
		first, end := max(0, diagonal-width), min(columns, diagonal+width)
		b.rows[i] = bandRow{first, numeric.Zeroed(b.rows[i].costs, end-first)}
	}
	for i := range b.trial {
		b.trial[i] = numeric.Zeroed(b.trial[i], columns)
	}
}

// fill computes the row for one more word from the row above it.
func (b *band) fill(row, above bandRow, word uint32) {
	left, diagonal := int32(unreachable), above.at(row.first-1)
	for i := range row.costs {
		j := row.first + i
		if j == 0 || b.reference[j-1] != word {
			diagonal++
		}
		up := above.at(j)
		left = min(diagonal, up+1, left+1)
		row.costs[i], diagonal = left, up
	}
}

// align returns the distance of a hypothesis, and records one best alignment.
// Among equals it prefers a substitution, then to skip a hypothesis word.
func (b *band) align(hypothesis []uint32) int {
	for i, word := range hypothesis {
		b.fill(b.rows[i+1], b.rows[i], word)
	}
	i, j := len(hypothesis), len(b.reference)
	distance := int(b.rows[i].at(j))
	b.hypothesisWrong = numeric.Zeroed(b.hypothesisWrong, i)
	b.referenceWrong = numeric.Zeroed(b.referenceWrong, j)
	b.consumed = numeric.Zeroed(b.consumed, j+1)
	for i > 0 || j > 0 {
		cost := b.rows[i].at(j)
		switch {
		case i > 0 && j > 0 && hypothesis[i-1] == b.reference[j-1] && cost == b.rows[i-1].at(j-1):
			b.consumed[j] = i
			i, j = i-1, j-1
		case i > 0 && j > 0 && cost == b.rows[i-1].at(j-1)+1:
			b.consumed[j] = i
			i, j = i-1, j-1
			b.hypothesisWrong[i], b.referenceWrong[j] = true, true
		case i > 0 && cost == b.rows[i-1].at(j)+1:
			i--
			b.hypothesisWrong[i] = true
		default:
			b.consumed[j] = i
			j--
			b.referenceWrong[j] = true
		}
	}
	return distance
}

// distanceFrom returns the distance of a hypothesis that has its first same
// words in common with the one last aligned, whose rows it reuses and leaves intact.
func (b *band) distanceFrom(same int, hypothesis []uint32) int {
	above := b.rows[same]
	for i := same; i < len(hypothesis); i++ {
		shape := b.rows[i+1]
		row := bandRow{shape.first, b.trial[i%2][:len(shape.costs)]}
		b.fill(row, above, hypothesis[i])
		above = row
	}
	return int(above.at(len(b.reference)))
}

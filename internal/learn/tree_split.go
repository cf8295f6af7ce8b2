package learn

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A sample is the rows that reach a node, in order of class.
type sample struct {
	rows          []uint32
	runs          []classRun
	probabilities []float32 // smoothed, by class
}

// A classRun is the rows of a sample that have one class.
type classRun struct{ class, count uint32 }

// A split is a test, and what it gains in log likelihood.
type split struct {
	feature int
	codes   []uint32 // of a category, those with a branch; of a number, the last to go left
	gain    float64
}

// worth is the gain, less the price of the leaves that the split adds.
func (s *split) worth(o *TreeOptions) float64 {
	return s.gain - float64(o.LeafCost*float64(len(s.codes)))
}

// A cell counts the rows that have one code, in one run of a sample.
type cell struct{ code, run, count uint32 }

// A splitter finds the best test of a feature. Its arrays by code are zero between calls.
type splitter struct {
	*TreeOptions
	counts, totals []uint32 // by code
	gains          []float64
	cells          []cell
	seen           []uint32 // codes, in order of appearance
	left, right    []uint32 // by run
}

func (s *splitter) best(c *column, in *sample) (found split) {
	s.count(c, in)
	s.left, s.right = s.left[:0], s.right[:0]
	for _, run := range in.runs {
		s.left, s.right = append(s.left, 0), append(s.right, run.count)
	}
	switch {
	case len(s.seen) < 2:
	case c.values == nil:
		found = s.byNumber(in)
	default:
		found = s.byCategory(in)
	}
	for _, code := range s.seen {
		s.totals[code], s.gains[code] = 0, 0
	}
	return found
}

// count lists the cells that are not empty. Taking one class at a time spares a table of
// codes by classes, which would be large and nearly empty.
func (s *splitter) count(c *column, in *sample) {
	if size := c.size(); size > len(s.counts) {
		s.counts, s.totals, s.gains = make([]uint32, size), make([]uint32, size), make([]float64, size)
	}
	s.cells, s.seen = s.cells[:0], s.seen[:0]
	rows, counts := in.rows, s.counts
	for i, run := range in.runs {
		first := len(s.cells)
		for _, row := range rows[:run.count] {
			code := c.codes[row]
			if counts[code]++; counts[code] == 1 {
				s.cells = append(s.cells, cell{code: code, run: uint32(i)})
			}
		}
		for k := first; k < len(s.cells); k++ {
			x := &s.cells[k]
			if s.totals[x.code] == 0 {
				s.seen = append(s.seen, x.code)
			}
			x.count, counts[x.code] = counts[x.code], 0
			s.totals[x.code] += x.count
		}
		rows = rows[run.count:]
	}
}

// cellGain is the log likelihood that count rows of a class gain in a branch of total
// rows, when each is predicted from the others. So a rare value gains nothing by chance.
func (s *splitter) cellGain(in *sample, run, count, total uint32) float64 {
	if count == 0 {
		return 0
	}
	before := float64(in.probabilities[in.runs[run].class])
	after := (float64(count-1) + float64(s.Smoothing*before)) / (float64(total-1) + s.Smoothing)
	return float64(float64(count) * numeric.Log(after/before))
}

func (s *splitter) branchGain(in *sample, counts []uint32, total uint32) (gain float64) {
	for run, count := range counts {
		gain += s.cellGain(in, uint32(run), count, total)
	}
	return gain
}

func (s *splitter) byNumber(in *sample) (found split) {
	slices.SortFunc(s.cells, func(a, b cell) int { return cmp.Compare(a.code, b.code) })
	below, all := uint32(0), uint32(len(in.rows))
	for i, x := range s.cells[:len(s.cells)-1] {
		s.left[x.run] += x.count
		s.right[x.run] -= x.count
		if below += x.count; s.cells[i+1].code == x.code || int(min(below, all-below)) < s.LeastRows {
			continue
		}
		if gain := s.branchGain(in, s.left, below) + s.branchGain(in, s.right, all-below); gain > found.gain {
			found.gain, found.codes = gain, append(found.codes[:0], x.code)
		}
	}
	return found
}

// byCategory gives a branch to each value that pays for one, and leaves the others together.
// Asking for one value at a time would make a tree as deep as the vocabulary is large.
func (s *splitter) byCategory(in *sample) (found split) {
	for _, x := range s.cells {
		if total := s.totals[x.code]; int(total) >= s.LeastRows {
			s.gains[x.code] += s.cellGain(in, x.run, x.count, total)
		}
	}
	others := uint32(len(in.rows))
	for _, code := range s.seen {
		if s.gains[code] > s.LeafCost {
			found.codes, found.gain, others = append(found.codes, code), found.gain+s.gains[code], others-s.totals[code]
		}
	}
	if found.codes == nil {
		return found
	}
	for _, x := range s.cells {
		if s.gains[x.code] > s.LeafCost {
			s.right[x.run] -= x.count
		}
	}
	found.gain += s.branchGain(in, s.right, others)
	return found
}

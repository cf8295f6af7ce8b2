package template

import (
	"container/heap"
	"slices"
)

// A cube is a template with the translations that may fill each of its variables, the best first.
type cube struct {
	Template
	fillers [][]*Derivation
}

// A corner is a choice of one filler for each variable of a cube.
type corner struct {
	*cube
	ranks    [MaxVariables]uint16
	turned   int     // the last variable advanced; earlier ones stay, so that no choice is reached twice
	estimate float32 // without fluency across the seams
}

type queue []corner

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].estimate > q[j].estimate }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(corner)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// open queues the best corner of a template's cube, unless a variable has nothing that fits.
func (m *Matcher) open(t Template, offered [][]*Derivation, fits func(uint32, *Derivation) bool) bool {
	var fillers [MaxVariables][]*Derivation
	for i, all := range offered {
		if fits == nil {
			fillers[i] = all
		} else {
			for _, filler := range all {
				if fits(t.Types[i], filler) {
					fillers[i] = append(fillers[i], filler)
				}
			}
		}
		if len(fillers[i]) == 0 {
			return false
		}
	}
	best := corner{cube: &cube{t, slices.Clone(fillers[:len(offered)])}, estimate: t.Scores.dot(&m.Weights)}
	for _, fitting := range best.fillers {
		best.estimate += fitting[0].Score
	}
	if m.Fluency != nil {
		best.estimate += m.constantFluency(t.Target)
	}
	heap.Push(&m.queue, best)
	return true
}

// constantFluency scores each run of constants by itself, so that a template is not preferred
// for leaving its words unscored.
func (m *Matcher) constantFluency(target []uint32) (sum float32) {
	for len(target) > 0 {
		run := slices.IndexFunc(target, func(symbol uint32) bool { return symbol > Masked })
		if run < 0 {
			return sum + m.Fluency(target, false)
		}
		if run > 0 {
			sum += m.Fluency(target[:run], false)
		}
		target = target[run+1:]
	}
	return sum
}

// drain builds the most promising corners in the queue, adds them to a cell, and drops the rest.
func (m *Matcher) drain(cell []*Derivation, start, end int) []*Derivation {
	for pops := 0; pops < m.limits.Pops && len(m.queue) > 0; pops++ {
		c := heap.Pop(&m.queue).(corner)
		d := &Derivation{Template: c.Template, Start: start, End: end, Fillers: make([]*Derivation, len(c.fillers))}
		for i, fitting := range c.fillers {
			rank := int(c.ranks[i])
			if d.Fillers[i] = fitting[rank]; i >= c.turned && rank+1 < len(fitting) {
				next := c
				next.ranks[i]++
				next.turned, next.estimate = i, c.estimate+fitting[rank+1].Score-fitting[rank].Score
				heap.Push(&m.queue, next)
			}
		}
		cell = m.keep(cell, m.complete(d))
	}
	m.queue = m.queue[:0]
	return cell
}

// complete works out the words and the score of a derivation.
func (m *Matcher) complete(d *Derivation) *Derivation {
	d.Words, d.Totals = d.Target, d.Scores
	if len(d.Fillers) > 0 {
		length := len(d.Target)
		for _, filler := range d.Fillers {
			length += len(filler.Words)
			for i, value := range filler.Totals {
				d.Totals[i] += value
			}
		}
		d.Words = make([]uint32, 0, length)
		for _, symbol := range d.Target {
			if i, variable := VariableOf(symbol); variable {
				d.Words = append(d.Words, d.Fillers[i].Words...)
			} else {
				d.Words = append(d.Words, symbol)
			}
		}
	}
	if d.Score = d.Totals.dot(&m.Weights); m.Fluency != nil {
		d.Score += m.Fluency(d.Words, d.End-d.Start == len(m.input))
	}
	return d
}

// keep puts a derivation in its place in a cell, which has only the best with the same words and label.
func (m *Matcher) keep(cell []*Derivation, d *Derivation) []*Derivation {
	if same := slices.IndexFunc(cell, func(e *Derivation) bool { return e.Label == d.Label && slices.Equal(e.Words, d.Words) }); same >= 0 {
		if cell[same].Score >= d.Score {
			return cell
		}
		cell = slices.Delete(cell, same, same+1)
	}
	place := len(cell)
	for place > 0 && cell[place-1].Score < d.Score {
		place--
	}
	cell = slices.Insert(cell, place, d)
	return cell[:min(len(cell), m.limits.Beam)]
}

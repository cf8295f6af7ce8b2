package decoder

import (
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// batchSize is how many cells are popped before the first is scored: enough for
// the language model's prefetches to arrive.
const batchSize = 16

// An arc is one way into a hypothesis: a choice added to an earlier hypothesis.
type arc struct {
	from, choice int32
	next         int32 // another arc into the same hypothesis
	score        float32
	fluency      [MaxModels]float32 // what each language model gave this step
	orientation  Orientation
}

// A cell is one extension in an edge's grid.
type cell struct {
	edge, row, choice int32
}

// fillStack appends a stack to d.hypotheses: the most promising cells of the edges.
func (d *Decoder) fillStack(edges []edge) {
	top := impossible
	d.corners = d.corners[:0]
	for i := range edges {
		e := &edges[i]
		estimate := d.estimate(e, e.rows.first, e.first)
		d.corners = append(d.corners, estimate)
		top = higher(top, estimate)
	}
	d.queue.reset(top, d.nat())
	for i := len(edges) - 1; i >= 0; i-- { // a bucket gives its last cell first
		d.queue.push(cell{int32(i), edges[i].rows.first, edges[i].first}, d.corners[i])
	}
	d.table.Reset(d.limits.Pops + batchSize)

	var batch [batchSize]cell
	found := impossible
	for popped := 0; popped < d.limits.Pops; popped += batchSize {
		n := 0
		for ; n < batchSize; n++ {
			c, ok := d.queue.pop(found - d.beam())
			if !ok {
				break
			}
			batch[n] = c
			d.open(&edges[c.edge], c)
		}
		if n == 0 {
			return
		}
		for _, c := range batch[:n] {
			found = higher(found, d.extend(&edges[c.edge], c, found-d.beam()))
		}
	}
}

// estimate guesses the score, future included, of the hypothesis a cell leads to.
func (d *Decoder) estimate(e *edge, row, choice int32) float32 {
	c, o := &d.choices[choice], e.orientation%Orientations
	return d.hypotheses[d.rows[row]].exits[o] + c.entering[o] + c.outlook + e.jump + e.rest
}

// open queues a popped cell's neighbours, and starts the loads that scoring it will
// need. Only the first column leads downwards, so no cell is queued twice.
func (d *Decoder) open(e *edge, c cell) {
	if c.choice < e.last {
		d.queue.push(cell{c.edge, c.row, c.choice + 1}, d.estimate(e, c.row, c.choice+1))
	}
	if c.choice == e.first && c.row+1 < e.rows.first+e.rows.count {
		d.queue.push(cell{c.edge, c.row + 1, c.choice}, d.estimate(e, c.row+1, c.choice))
	}
	from, first := &d.hypotheses[d.rows[c.row]], d.choices[c.choice].phrase.Target[0]
	for i := range d.model.Streams {
		stream := &d.model.Streams[i]
		stream.Model.Prefetch(&from.states[i], stream.symbol(first))
	}
}

// extend scores a cell in full and returns that score, future included. Unless it
// is below the floor, the cell becomes an arc into a new or an equal hypothesis.
func (d *Decoder) extend(e *edge, c cell, floor float32) float32 {
	choice := &d.choices[c.choice]
	a := arc{from: d.rows[c.row], choice: c.choice, orientation: e.orientation}
	from := &d.hypotheses[a.from]
	a.score = from.exits[e.orientation%Orientations] + choice.entering[e.orientation%Orientations] + e.jump

	var states [MaxModels]lm.State
	key := e.hash()
	for i := range d.model.Streams {
		a.fluency[i] = d.model.follow(i, &from.states[i], choice.phrase, &states[i])
		if int(e.gap) == d.problem.length {
			var after lm.State
			a.fluency[i] += d.model.Streams[i].Step(&states[i], lm.End, &after)
			states[i] = lm.State{}
		}
		a.score += float32(a.fluency[i] * d.weights[LanguageModel+i])
		key = numeric.Mix(key, states[i].Hash())
	}
	total := a.score + best(&choice.leaving) + e.rest
	if total < floor {
		return total
	}

	index, known := d.table.Intern(key, int32(len(d.hypotheses)))
	if !known {
		d.hypotheses = append(d.hypotheses, hypothesis{
			place: e.place, states: states, future: e.future, rest: e.rest, arcs: none,
			exits: [Orientations]float32{impossible, impossible, impossible, impossible},
		})
	}
	h := &d.hypotheses[index]
	for o, leaving := range &choice.leaving {
		h.exits[o] = higher(h.exits[o], a.score+leaving)
	}
	a.next, h.arcs = h.arcs, int32(len(d.arcs))
	d.arcs = append(d.arcs, a)
	return total
}

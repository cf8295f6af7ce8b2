package greedy

import (
	"cmp"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// leastGain is above the error of rounding, so that a search cannot go in circles.
	leastGain = 1e-3
	// stepsPerWord bounds a search. One from a gloss takes under one step a word.
	stepsPerWord = 3
	// unsettled is how many words on either side of a change are looked at again.
	unsettled = 2
	// rivalMargin is how far below the result a change may score and still be listed.
	rivalMargin = 14
	// rivalsEach is how many changes are scored for each translation wanted. Many differ only in their links.
	rivalsEach = 3
)

// A climb is the state of a search.
type climb struct {
	cepts    []cept
	spurious []int16
	states   []state   // before each cept, and after the last
	sums     []float64 // likewise, the score so far
	slack    []float64 // likewise, the most that the rest can gain from a change before it
	total    float64   // with the end of the sentence

	best    change
	gained  bool // some change has, since this was last cleared
	listing bool
	rivals  []change
	window  []cept
}

// A change puts other cepts in the place of those from start up to end.
type change struct {
	start, end int
	cepts      []cept
	// dropped are the source words that become spurious, and taken those that cease to be.
	dropped, taken []int16
	gain           float64
}

// Search climbs from a hypothesis until no change gains. It returns where it ends, and then up
// to n-1 other translations that it passed or turned down, the best first.
func (d *Decoder) Search(from *Hypothesis, n int) []Hypothesis {
	d.begin(from.cepts, from.spurious)
	d.listing = n > 1
	var found []Hypothesis
	steps := 0
	for ; steps < stepsPerWord*len(d.words) && d.findChange(); steps++ {
		if d.listing {
			found = append(found, d.hypothesis(d.cepts, d.spurious, float32(steps)))
		}
		d.apply()
	}
	result := d.hypothesis(d.cepts, d.spurious, float32(steps))
	slices.SortStableFunc(d.rivals, func(a, b change) int { return cmp.Compare(b.gain, a.gain) })
	for i := range d.rivals[:min(len(d.rivals), rivalsEach*(n-1))] {
		cepts, spurious := d.changed(&d.rivals[i])
		found = append(found, d.hypothesis(cepts, spurious, float32(steps+1)))
	}
	slices.SortStableFunc(found, func(a, b Hypothesis) int { return cmp.Compare(b.Score, a.Score) })
	list, seen := []Hypothesis{result}, map[uint64]bool{numeric.HashWords(result.Words): true}
	for _, h := range found {
		if key := numeric.HashWords(h.Words); !seen[key] && len(list) < n {
			list, seen[key] = append(list, h), true
		}
	}
	return list
}

func (d *Decoder) begin(cepts []cept, spurious []int16) {
	d.cepts, d.spurious, d.listing = slices.Clone(cepts), spurious, false
	for i := range d.cepts {
		d.cepts[i].settled = false
	}
	d.rescore()
}

func (d *Decoder) rescore() {
	s, sum := d.start(), 0.0
	d.states, d.sums = append(d.states[:0], s), append(d.sums[:0], 0)
	for i := range d.cepts {
		sum += d.advance(&s, &d.cepts[i])
		d.states, d.sums = append(d.states, s), append(d.sums, sum)
	}
	d.total = sum + float64(d.weights[languageModel]*d.ending(&s))
	d.slack = d.slack[:0]
	for i := range d.states {
		d.slack = append(d.slack, d.slackAt(i))
	}
}

// slackAt returns what the cepts that can see past the i-th boundary pay for their places.
// Those are logarithms of probabilities, so no change can give back more. A fluent translation
// has little slack, and most changes to it are refused before the language model is asked.
func (d *Decoder) slackAt(i int) (slack float64) {
	if d.weights[languageModel] < 0 || d.weights[distortion] < 0 {
		return math.Inf(1)
	}
	var words []uint32
	for anchored := false; !anchored || len(words) < lm.MaxOrder-1; i++ {
		if i == len(d.cepts) {
			return slack + d.sums[i] - d.total
		}
		c := &d.cepts[i]
		slack += float64(c.inner) + d.sums[i] - d.sums[i+1]
		words, anchored = c.appendWords(words), anchored || c.fertility > 0
	}
	return slack
}

// findChange reports whether some change gains more than its price, and leaves the best in
// d.best. It passes over the settled words for as long as the others offer one.
func (d *Decoder) findChange() bool {
	price := leastGain - float64(d.weights[changes])
	d.best.gain, d.rivals = price, d.rivals[:0]
	d.offerSupplies()
	for _, position := range d.spurious {
		d.relocate(-1, position)
	}
	var passed []int
	for i := range d.cepts {
		if d.cepts[i].settled {
			passed = append(passed, i)
		} else {
			d.visit(i)
		}
	}
	if d.best.gain == price {
		for _, i := range passed {
			d.visit(i)
		}
	}
	return d.best.gain > price
}

func (d *Decoder) visit(i int) {
	d.gained = false
	d.changesAt(i)
	d.cepts[i].settled = !d.gained
}

// gain returns what a change adds to the score. Once the state after it is again what it was
// at that word, the rest of the sentence scores as before. It gives up, with minus infinity, as
// soon as the gain is sure to be under the floor.
func (d *Decoder) gain(c *change, floor float64) float64 {
	s, sum := d.states[c.start], d.sums[c.start]
	if len(c.dropped)+len(c.taken) > 0 {
		var more, fewer Vector
		more[generation], fewer[generation] = d.generated[len(d.spurious)+len(c.dropped)-len(c.taken)], d.generated[len(d.spurious)]
		for _, position := range c.dropped {
			d.addSpurious(&more, position)
		}
		for _, position := range c.taken {
			d.addSpurious(&fewer, position)
		}
		sum += float64(numeric.Dot(more[:], d.weights[:]) - numeric.Dot(fewer[:], d.weights[:]))
	}
	hope := d.slack[c.end] - d.sums[c.end]
	for i := range c.cepts {
		hope += float64(c.cepts[i].inner)
	}
	for i := range c.cepts {
		if sum+hope < floor {
			return math.Inf(-1)
		}
		sum, hope = sum+d.advance(&s, &c.cepts[i]), hope-float64(c.cepts[i].inner)
	}
	for i := c.end; ; i++ {
		if sum-d.sums[i]+d.slack[i] < floor {
			return math.Inf(-1)
		}
		if s == d.states[i] {
			return sum - d.sums[i]
		}
		if i == len(d.cepts) {
			return sum + float64(d.weights[languageModel]*d.ending(&s)) - d.total
		}
		sum += d.advance(&s, &d.cepts[i])
	}
}

// try weighs a change, whose slices need not outlast the call.
func (d *Decoder) try(c change) {
	price := -float64(d.weights[changes])
	floor := min(price, d.best.gain)
	if d.listing {
		floor = min(floor, -rivalMargin)
	}
	gain := d.gain(&c, floor)
	d.gained = d.gained || gain > price+leastGain
	if gain > d.best.gain {
		b := &d.best
		*b = change{c.start, c.end, append(b.cepts[:0], c.cepts...), append(b.dropped[:0], c.dropped...), append(b.taken[:0], c.taken...), gain}
	}
	if d.listing && gain > -rivalMargin {
		// Unlike slices.Clone, Concat does not make the caller's slices escape to the heap.
		d.rivals = append(d.rivals, change{c.start, c.end, slices.Concat(c.cepts), slices.Concat(c.dropped), slices.Concat(c.taken), gain})
	}
}

func (d *Decoder) replace(start, end int, cepts ...cept) {
	d.try(change{start: start, end: end, cepts: cepts})
}

func (d *Decoder) changed(c *change) (cepts []cept, spurious []int16) {
	spurious = slices.DeleteFunc(slices.Concat(d.spurious, c.dropped), func(position int16) bool { return slices.Contains(c.taken, position) })
	return slices.Concat(d.cepts[:c.start], c.cepts, d.cepts[c.end:]), spurious
}

// apply makes the best change. Its rivals go, as their places are among the cepts before it.
func (d *Decoder) apply() {
	d.cepts, d.spurious = d.changed(&d.best)
	d.rivals = d.rivals[:0]
	for i := max(0, d.best.start-unsettled); i < min(len(d.cepts), d.best.start+len(d.best.cepts)+unsettled); i++ {
		d.cepts[i].settled = false
	}
	d.rescore()
}

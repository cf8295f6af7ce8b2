package lm

import (
	"math"
	"sync"
)

const (
	// finestUnit rounds a logarithm by at most 0.00013, and reaches a probability
	// of e^-16. A model with wider numbers gets a unit some powers of two larger.
	finestUnit = 1.0 / 4096
	// coarsestUnit reaches 10^-111, beyond the -99 that stands for zero in ARPA files.
	coarsestUnit = 1.0 / 256
	// prefetchDistance is how many insertions ahead a bucket is asked for.
	prefetchDistance = 16
)

// percentFull returns the load of the table for level k. Most searches, and
// most that fail, are for short n-grams, while most of the space goes to long ones.
func percentFull(k int) int { return [MaxOrder]int{1: 50, 2: 65, 3: 85, 4: 85}[k] }

// Compile returns the model in the form that answers queries. Each order is
// built on a goroutine of its own.
func (n *NGrams) Compile() *Model {
	m := &Model{unit: n.unit(), order: n.Order()}
	flags := n.extensions(m.unit)
	keys := make([]key, len(n.known))
	for word := range keys {
		keys[word] = key(0).before(uint32(word))
	}
	var group sync.WaitGroup
	for k := 1; k < MaxOrder; k++ {
		if k >= n.Order() {
			m.tables[k-1] = newTable(0, percentFull(k))
			continue
		}
		longer := make([]key, len(n.levels[k]))
		for i, g := range n.levels[k] {
			longer[i] = keys[g.suffix].before(g.first)
		}
		group.Go(func() { m.tables[k-1] = n.compileLevel(k, longer, flags[k], m.unit) })
		keys = longer
	}
	m.unigrams = n.compileUnigrams(flags[0], m.unit)
	group.Wait()
	return m
}

// unit returns the finest unit in which the model's numbers fit their fields.
func (n *NGrams) unit() float32 {
	var widest float32
	for k, grams := range n.levels {
		for i := range grams {
			// Back-off weights spend a bit on their sign; unigram costs have bits to spare.
			if width := 2 * float32(math.Abs(float64(grams[i].backoff))); width > widest {
				widest = width
			}
			if width := -grams[i].probability; k > 0 && width > widest {
				widest = width
			}
		}
	}
	unit := float32(finestUnit)
	for unit < coarsestUnit && widest > (math.MaxUint16-1)*unit {
		unit *= 2
	}
	return unit
}

// quantize returns the whole number of units nearest to value, within limits.
func quantize(value, unit float32, least, most int32) int32 {
	units := math.RoundToEven(float64(value / unit))
	switch {
	case units < float64(least):
		return least
	case units > float64(most):
		return most
	}
	return int32(units)
}

func (g *gram) quantizedBackoff(unit float32) int16 {
	return int16(quantize(g.backoff, unit, math.MinInt16, math.MaxInt16))
}

// An extension tells in which directions an n-gram goes on.
type extension struct{ left, right bool }

// extensions works those out for every n-gram. One with a back-off weight bears
// on the next word as if it went on to the right, and so does the suffix of one
// that does, which lets a state grow word by word.
func (n *NGrams) extensions(unit float32) [][]extension {
	flags := make([][]extension, n.Order())
	for k, grams := range n.levels {
		flags[k] = make([]extension, len(grams))
	}
	for k := n.Order() - 1; k > 0; k-- {
		below := flags[k-1]
		for i := range below {
			below[i].right = n.levels[k-1][i].quantizedBackoff(unit) != 0
		}
		for i, g := range n.levels[k] {
			below[g.context].right = true
			suffix := &below[g.suffix]
			suffix.left = true
			if flags[k][i].right {
				suffix.right = true
			}
		}
	}
	return flags
}

func (n *NGrams) compileUnigrams(flags []extension, unit float32) []unigram {
	unigrams := make([]unigram, len(n.known))
	for word, g := range n.levels[0] {
		u := &unigrams[word]
		if !n.known[word] {
			u.unseen = 1
			continue
		}
		u.cost = quantize(-g.probability, unit, 0, math.MaxInt32/2)
		if flags[word].right {
			u.kept, u.backoff = 1, g.quantizedBackoff(unit)
		}
	}
	if n.Order() > 1 {
		for _, g := range n.levels[1] {
			unigrams[g.suffix].predecessors |= predecessorBit(g.first)
		}
	}
	return unigrams
}

func (n *NGrams) compileLevel(k int, keys []key, flags []extension, unit float32) table {
	t := newTable(len(keys), percentFull(k))
	for i := range keys {
		ahead := t.home(keys[min(i+prefetchDistance, len(keys)-1)])
		prefetch(&t.buckets[ahead], &t.buckets[ahead+1])
		g := &n.levels[k][i]
		e := newEntry(uint16(quantize(-g.probability, unit, 0, math.MaxUint16)), g.quantizedBackoff(unit))
		if flags[i].left {
			e |= extendsLeft
		}
		if flags[i].right {
			e |= extendsRight
		}
		t.insert(keys[i], e)
	}
	return t
}

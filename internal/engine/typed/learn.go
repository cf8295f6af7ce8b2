package typed

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/template"
)

// The sides of an example.
const (
	source = iota
	target
)

const (
	// mostPasses bounds the passes over the pairs that wait for a correspondence. Later ones add little.
	mostPasses = 3
	// trustedCount is how many examples must give an atomic template before more is learned from it.
	trustedCount = 2
	// mostTargets is how many templates one source pattern keeps, which bounds the time of a match.
	mostTargets = 16
)

// An example is a stored one, or an atomic template that was learned from the one with that id.
type example struct {
	sides [2][]uint32
	id    uint32
}

// learned is a template, with the types that have been inferred for each of its variables.
type learned struct {
	template.Template
	types [][]tally
}

type learner struct {
	lattices  [2]*lattice
	fragments []example // the atomic templates of this round that are long enough to compare
	templates []learned
	places    map[uint64]uint32   // of the templates, by the hash of their patterns
	counted   map[uint64]struct{} // a template's place with an example that gave it
	types     typeTable
	comparer  comparer
	patterns  [2][]uint32 // scratch
}

// mix extends a hash by some symbols.
func mix[T ~uint32](hash uint64, symbols []T) uint64 {
	for _, symbol := range symbols {
		hash = numeric.Mix(hash, uint64(symbol))
	}
	return hash
}

// hashSides returns the hash of two patterns, or of two type expressions.
func hashSides[T ~uint32](source, target []T) uint64 {
	return mix(mix(numeric.Mix(0, uint64(len(source))), source), target)
}

// learnTemplates returns the examples, and all that pairs of them give. In each round after the
// first, the atomic templates of the round before take the place of the examples.
func learnTemplates(ctx context.Context, examples []example, lattices [2]*lattice, rounds int, progress func(done, total int)) (*learner, error) {
	l := &learner{lattices: lattices, places: map[uint64]uint32{}, counted: map[uint64]struct{}{}}
	examples = slices.DeleteFunc(slices.Clone(examples), func(e example) bool {
		_, fresh := l.note(e.sides, e.id)
		return !fresh
	})
	for round := range rounds {
		waiting, err := findPairs(ctx, examples)
		if err != nil {
			return nil, err
		}
		for pass, known := 0, 0; pass < mostPasses && known < len(l.templates); pass++ {
			known = len(l.templates)
			waiting = slices.DeleteFunc(waiting, func(p pair) bool { return ctx.Err() != nil || l.learnFrom(examples[p[0]], examples[p[1]]) })
		}
		examples, l.fragments = slices.DeleteFunc(l.fragments, func(e example) bool {
			return l.templates[l.places[hashSides(e.sides[source], e.sides[target])]].Count < trustedCount
		}), nil
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(round+1, rounds)
	}
	return l, nil
}

// note counts a template once for each example that gives it, and returns it.
func (l *learner) note(patterns [2][]uint32, id uint32) (t *learned, fresh bool) {
	hash := hashSides(patterns[source], patterns[target])
	place, known := l.places[hash]
	if !known {
		place = uint32(len(l.templates))
		l.places[hash] = place
		l.templates = append(l.templates, learned{Template: template.Template{Source: slices.Clone(patterns[source]), Target: slices.Clone(patterns[target])}})
	}
	t = &l.templates[place]
	key := uint64(place)<<32 | uint64(id)
	if _, counted := l.counted[key]; !counted {
		l.counted[key] = struct{}{}
		t.Count++
		t.Cite(id)
	}
	return t, !known
}

// A comparison is two examples with the match sequences of their sides.
type comparison struct {
	examples  [2]example
	sequences [2]sequence
}

// half returns one example's half of a difference on one side.
func (c *comparison) half(example, side, difference int) []uint32 {
	return c.sequences[side].differences[difference][example].of(c.examples[example].sides[side])
}

// learnFrom applies the paper's heuristic to a pair. It returns false if the pair must wait until
// more of its differences are known to correspond.
func (l *learner) learnFrom(a, b example) (done bool) {
	c := comparison{examples: [2]example{a, b}}
	for side := range c.sequences {
		var ok bool
		if c.sequences[side], ok = l.comparer.compare(c.examples[0].sides[side], c.examples[1].sides[side]); !ok {
			return true
		}
	}
	n := c.sequences[source].length
	if n != c.sequences[target].length {
		return true
	}
	partner, ok := l.correspond(&c)
	if ok {
		l.generalise(&c, partner[:n])
	}
	return ok
}

// correspond returns, for each source difference, the target difference that translates it. All
// but one must be known from atomic templates, for both examples; the last is what remains.
func (l *learner) correspond(c *comparison) (partner [mostDifferences]int, ok bool) {
	n := c.sequences[source].length
	if n == 1 {
		return partner, true
	}
	var taken [mostDifferences]bool
	open := -1
	for i := range n {
		var most uint32
		for j := range n {
			if support := l.support(c, i, j); support > most && !taken[j] {
				partner[i], most = j, support
			}
		}
		switch {
		case most > 0:
			taken[partner[i]] = true
		case open >= 0:
			return partner, false
		default:
			open = i
		}
	}
	if open >= 0 {
		partner[open] = slices.Index(taken[:], false)
	}
	return partner, true
}

// support returns the lesser count of the two atomic templates that join two differences.
func (l *learner) support(c *comparison, i, j int) uint32 {
	var counts [2]uint32
	for e := range counts {
		place, known := l.places[hashSides(c.half(e, source, i), c.half(e, target, j))]
		if !known {
			return 0
		}
		counts[e] = l.templates[place].Count
	}
	return min(counts[0], counts[1])
}

// generalise notes the template that has typed variables for the differences, and the atomic
// templates that their halves make.
func (l *learner) generalise(c *comparison, partner []int) {
	for side, symbols := range c.examples[0].sides {
		pattern, at := l.patterns[side][:0], uint8(0)
		for i, difference := range c.sequences[side].differences[:len(partner)] {
			if side == target {
				i = slices.Index(partner, i)
			}
			pattern, at = append(append(pattern, symbols[at:difference[0].start]...), template.Variable(i)), difference[0].end
		}
		l.patterns[side] = append(pattern, symbols[at:]...)
	}
	l.note(l.patterns, c.examples[0].id)
	general, _ := l.note(l.patterns, c.examples[1].id)
	if general.types == nil {
		general.types = make([][]tally, len(partner))
	}
	types := general.types
	for i, j := range partner {
		var atoms [2][longestDifference]atom
		types[i] = l.types.count(types[i],
			l.lattices[source].generalise(atoms[source][:0], c.half(0, source, i), c.half(1, source, i)),
			l.lattices[target].generalise(atoms[target][:0], c.half(0, target, j), c.half(1, target, j)))
		for e := range c.examples {
			halves := example{[2][]uint32{c.half(e, source, i), c.half(e, target, j)}, c.examples[e].id}
			if _, fresh := l.note(halves.sides, halves.id); fresh && min(len(halves.sides[source]), len(halves.sides[target])) > 1 {
				l.fragments = append(l.fragments, halves)
			}
		}
	}
}

// finish returns the commonest templates of each source pattern, with their types and scores.
func (l *learner) finish() (templates []template.Template) {
	var c template.Collector
	for _, t := range l.templates {
		c.Add(t.Template)
	}
	scored := c.Templates() // in the same order, as no two are alike
	order := make([]int, len(scored))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(scored[j].Count, scored[i].Count) })
	kept := map[uint64]int{}
	for _, i := range order {
		pattern := hashSides(scored[i].Source, nil)
		if kept[pattern]++; kept[pattern] <= mostTargets {
			for _, tallies := range l.templates[i].types {
				scored[i].Types = append(scored[i].Types, l.types.add(tallies))
			}
			templates = append(templates, scored[i])
		}
	}
	return templates
}

package typed

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/template"
)

// These bound the time that one match takes. The commonest are kept.
const (
	mostTargets     = 16 // of one source pattern
	mostConstraints = 64 // of one variable
)

// A typeTable holds constraints, each a source and a target type expression, and the types of
// variables, each a list of constraints of which a filler must meet one.
type typeTable struct {
	atoms       []atom
	constraints []constraint
	members     []uint32 // the constraints of the types, end to end
	ends        []uint32 // by type

	places map[uint64]uint32 // of the constraints, while learning
}

type constraint struct{ source, target, end uint32 }

// A tally says how many pairs of examples have given a variable a constraint.
type tally struct{ constraint, count uint32 }

func (t *typeTable) count(tallies []tally, source, target []atom) []tally {
	hash := numeric.Mix(0, uint64(len(source)))
	for _, expression := range [...][]atom{source, target} {
		for _, a := range expression {
			hash = numeric.Mix(hash, uint64(a))
		}
	}
	place, known := t.places[hash]
	if !known {
		if t.places == nil {
			t.places = map[uint64]uint32{}
		}
		place, t.places[hash] = uint32(len(t.constraints)), uint32(len(t.constraints))
		start := uint32(len(t.atoms))
		t.atoms = append(append(t.atoms, source...), target...)
		t.constraints = append(t.constraints, constraint{start, start + uint32(len(source)), uint32(len(t.atoms))})
	}
	i, found := slices.BinarySearchFunc(tallies, place, func(t tally, place uint32) int { return cmp.Compare(t.constraint, place) })
	if !found {
		tallies = slices.Insert(tallies, i, tally{constraint: place})
	}
	tallies[i].count++
	return tallies
}

// add returns a new type, of the commonest of some constraints.
func (t *typeTable) add(tallies []tally) uint32 {
	slices.SortStableFunc(tallies, func(a, b tally) int { return cmp.Compare(b.count, a.count) })
	for _, tally := range tallies[:min(len(tallies), mostConstraints)] {
		t.members = append(t.members, tally.constraint)
	}
	t.ends = append(t.ends, uint32(len(t.members)))
	return uint32(len(t.ends) - 1)
}

func (t *typeTable) constraintsOf(variableType uint32) []uint32 {
	if variableType == 0 {
		return t.members[:t.ends[0]]
	}
	return t.members[t.ends[variableType-1]:t.ends[variableType]]
}

func (t *typeTable) expressions(place uint32) (source, target []atom) {
	c := t.constraints[place]
	return t.atoms[c.source:c.target], t.atoms[c.target:c.end]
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
		pattern := hashPatterns(scored[i].Source, nil)
		if kept[pattern]++; kept[pattern] <= mostTargets {
			for _, tallies := range l.templates[i].types {
				scored[i].Types = append(scored[i].Types, l.types.add(tallies))
			}
			templates = append(templates, scored[i])
		}
	}
	return templates
}

// A Checker says what may fill the variables of a model's templates, in one input.
type Checker struct {
	model *Model
	input []uint32
	// met has, for a type and a span, the target expressions of the constraints that the span meets.
	met map[[3]uint32][][]atom
}

// NewChecker returns a checker for some source symbols.
func (m *Model) NewChecker(input []uint32) *Checker {
	return &Checker{m, input, map[[3]uint32][][]atom{}}
}

func (c *Checker) targets(variableType uint32, start, end int) [][]atom {
	if end-start > longestDifference {
		return nil
	}
	key := [3]uint32{variableType, uint32(start), uint32(end)}
	targets, known := c.met[key]
	if !known {
		for _, place := range c.model.types.constraintsOf(variableType) {
			if from, to := c.model.types.expressions(place); c.model.lattices[source].accepts(from, c.input[start:end]) {
				targets = append(targets, to)
			}
		}
		c.met[key] = targets
	}
	return targets
}

// Admits reports whether a span of the input is of a type.
func (c *Checker) Admits(variableType uint32, start, end int) bool {
	return len(c.targets(variableType, start, end)) > 0
}

// Fits reports whether a span and its translation together are.
func (c *Checker) Fits(variableType uint32, filler *template.Derivation) bool {
	return slices.ContainsFunc(c.targets(variableType, filler.Start, filler.End), func(expression []atom) bool {
		return c.model.lattices[target].accepts(expression, filler.Words)
	})
}

func (t *typeTable) encode(w *flat.Writer) {
	flat.Put(w, t.atoms)
	flat.Put(w, t.constraints)
	flat.Put(w, t.members)
	flat.Put(w, t.ends)
}

func decodeTypes(r *flat.Reader) typeTable {
	return typeTable{atoms: flat.Get[atom](r), constraints: flat.Get[constraint](r), members: flat.Get[uint32](r), ends: flat.Get[uint32](r)}
}

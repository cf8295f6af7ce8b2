package typed

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/template"
)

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

// Fits reports whether a span and its translation together meet one constraint of a type.
func (c *Checker) Fits(variableType uint32, filler *template.Derivation) bool {
	return slices.ContainsFunc(c.targets(variableType, filler.Start, filler.End), func(expression []atom) bool {
		return c.model.lattices[target].accepts(expression, filler.Words)
	})
}

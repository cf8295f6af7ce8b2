// Package template holds translation templates, and the one matcher that applies them.
//
// A template is a source pattern and a target pattern, of constants and co-indexed variables
// (Cicekli and Güvenir 2001). What its symbols, types and labels stand for is up to the engine
// that learns it. A [Collector] counts templates, a [Set] indexes them by a trie of their source
// patterns, and a [Matcher] applies them recursively.
//
// The matcher fills a chart from the right, so that it needs no dotted items (Sennrich 2014), and
// each cell by cube pruning (Chiang 2007). [Limits] bound the work for each word and each span.
package template

import (
	"math"
	"slices"
)

const (
	// MaxVariables is the most variables in one template.
	MaxVariables = 8
	// Witnesses is how many examples a template can name as its evidence.
	Witnesses = 3

	firstVariable = math.MaxUint32 - MaxVariables + 1
	// Masked stands in an input for a symbol that no constant matches. Constants are less.
	Masked uint32 = firstVariable - 1
)

// Variable returns the symbol of the i-th variable of a source pattern, counting from 0.
func Variable(i int) uint32 { return firstVariable + uint32(i) }

// VariableOf returns the number of a variable, or false for a constant.
func VariableOf(symbol uint32) (int, bool) {
	return int(symbol - firstVariable), symbol >= firstVariable
}

// Places in Scores. A Collector sets those before Own, and the rest are the caller's.
const (
	Forward  = iota // the log probability of the target pattern, given the source pattern
	Backward        // and the other way round
	Rarity          // one over the count
	Uses            // 1, so that a derivation has the number of its templates
	Own
	ScoreCount = Own + 6
)

// Scores are the feature values of a template or a derivation, or their weights.
type Scores [ScoreCount]float32

func (s *Scores) dot(weights *Scores) (sum float32) {
	for i, value := range s {
		sum += float32(value * weights[i])
	}
	return sum
}

// A Template says that its patterns translate each other if what fills their variables does.
type Template struct {
	// Source is not empty, and has Variable(0), Variable(1)... in order. Target has each once.
	Source, Target []uint32
	Types          []uint32 // one for each variable
	Label          uint32   // the category of what it makes, for Matcher.Fits to read
	Count          uint32
	Examples       [Witnesses]uint32 // ids, then zeros
	Scores         Scores
}

// Cite adds an example to the evidence, if there is room.
func (t *Template) Cite(example uint32) {
	if free := slices.Index(t.Examples[:], 0); free >= 0 && !slices.Contains(t.Examples[:free], example) {
		t.Examples[free] = example
	}
}

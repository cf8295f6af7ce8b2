package wordgraph

import "math/bits"

// A Term is a word of the query.
type Term struct {
	Word
	// Absent says that no sentence has the word. Its Key must then be no word's.
	Absent bool
	// Loose says that words outside its group may replace it for less than Far.
	Loose bool
}

// A Measure holds the costs that the bound relies on. Matching a word with itself
// costs nothing.
type Measure struct {
	// Gap is the cost of an insertion or a deletion.
	Gap int
	// Uniform says that any word replaces any other for one gap. Otherwise only content
	// words replace each other: for at least Near, and at least Far between groups.
	// Neither is above two gaps.
	Uniform   bool
	Near, Far int
}

// A tail describes the query from some position to its end.
type tail struct {
	words summary
	counts
	// The terms that are missing beyond every edge: function words, content words, and
	// content words along with all that could cheaply replace them.
	absentFunctions, absentContent, absentGroups int32
}

// before returns the tail that is one term longer.
func (t tail) before(term Term) tail {
	own := term.summary()
	if term.Function {
		t.functions++
	} else {
		t.content++
	}
	switch {
	case !term.Absent:
	case term.Function:
		own, t.absentFunctions = summary{}, t.absentFunctions+1
	case term.Group == 0 && !term.Loose:
		own, t.absentContent, t.absentGroups = summary{}, t.absentContent+1, t.absentGroups+1
	default:
		own.content, t.absentContent = 0, t.absentContent+1
	}
	if term.Loose {
		own.groups = 0
	}
	t.words = t.words.with(own)
	return t
}

// bound returns a cost that turning a tail into any path cannot go below, given the
// counts of the paths and a summary of their words. With nothing missing from the
// summary it is the paper's: a gap for each content or function word in excess.
func (m *Measure) bound(t *tail, left counts, beyond *summary) int {
	missingFunctions := t.absentFunctions + int32(bits.OnesCount64(t.words.functions&^beyond.functions))
	missingGroups := t.absentGroups + int32(bits.OnesCount32(t.words.groups&^beyond.groups))
	missingContent := max(missingGroups, t.absentContent+int32(bits.OnesCount32(t.words.content&^beyond.content)))

	sameFunctions := min(t.functions-missingFunctions, left.functions)
	sameContent := min(t.content-missingContent, left.content)
	if m.Uniform {
		return m.Gap * (max(t.total(), left.total()) - int(sameFunctions+sameContent))
	}
	pairs, withinGroups := min(t.content, left.content), min(t.content-missingGroups, left.content)
	gaps := t.total() + left.total() - 2*int(sameFunctions+pairs)
	return m.Gap*gaps + m.Near*int(withinGroups-sameContent) + m.Far*int(pairs-withinGroups)
}

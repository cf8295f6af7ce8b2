package align

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Heuristic merges the links of the two directions (Koehn, Och and Marcu 2003).
type Heuristic uint8

// The heuristics. Those that grow start from the intersection, and add links of
// the union that touch a link already taken and reach a word that has none.
const (
	GrowDiagFinalAnd Heuristic = iota // GrowDiag, then the union's links between two words that have none
	GrowDiagFinal                     // GrowDiag, then the union's links to any word that has none
	GrowDiag                          // grows sideways and diagonally
	Grow                              // grows sideways only
	Intersection
	Union
	SourceToTarget // each target word has one link at most
	TargetToSource // each source word has one link at most

	// The rest are those of Koehn, Och and Marcu, in which the source is foreign and the target English.
	// They try links in the paper's order: by target word, and for each from the last source word.

	EnglishToForeign // SourceToTarget
	ForeignToEnglish // TargetToSource
	Base             // Grow, then the union's links to any word that has none
	Diag             // as GrowDiagFinal
	DiagAnd          // as GrowDiagFinalAnd
)

// HeuristicNames returns the name of each Heuristic, in order, as Moses or the paper has it.
func HeuristicNames() []string {
	return []string{
		"grow-diag-final-and", "grow-diag-final", "grow-diag", "grow", "intersection", "union", "srctotgt", "tgttosrc",
		"e2f", "f2e", "base", "diag", "diag-and",
	}
}

// A recipe spells out a heuristic.
type recipe struct {
	allOfSource, allOfTarget bool // take every link that a word of that side chose
	grow, diagonally         bool
	finalFree                int // how many of its words a link must find free in the final step; 0 for no such step
	paperOrder               bool
}

func (h Heuristic) recipe() recipe {
	switch h {
	case GrowDiagFinalAnd, DiagAnd:
		return recipe{grow: true, diagonally: true, finalFree: 2, paperOrder: h == DiagAnd}
	case GrowDiagFinal, Diag:
		return recipe{grow: true, diagonally: true, finalFree: 1, paperOrder: h == Diag}
	case Base:
		return recipe{grow: true, finalFree: 1, paperOrder: true}
	case GrowDiag, Grow:
		return recipe{grow: true, diagonally: h == GrowDiag}
	case Union:
		return recipe{allOfSource: true, allOfTarget: true}
	case SourceToTarget, EnglishToForeign:
		return recipe{allOfTarget: true}
	case TargetToSource, ForeignToEnglish:
		return recipe{allOfSource: true}
	default:
		return recipe{}
	}
}

func (h Heuristic) String() string { return HeuristicNames()[h] }

// unlinked is the choice of a word that comes from the empty word.
const unlinked = ibm.Empty

// marks is the state of one symmetrisation.
type marks struct {
	taken          []bool // a matrix with a border, so that every link has eight neighbours
	stride         int
	source, target [MaxWords]bool // the word has a link
	waiting        []Link         // in the union, and not taken yet
}

// symmetrize appends the merged links to an empty list, given the position that
// each source word and each target word chose.
func (m *marks) symmetrize(links []Link, source, target []int16, h Heuristic) []Link {
	m.stride, m.waiting = len(target)+2, m.waiting[:0]
	m.taken = numeric.Zeroed(m.taken, (len(source)+2)*m.stride)
	clear(m.source[:])
	clear(m.target[:])
	r := h.recipe()
	offer := func(l Link, take bool) {
		if take {
			links = m.take(links, l)
		} else {
			m.waiting = append(m.waiting, l)
		}
	}
	for j, i := range target {
		if i != unlinked {
			offer(Link{uint16(i), uint16(j)}, int(source[i]) == j || r.allOfTarget)
		}
	}
	for i, j := range source {
		if j != unlinked && int(target[j]) != i {
			offer(Link{uint16(i), uint16(j)}, r.allOfSource)
		}
	}
	if r.paperOrder {
		slices.SortFunc(m.waiting, func(a, b Link) int { return cmp.Or(cmp.Compare(a.Target, b.Target), cmp.Compare(b.Source, a.Source)) })
	}
	for grown := r.grow; grown; {
		before := len(links)
		for _, l := range m.waiting {
			if (!m.source[l.Source] || !m.target[l.Target]) && m.touches(l, r.diagonally) {
				links = m.take(links, l)
			}
		}
		grown = len(links) > before
	}
	for _, l := range m.waiting {
		source, target := !m.source[l.Source], !m.target[l.Target]
		if r.finalFree == 2 && source && target || r.finalFree == 1 && (source || target) {
			links = m.take(links, l)
		}
	}
	slices.SortFunc(links, compareLinks)
	return links
}

func (m *marks) at(l Link) int { return (int(l.Source)+1)*m.stride + int(l.Target) + 1 }

func (m *marks) take(links []Link, l Link) []Link {
	m.taken[m.at(l)], m.source[l.Source], m.target[l.Target] = true, true, true
	return append(links, l)
}

func (m *marks) touches(l Link, diagonally bool) bool {
	at := m.at(l)
	above, below := at-m.stride, at+m.stride
	return m.taken[at-1] || m.taken[at+1] || m.taken[above] || m.taken[below] ||
		diagonally && (m.taken[above-1] || m.taken[above+1] || m.taken[below-1] || m.taken[below+1])
}

func compareLinks(a, b Link) int {
	return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
}

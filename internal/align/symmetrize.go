package align

import (
	"cmp"
	"slices"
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
)

// HeuristicNames returns the name of each Heuristic, in order, as Moses has it.
func HeuristicNames() []string {
	return []string{"grow-diag-final-and", "grow-diag-final", "grow-diag", "grow", "intersection", "union", "srctotgt", "tgttosrc"}
}

func (h Heuristic) String() string { return HeuristicNames()[h] }

// unlinked is the choice of a word that comes from the empty word.
const unlinked = -1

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
	m.taken = resized(m.taken, (len(source)+2)*m.stride)
	clear(m.taken)
	clear(m.source[:])
	clear(m.target[:])
	offer := func(l Link, take bool) {
		if take {
			links = m.take(links, l)
		} else {
			m.waiting = append(m.waiting, l)
		}
	}
	for j, i := range target {
		if i != unlinked {
			offer(Link{uint16(i), uint16(j)}, int(source[i]) == j || h == Union || h == SourceToTarget)
		}
	}
	for i, j := range source {
		if j != unlinked && int(target[j]) != i {
			offer(Link{uint16(i), uint16(j)}, h == Union || h == TargetToSource)
		}
	}
	for grown := h <= Grow; grown; {
		before := len(links)
		for _, l := range m.waiting {
			if (!m.source[l.Source] || !m.target[l.Target]) && m.touches(l, h != Grow) {
				links = m.take(links, l)
			}
		}
		grown = len(links) > before
	}
	for _, l := range m.waiting {
		source, target := !m.source[l.Source], !m.target[l.Target]
		if h == GrowDiagFinalAnd && source && target || h == GrowDiagFinal && (source || target) {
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

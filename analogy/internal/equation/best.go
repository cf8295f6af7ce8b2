package equation

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// spareDegree is how many pieces beyond the fewest are searched. Two are enough to
// reach the middle of a sequence, as in ab : aabb :: aaabbb : aaaabbbb.
const spareDegree = 2

type solution struct {
	symbols       []uint32
	degree, seams int
	uneven        int // 1 if the distances between the terms differ
}

// Best returns the good solutions of a : b :: c : x, the best first. Those without
// seams are the only good ones, if there are any. Otherwise they are those of the
// least degree, and those that take one more piece for no more seams; one whose
// distances differ is good only as the best.
func (s *Solver) Best(a, b, c []uint32) (best [][]uint32) {
	found := s.solutions(a, b, c)
	slices.SortStableFunc(found, func(x, y solution) int {
		return cmp.Or(cmp.Compare(min(x.seams, 1), min(y.seams, 1)), cmp.Compare(x.degree, y.degree),
			cmp.Compare(x.seams, y.seams), cmp.Compare(x.uneven, y.uneven))
	})
	for i, x := range found {
		first := &found[0]
		near := x.degree == first.degree && first.seams > 0 || x.degree <= first.degree+1 && x.seams <= first.seams
		if i == 0 || near && x.uneven == 0 {
			best = append(best, x.symbols)
		}
	}
	return best
}

func (s *Solver) solutions(a, b, c []uint32) (found []solution) {
	least, solvable := s.Set(a, b, c)
	if !solvable {
		return nil
	}
	seen := map[uint64]bool{}
	for degree := least; degree <= least+spareDegree; degree++ {
		s.Each(degree, func(d []uint32) {
			if hash := numeric.HashWords(d); !seen[hash] {
				seen[hash] = true
				found = append(found, solution{symbols: slices.Clone(d), degree: degree, seams: Seams(a, b, c, d)})
				if !Holds(a, b, c, d) {
					found[len(found)-1].uneven = 1
				}
			}
		})
	}
	return found
}

// Accepts reports whether a : b :: c : d is a good analogy: it Holds, and neither a
// nor d could be rearranged so as to leave no seam; or its distances differ, and d is
// the Best all the same.
func (s *Solver) Accepts(a, b, c, d []uint32) bool {
	if !Holds(a, b, c, d) {
		return slices.ContainsFunc(s.Best(a, b, c), func(x []uint32) bool { return slices.Equal(x, d) })
	}
	if Seams(a, b, c, d) == 0 {
		return true
	}
	for _, given := range [...][3][]uint32{{a, b, c}, {d, c, b}} {
		if slices.ContainsFunc(s.solutions(given[0], given[1], given[2]), func(x solution) bool { return x.seams == 0 }) {
			return false
		}
	}
	return true
}

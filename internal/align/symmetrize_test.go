package align

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHeuristics(t *testing.T) {
	// Both directions have 0-0 and 6-6. Then 0-1 touches sideways and 1-2 diagonally;
	// 3-4 stands apart with both its words free, and 4-0 with one.
	source, target := []int16{0, 2, unlinked, 4, 0, unlinked, 6}, []int16{0, 0, unlinked, unlinked, unlinked, unlinked, 6}
	var m marks
	for h, want := range map[Heuristic]string{
		Intersection:     "0-0 6-6",
		Grow:             "0-0 0-1 6-6",
		GrowDiag:         "0-0 0-1 1-2 6-6",
		GrowDiagFinalAnd: "0-0 0-1 1-2 3-4 6-6",
		GrowDiagFinal:    "0-0 0-1 1-2 3-4 4-0 6-6",
		Union:            "0-0 0-1 1-2 3-4 4-0 6-6",
		SourceToTarget:   "0-0 0-1 6-6",
		TargetToSource:   "0-0 1-2 3-4 4-0 6-6",
		EnglishToForeign: "0-0 0-1 6-6",
		ForeignToEnglish: "0-0 1-2 3-4 4-0 6-6",
		Base:             "0-0 0-1 1-2 3-4 4-0 6-6",
		Diag:             "0-0 0-1 1-2 3-4 4-0 6-6",
		DiagAnd:          "0-0 0-1 1-2 3-4 6-6",
	} {
		if got := string(AppendLinks(nil, m.symmetrize(nil, source, target, h))); got != want {
			t.Errorf("%v = %s, want %s", h, got, want)
		}
	}
}

// The order of growing is free, so this checks what holds for any order.
func TestGrowingStaysInTheUnionAndStopsOnlyWhenItMust(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var m marks
	for range 2000 {
		i, j := 1+r.IntN(7), 1+r.IntN(7)
		source, target := randomChoices(r, i, j), randomChoices(r, j, i)
		var smaller []Link
		for _, h := range []Heuristic{Intersection, GrowDiag, GrowDiagFinal, Union} {
			links := m.symmetrize(nil, source, target, h)
			if slices.ContainsFunc(smaller, func(l Link) bool { return !contains(links, l) }) {
				t.Fatalf("%v, %v: %v = %v, which lacks some of %v", source, target, h, links, smaller)
			}
			smaller = links
		}
		grown := m.symmetrize(nil, source, target, GrowDiag)
		for _, l := range smaller {
			var sourceLinked, targetLinked, touches bool
			for _, g := range grown {
				di, dj := int(g.Source)-int(l.Source), int(g.Target)-int(l.Target)
				sourceLinked, targetLinked, touches = sourceLinked || di == 0, targetLinked || dj == 0, touches || di*di+dj*dj <= 2
			}
			if touches && (!sourceLinked || !targetLinked) {
				t.Fatalf("%v, %v: %v could still grow by %v", source, target, grown, l)
			}
		}
	}
}

// expandAsInThePaper scans the whole matrix again and again, as Koehn, Och and Marcu put it.
func expandAsInThePaper(source, target []int16, h Heuristic) (links []Link) {
	scan := func(accept func(chosen, freeWords int, adjacent bool) bool) (added bool) {
		for e := range target {
			for f := len(source) - 1; f >= 0; f-- {
				chosen, freeSource, freeTarget, adjacent := 0, 1, 1, false
				for _, is := range []bool{int(source[f]) == e, int(target[e]) == f} {
					if is {
						chosen++
					}
				}
				for _, l := range links {
					df, de := int(l.Source)-f, int(l.Target)-e
					freeSource, freeTarget = min(freeSource, df*df), min(freeTarget, de*de)
					adjacent = adjacent || df*df+de*de == 1 || df*df+de*de == 2 && h != Base
				}
				if chosen > 0 && accept(chosen, freeSource+freeTarget, adjacent) {
					links, added = append(links, Link{uint16(f), uint16(e)}), true
				}
			}
		}
		return added
	}
	added := scan(func(chosen, _ int, _ bool) bool { return chosen == 2 })
	for added {
		added = scan(func(_, free int, adjacent bool) bool { return free > 0 && adjacent })
	}
	scan(func(_, free int, _ bool) bool { return free == 2 || free == 1 && h != DiagAnd })
	slices.SortFunc(links, compareLinks)
	return links
}

func TestThePapersHeuristicsFollowItsWords(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	var m marks
	for range 2000 {
		i, j := 1+r.IntN(7), 1+r.IntN(7)
		source, target := randomChoices(r, i, j), randomChoices(r, j, i)
		for _, h := range []Heuristic{Base, Diag, DiagAnd} {
			if got, want := m.symmetrize(nil, source, target, h), expandAsInThePaper(source, target, h); !slices.Equal(got, want) {
				t.Fatalf("%v, %v: %v = %v, want %v", source, target, h, got, want)
			}
		}
	}
}

func randomChoices(r *rand.Rand, words, positions int) []int16 {
	c := make([]int16, words)
	for i := range c {
		c[i] = int16(r.IntN(positions+1) - 1)
	}
	return c
}

package pairing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// everyChain is the naive twin of the dynamic programs: it visits all chains.
func everyChain(m model, n, columns int, visit func(chain []Bead, score float64)) {
	var extend func(chain []Bead, i, j, state int, score float64)
	extend = func(chain []Bead, i, j, state int, score float64) {
		if i == n && j == columns {
			visit(chain, score)
		}
		for _, step := range m.moves {
			if nextI, nextJ := i+step.source, j+step.target; nextI <= n && nextJ <= columns {
				source, target := step.ending(nextI, nextJ)
				extend(append(chain, Bead{Source: source, Target: target}), nextI, nextJ, step.state(), score+step.prior[state]+m.evidence(source, target))
			}
		}
	}
	extend(nil, 0, 0, afterPair, 0)
}

func TestSearchAndConfidenceAgreeWithEveryChain(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, columns := 1+random.IntN(5), 1+random.IntN(weighingWidth)
		m := fittedModel(nil, func(s, t Span) float64 {
			return float64(numeric.Mix(seed, uint64(s.Start<<12|s.End<<8|t.Start<<4|t.End))%1000)/100 - 6
		})
		beads, score, err := m.search(t.Context(), nil, n, columns)
		if err != nil {
			t.Fatal(err)
		}
		best, total, through := math.Inf(-1), 0.0, map[Bead]float64{}
		everyChain(m, n, columns, func(chain []Bead, score float64) {
			best, total = max(best, score), total+math.Exp(score)
			for _, b := range chain {
				through[b] += math.Exp(score)
			}
		})
		weighed := slices.Clone(beads)
		if sum := m.weigh(weighed); math.Abs(score-best) > 1e-9 || math.Abs(sum-math.Log(total)) > 1e-5 {
			t.Fatalf("seed %d: best %v and sum %v, want %v and %v", seed, score, sum, best, math.Log(total))
		}
		for i, b := range beads {
			if want := through[b] / total; b.Paired() && math.Abs(weighed[i].Confidence-want) > 1e-5 {
				t.Errorf("seed %d: %v, want the confidence %v", seed, weighed[i], want)
			}
		}
	}
}

func TestTheBandWidensToReachTheBestChain(t *testing.T) {
	const n, shift = 300, 60
	m := fittedModel(nil, func(s, t Span) float64 {
		return 3 - math.Abs(float64(t.Start-s.Start-shift))/20 - float64(s.Len()+t.Len()-2)
	})
	_, want, _ := m.best(t.Context(), newBand(nil, n, n, n, 0))
	_, confined, _ := m.best(t.Context(), newBand(nil, n, n, lexicalWidth, 0))
	_, got, _ := m.widen(t.Context(), newBand(nil, n, n, lexicalWidth, 0), lexicalWidth, mostLexicalCells)
	if got != want || confined >= want {
		t.Errorf("the narrow band scores %v, the widened %v, the whole table %v", confined, got, want)
	}
}

func TestTailsAreThoseOfTheNormalDistribution(t *testing.T) {
	for x := 0.0; x < 6; x += 0.25 {
		if got, want := logTails(x), math.Log(math.Erfc(x/math.Sqrt2)); math.Abs(got-want) > 0.005 {
			t.Errorf("logTails(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestTagsAreKeptOnlyWhereTheyCorrespond(t *testing.T) {
	for _, c := range [][4]string{
		{"a <g3>b</g3> <x4/>", "<g1>c</g1> d <x7/>", "a <g1>b</g1> <x2/>", "<g1>c</g1> d <x2/>"},
		{"a <g1>b</g1>", "c <x1/> d", "a b", "c d"},
		{"<g1>a.", "<g1>b.", "a.", "b."},
		{"a < b", "c", "a < b", "c"},
	} {
		if source, target := matchTags(c[0], c[1]); source != c[2] || target != c[3] {
			t.Errorf("%q gives %q and %q", c, source, target)
		}
	}
}

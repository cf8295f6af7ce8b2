package similarity

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const (
	kitchen = "stir the soup and add some salt then taste it before you serve onions with butter"
	court   = "the court finds that evidence was withheld and orders a new hearing before judgment"
)

// babble returns lines of words drawn from a list.
func babble(seed uint64, list string, n int) []string {
	random, words, lines := rand.New(rand.NewPCG(seed, 1)), strings.Fields(list), make([]string, n)
	for i := range lines {
		for range 5 + random.IntN(5) {
			lines[i] += words[random.IntN(len(words))] + " "
		}
	}
	return lines
}

func scaleOf(t *testing.T, first, second []string) *Scale {
	t.Helper()
	s, err := NewScale(t.Context(), [2][]string{first, second}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestMixturesLieInOrderBetweenTheReferences(t *testing.T) {
	first, second := babble(1, kitchen, 300), babble(2, court, 300)
	s := scaleOf(t, first, second)
	words, _ := s.Words(t.Context())
	place := func(lines []string) [3]float64 {
		costs, _ := s.Costs(t.Context(), lines)
		chi, g, _ := words.Coefficients(t.Context(), lines)
		return [3]float64{s.Coefficient(Sum(costs)), chi, g}
	}
	if a, b := place(first), place(second); a != [3]float64{} || b != [3]float64{1, 1, 1} || s.Centred() {
		t.Errorf("the references lie at %v and %v; centred: %v", a, b, s.Centred())
	}
	last := [3]float64{-1, -1, -1}
	for n := 0; n <= 100; n += 10 {
		now := place(slices.Concat(babble(3, kitchen, 100-n), babble(4, court, n)))
		if now[0] <= last[0] || now[1] <= last[1] || now[2] <= last[2] {
			t.Errorf("%d%% lies at %v, after %v", n, now, last)
		}
		last = now
	}
}

func TestPlainReferenceCentresTheScale(t *testing.T) {
	wide := kitchen + " " + court
	s := scaleOf(t, babble(1, kitchen, 300), babble(2, wide, 300))
	plain, _ := s.Costs(t.Context(), babble(3, kitchen, 100))
	varied, _ := s.Costs(t.Context(), babble(4, wide, 100))
	if a, b := s.Coefficient(Sum(plain)), s.Coefficient(Sum(varied)); !s.Centred() || a > 0.1 || b < 0.9 {
		t.Errorf("new text lies at %v and %v; centred: %v", a, b, s.Centred())
	}
	if _, err := NewScale(t.Context(), [2][]string{{"one"}, {"one"}}, Options{}); !errors.Is(err, ErrAlike) {
		t.Errorf("equal references gave %v", err)
	}
}

func TestCentredIsTheCoefficientOfCentredDistances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	centre := func(a, b float64) [2]float64 { return [2]float64{(a - b) / 2, (b - a) / 2} }
	for range 200 {
		a := axis{[2]float64{random.Float64(), random.Float64()}, [2]float64{1 + random.Float64(), 1 + random.Float64()}}
		first, second := centre(a.own[0], a.other[1]), centre(a.other[0], a.own[1])
		naive := axis{[2]float64{first[0], second[1]}, [2]float64{second[0], first[1]}}
		x, y := 3*random.Float64(), 3*random.Float64()
		if got, want := a.centred([2]float64{x, y}), naive.coefficient(centre(x, y)); math.Abs(got-want) > 1e-9 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestDistancesAreThoseOfThePaper(t *testing.T) {
	random, words := rand.New(rand.NewPCG(1, 1)), strings.Fields("a b c d e")
	xlog := func(x float64) float64 { return x * math.Log(max(x, 1)) }
	for range 100 {
		var texts [2]frequencies
		for i := range texts {
			texts[i] = frequencies{counts: map[string]float64{}, commonest: words}
			for k, word := range words {
				texts[i].counts[word] = float64(random.IntN(20) + (i+k)%2)
				texts[i].total += texts[i].counts[word]
			}
		}
		var wantChi, wantG float64
		for _, word := range words {
			a, b := texts[0].counts[word], texts[1].counts[word]
			c, d := texts[0].total-a, texts[1].total-b
			wantChi += (a*d - b*c) * (a*d - b*c) / ((a + b) * (a + c) * (b + d))
			wantG += 2 * (xlog(a) + xlog(b) + xlog(c) + xlog(d) - xlog(a+b) - xlog(a+c) - xlog(b+d) - xlog(c+d) + xlog(a+b+c+d))
		}
		if chi, g := distances(texts[0], texts[1]); math.Abs(chi-wantChi) > 1e-5 || math.Abs(g-wantG) > 1e-5 {
			t.Fatalf("got %v and %v, want %v and %v", chi, g, wantChi, wantG)
		}
	}
}

func TestSelectionAndHistogramFindTheTwoKinds(t *testing.T) {
	s := scaleOf(t, babble(1, kitchen, 300), babble(2, court, 300))
	r := Request{Task: babble(3, court, 50), Lines: slices.Concat(babble(4, kitchen, 60), babble(5, court, 40)), Subsets: Blocks(100, 10), Size: 35}
	near, task, _ := s.Select(t.Context(), r)
	different, _ := SelectByDifference(t.Context(), r, Options{})
	for _, chosen := range [][]int{near, different} {
		if len(chosen) != r.Size || !slices.IsSorted(chosen) || chosen[0] < 60 || task < 0.9 {
			t.Errorf("for a task at %v, chose %v", task, chosen)
		}
	}
	costs, _ := s.Costs(t.Context(), r.Lines)
	h := s.Homogeneity(costs, r.Subsets)
	if h.Histogram[0] != 6 || h.Histogram[Bins-1] != 4 || math.Abs(h.Mean-0.4) > 0.02 || math.Abs(h.Deviation-0.49) > 0.02 {
		t.Errorf("got %+v", h)
	}
}

func TestSampleIsEven(t *testing.T) {
	if got := sample(strings.Fields("a b c d e f g h"), 8); !slices.Equal(got, []string{"a", "c", "e", "g"}) {
		t.Errorf("got %v", got)
	}
}

package template

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func randomSet(t testing.TB, random *rand.Rand) *Set {
	var c Collector
	for range 14 {
		template := Template{Label: random.Uint32N(2), Target: []uint32{random.Uint32N(5)}}
		template.Scores[Own] = -float32(random.IntN(9))
		for length := 1 + random.IntN(3); len(template.Source) < length; {
			symbol := random.Uint32N(3)
			if length > 1 && random.IntN(3) == 0 {
				symbol = Variable(len(template.Types))
				template.Types = append(template.Types, random.Uint32N(3))
				template.Target = slices.Insert(template.Target, random.IntN(len(template.Target)+1), symbol)
			}
			template.Source = append(template.Source, symbol)
		}
		c.Add(template)
	}
	var w flat.Writer
	NewSet(c.Templates()).Encode(&w)
	r := flat.NewReader(w.Bytes())
	set := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return set
}

// naive lists every derivation of a span, by trying each template in every way.
func naive(m *Matcher, input []uint32, start, end int) (all []*Derivation) {
	for i := range m.Set.Len() {
		t := m.Set.At(i)
		var lay func(rest []uint32, at int, fillers []*Derivation)
		lay = func(rest []uint32, at int, fillers []*Derivation) {
			switch {
			case len(rest) == 0 && at == end:
				d := &Derivation{Template: t, Start: start, End: end, Fillers: fillers, Score: t.Scores[Own]}
				for _, filler := range fillers {
					d.Score += filler.Score
				}
				for word := range d.Written() {
					d.Words = append(d.Words, word)
				}
				all = append(all, d)
			case len(rest) == 0 || at == end:
			case rest[0] == input[at]:
				lay(rest[1:], at+1, fillers)
			case rest[0] > Masked:
				for to := at + 1; to <= end-len(rest)+1; to++ {
					for _, filler := range naive(m, input, at, to) {
						if kind := t.Types[len(fillers)]; m.Admits(kind, at, to) && m.Fits(kind, filler) {
							lay(rest[1:], to, append(slices.Clip(fillers), filler))
						}
					}
				}
			}
		}
		lay(t.Source, start, nil)
	}
	return all
}

func bestScores(derivations []*Derivation) map[string]float32 {
	scores := map[string]float32{}
	for _, d := range derivations {
		key := fmt.Sprint(d.Label, d.Words)
		if score, ok := scores[key]; !ok || d.Score > score {
			scores[key] = d.Score
		}
	}
	return scores
}

func TestMatchAgreesWithTryingAll(t *testing.T) {
	random, answered := rand.New(rand.NewPCG(1, 2)), 0
	for range 600 {
		m := &Matcher{
			Set: randomSet(t, random), Weights: Scores{Own: 1}, Limits: Limits{Beam: 1 << 14, Pops: 1 << 20},
			Admits: func(kind uint32, start, end int) bool { return kind != 1 || end-start == 1 },
			Fits:   func(kind uint32, filler *Derivation) bool { return kind != 2 || filler.Label == 1 },
		}
		input := make([]uint32, random.IntN(5))
		for i := range input {
			input[i] = random.Uint32N(3)
		}
		got := m.Match(input)
		if want := bestScores(naive(m, input, 0, len(input))); len(got) != len(want) || !maps.Equal(bestScores(got), want) {
			t.Fatalf("%v: got %v, want %v", input, bestScores(got), want)
		}
		answered += min(len(got), 1)
	}
	if answered < 100 {
		t.Errorf("only %d inputs have a translation", answered)
	}
}

func TestLeavesUnaryTemplatesAndJoin(t *testing.T) {
	x := Variable(0)
	m := &Matcher{
		Set: NewSet([]Template{
			{Source: []uint32{1, x}, Target: []uint32{x, 10}, Types: []uint32{7}},
			{Source: []uint32{x}, Target: []uint32{20, x}, Types: []uint32{6}, Label: 7},
			{Source: []uint32{2}, Target: []uint32{30}},
		}),
		Fits: func(kind uint32, filler *Derivation) bool { return kind == filler.Label },
		Leaves: func(start, end int, offer func(Derivation)) {
			if start == 1 && end == 2 {
				offer(Derivation{Template: Template{Target: []uint32{40}, Label: 6}})
			}
		},
		Weights: Scores{Own: 1},
	}
	if got := m.Match([]uint32{1, Masked, 2}); len(got) != 0 {
		t.Errorf("no template covers it all, but got %v", got[0].Words)
	}
	joined := m.Join(Scores{Own: -1})
	if len(joined) != 1 || !slices.Equal(joined[0].Words, []uint32{20, 40, 10, 30}) || joined[0].Score != -1 {
		t.Fatalf("got %v", bestScores(joined))
	}
	if got := joined[0].Fillers[0].Constants(); !slices.Equal(got, []int{0}) {
		t.Errorf("the constants are at %v", got)
	}
}

func TestCollectorCounts(t *testing.T) {
	var c Collector
	for i, target := range []uint32{5, 6, 6, 6} {
		c.Add(Template{Source: []uint32{1, 2}, Target: []uint32{target}, Examples: [Witnesses]uint32{uint32(i + 1)}})
	}
	set := NewSet(c.Templates())
	first, end := set.Find([]uint32{1, 2})
	got := set.At(first)
	if end-first != 2 || got.Count != 3 || got.Examples != [Witnesses]uint32{2, 3, 4} || got.Scores[Backward] != 0 || int(100*got.Scores[Forward]) != -28 {
		t.Errorf("got %+v among %d", got, end-first)
	}
	if first, end := set.Find([]uint32{1}); first != end {
		t.Error("found a mere prefix")
	}
	if got := (&Matcher{Set: NewSet(nil)}).Match([]uint32{1}); got != nil {
		t.Errorf("an empty set gave %v", got)
	}
}

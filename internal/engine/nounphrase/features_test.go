package nounphrase

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/numeric"
)

func TestSyntacticFeatures(t *testing.T) {
	var (
		the, this, of = tag{class: determiner}, tag{determiner, singular}, tag{class: preposition}
		one, many     = tag{noun, singular}, tag{noun, plural}
		nice          tag
	)
	for _, test := range []struct {
		name                           string
		tagged                         tagged
		numbers, prepositions, clashes int
	}{
		{"this nice flowers", tagged{[]tag{the, nice, many}, []tag{this, nice, many}, []int{0, 1, 2}}, 0, 0, 1},
		{"this pair of shoes", tagged{[]tag{the, one, of, many}, []tag{this, one, of, many}, []int{0, 1, 2, 3}}, 0, 0, 0},
		{"a plural made singular", tagged{[]tag{the, many}, []tag{the, one}, []int{0, 1}}, 1, 0, 0},
		{"only a group's last noun counts", tagged{[]tag{many}, []tag{one, many}, []int{0, 0}}, 0, 0, 0},
		{"a lost preposition", tagged{[]tag{one, of, one}, []tag{one, one}, []int{0, 2}}, 0, 1, 0},
		{"but its noun has moved", tagged{[]tag{one, of, one}, []tag{one, one}, []int{2, 0}}, 0, 0, 0},
		{"or it led", tagged{[]tag{of, one}, []tag{one}, []int{1}}, 0, 0, 0},
		{"a genitive calls for one", tagged{[]tag{one, {genitive, singular}}, []tag{one, the, one}, []int{0, -1, 1}}, 0, 1, 0},
	} {
		x := &test.tagged
		if got, want := [3]int{x.changedNumbers(), x.changedPrepositions(), x.disagreements()}, [3]int{test.numbers, test.prepositions, test.clashes}; got != want {
			t.Errorf("%s: got %v, want %v", test.name, got, want)
		}
	}
}

func TestOnlyAStrongHabitGivesANumber(t *testing.T) {
	var a, the ballot
	a[determiner], a[noun] = [numbers]uint32{singular: 98, plural: 2}, [numbers]uint32{singular: 3}
	the[determiner] = [numbers]uint32{singular: 80, plural: 20}
	if a.winner() != (tag{determiner, singular}) || the.winner() != (tag{class: determiner}) {
		t.Errorf("got %v and %v", a.winner(), the.winner())
	}
}

func TestCountFeaturesAgreeWithScanning(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	randomWords := func(n int) (words []uint32) {
		for range n {
			words = append(words, 3+random.Uint32N(4))
		}
		return words
	}
	text := randomWords(1500)
	scan := func(words []uint32) (n int) {
		for i := 0; i+len(words) <= len(text); i++ {
			if slices.Equal(text[i:i+len(words)], words) {
				n++
			}
		}
		return n
	}
	index := bitext.IndexMonolingual([][]uint32{text})
	c := counter{count: func(words []uint32) int { return index.Count(words...) }}
	c.known.Reset(1)
	for range 200 {
		words := randomWords(1 + random.IntN(9))
		want := []float32{float32(numeric.OneIf(scan(words) > 0))}
		for n := 2; n <= longestGram; n++ {
			rarest, fits := len(text), n <= len(words)
			for i := 0; i+n <= len(words); i++ {
				rarest = min(rarest, scan(words[i:i+n]))
			}
			want = append(want, float32(numeric.OneIf(fits && rarest > 0)), float32(numeric.OneIf(rarest == 0)), float32(numeric.OneIf(fits && rarest >= often)), float32(numeric.OneIf(rarest < often)))
		}
		if got := c.appendFeatures(nil, words); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", words, got, want)
		}
	}
}

func TestEachGroupOfFeaturesIsMeasuredApart(t *testing.T) {
	names, start := RerankerFeatures(&decoder.Vector{})
	if len(names) != len(start) || names[orderFeature] != "Order" || names[countsSize] != "ChangedNumbers" {
		t.Fatalf("the names are %q", names)
	}
	// One feature alone tells the second candidate, which is right, from the first.
	var samples []Sample
	for _, feature := range []int{0, baseSize, countsSize} {
		right := make([]float32, rerankerSize)
		right[feature] = 1
		samples = append(samples, Sample{learn.Ranking{Features: [][]float32{make([]float32, rerankerSize), right}, Right: []int{1}}, true})
	}
	got, err := Measure(t.Context(), samples, append(samples, Sample{Ranking: samples[0].Ranking}), start)
	if want := (Accuracy{Phrases: 4, Reweighted: 1, WithCounts: 2, WithSyntax: 3, Oracle: 3}); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

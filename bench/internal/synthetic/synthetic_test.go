package synthetic

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// cipher returns text of Zipf-distributed words, whose translation is the same in capitals.
func cipher(n int) []Pair {
	random := rand.New(rand.NewPCG(1, 1))
	zipf := rand.NewZipf(random, 1.3, 2, 1e6)
	pairs := make([]Pair, n)
	for i := range pairs {
		words := make([]string, 1+random.IntN(10))
		for j := range words {
			words[j] = syllables(int(zipf.Uint64())+1) + "x"
		}
		text := strings.Join(words, " ")
		pairs[i] = Pair{text, strings.ToUpper(text), "cipher"}
	}
	return pairs
}

// census returns the numbers of source words and of distinct source n-grams.
func census(pairs []Pair, n int) (words, distinct float64) {
	seen := map[string]bool{}
	for _, pair := range pairs {
		fields := strings.FieldsFunc(strings.ToLower(pair.Source), notLetter)
		words += float64(len(fields))
		for i := n; i <= len(fields); i++ {
			seen[strings.Join(fields[i-n:i], " ")] = true
		}
	}
	return words, float64(len(seen))
}

// checkGrowth compares a grown corpus with genuine text of the same size.
func checkGrowth(t *testing.T, grown, genuine []Pair) {
	t.Helper()
	for n := 1; n <= 3; n++ {
		words, distinct := census(grown, n)
		wantWords, want := census(genuine, n)
		t.Logf("%d-grams: %.0f distinct in %.0f words; genuine text has %.0f in %.0f", n, distinct, words, want, wantWords)
		if math.Abs(words/wantWords-1) > 0.15 || math.Abs(distinct/want-1) > 0.35 {
			t.Errorf("%d-grams do not grow as in genuine text", n)
		}
	}
}

func TestGrowsLikeItsSource(t *testing.T) {
	const size, factor = 1000, 10
	genuine := cipher(size * factor)
	grown := slices.Collect(Grow(genuine[:size], factor, 1))
	if len(grown) != len(genuine) || !slices.Equal(grown[:size], genuine[:size]) {
		t.Fatalf("%d pairs, which should begin with the real ones", len(grown))
	}
	checkGrowth(t, grown, genuine)
	seen, parallel := map[string]bool{}, 0
	for i, pair := range grown {
		if i >= size && (seen[pair.Source] || !strings.HasPrefix(pair.Origin, "synthetic")) {
			t.Fatalf("%+v is repeated, or not labelled", pair)
		}
		if seen[pair.Source] = true; strings.EqualFold(pair.Source, pair.Target) {
			parallel++
		}
	}
	if parallel < len(grown)*8/10 {
		t.Errorf("only %d of %d pairs are translations", parallel, len(grown))
	}
	if !slices.Equal(grown, slices.Collect(Grow(genuine[:size], factor, 1))) || slices.Equal(grown, slices.Collect(Grow(genuine[:size], factor, 2))) {
		t.Error("the result should depend on the seed, and on nothing else")
	}
}

func TestATenthOfRealTextGrowsToResembleTheWhole(t *testing.T) {
	sources, targets := testenv.Lines(t, "software-de-en/train.en.gz"), testenv.Lines(t, "software-de-en/train.de.gz")
	var genuine []Pair
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(sources))[:50_000] {
		genuine = append(genuine, Pair{Source: sources[i], Target: targets[i]})
	}
	checkGrowth(t, slices.Collect(Grow(genuine[:len(genuine)/10], 10, 1)), genuine)
}

func TestTextWithoutWords(t *testing.T) {
	if grown := slices.Collect(Grow([]Pair{{"%d", "%d", ""}, {}}, 3, 1)); len(grown) != 6 {
		t.Errorf("got %v", grown)
	}
}

package corpus

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

func TestSkeleton(t *testing.T) {
	for _, same := range []Pair{
		{"Don't go!", "dont  GO"}, {"Straße", "STRASSE"}, {"café", "cafe\u0301"}, {"ΟΔΟΣ", "οδος"},
		{"İyi ışık", "iyi IŞIK"}, {"ＡＢＣ１。", "abc 1"}, {"আমি যাব।", "আমি\u200c যাব"},
	} {
		if a, b := Skeleton(same[0]), Skeleton(same[1]); a != b {
			t.Errorf("%q gives %q and %q", same, a, b)
		}
	}
	for _, other := range []Pair{{"room 1", "room 2"}, {"schon", "schön"}, {"করি", "করে"}} {
		if Skeleton(other[0]) == Skeleton(other[1]) {
			t.Errorf("%q are taken for the same", other)
		}
	}
}

// checkSets compares each held-out pair with every pair of another set.
func checkSets(t *testing.T, pairs []Pair, sets Sets) {
	t.Helper()
	all := slices.Sorted(slices.Values(slices.Concat(sets.Train, sets.Dev, sets.Test)))
	if len(all) != len(pairs) || len(slices.Compact(all)) != len(pairs) {
		t.Fatalf("the sets do not have each of %d pairs once", len(pairs))
	}
	bare := make([]Pair, len(pairs))
	for i, pair := range pairs {
		bare[i] = Pair{Skeleton(pair[0]), Skeleton(pair[1])}
	}
	for _, two := range [][2][]int{{sets.Test, sets.Train}, {sets.Dev, sets.Train}, {sets.Test, sets.Dev}} {
		for _, a := range two[0] {
			for _, b := range two[1] {
				if slices.Contains(bare[a][:], bare[b][0]) || slices.Contains(bare[a][:], bare[b][1]) {
					t.Fatalf("%q and %q are in different sets", pairs[a], pairs[b])
				}
			}
		}
	}
}

func tangledPairs(random *rand.Rand, n int) []Pair {
	pairs := make([]Pair, n)
	for i := range pairs {
		for side, language := range []string{"satz", "line"} {
			pairs[i][side] = fmt.Sprintf([]string{"%s %d.", "%s%d", "%s, %d!"}[random.IntN(3)], language, random.IntN(2*n))
			if random.IntN(2) == 0 {
				pairs[i][side] = strings.ToUpper(pairs[i][side])
			}
		}
	}
	return pairs
}

func TestSplitNeverLeaks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(30) {
		pairs := tangledPairs(random, 300)
		sets, err := Split(t.Context(), pairs, SplitOptions{Dev: 20, Test: 30, Seed: seed})
		if err != nil || len(sets.Dev) != 20 || len(sets.Test) != 30 {
			t.Fatalf("got %d and %d pairs: %v", len(sets.Dev), len(sets.Test), err)
		}
		checkSets(t, pairs, sets)
	}
}

func TestSplitFollowsTheSeedAndNotTheOrder(t *testing.T) {
	pairs := tangledPairs(rand.New(rand.NewPCG(3, 4)), 1000)
	held := func(seed uint64) (texts []string) {
		sets, err := Split(t.Context(), pairs, SplitOptions{Test: 100, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		for _, i := range sets.Test {
			texts = append(texts, fmt.Sprint(pairs[i]))
		}
		slices.Sort(texts)
		return texts
	}
	first := held(1)
	if slices.Reverse(pairs); !slices.Equal(first, held(1)) {
		t.Error("the order of the pairs changed the test set")
	}
	for seed := uint64(2); seed < 20; seed++ {
		if shared := slices.DeleteFunc(held(seed), func(text string) bool { return !slices.Contains(first, text) }); len(shared) > 35 {
			t.Errorf("seeds 1 and %d share %d of 100 pairs", seed, len(shared))
		}
	}
}

func TestSplitRefusesOneFamily(t *testing.T) {
	pairs := []Pair{{"a", "x"}, {"b", "x"}, {"b", "y"}, {"c", "y"}}
	if sets, err := Split(t.Context(), pairs, SplitOptions{Test: 1}); err == nil {
		t.Errorf("got %v", sets)
	}
}

func TestSplitFromEnglishToBengali(t *testing.T) {
	bengali := testenv.Lines(t, "tatoeba-bn-en/train.bn.gz")
	var pairs []Pair
	for i, english := range testenv.Lines(t, "tatoeba-bn-en/train.en.gz") {
		pairs = append(pairs, Pair{english, bengali[i]})
	}
	sets, err := Split(t.Context(), pairs, SplitOptions{Dev: 300, Test: 300, CountSources: true})
	if err != nil {
		t.Fatal(err)
	}
	checkSets(t, pairs, sets)
	if runs := slices.CompactFunc(sets.Test, func(a, b int) bool { return pairs[a][0] == pairs[b][0] }); len(runs) != 300 {
		t.Errorf("the test set has %d runs of one source", len(runs))
	}
}

package treephrase

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func setOf(places ...int) (s set) {
	for _, i := range places {
		s.add(i)
	}
	return s
}

// subsets returns every set of the places below n.
func subsets(n int) (all []set) {
	for mask := range uint64(1) << n {
		all = append(all, set{mask})
	}
	return all
}

// tableOf returns a table that has been stored and read back.
func tableOf(t *testing.T, examples ...parsed) *Table {
	c := collector{words: vocab.New()}
	for i := range examples {
		c.add(&examples[i])
	}
	var w flat.Writer
	c.table().Encode(&w)
	r := flat.NewReader(w.Bytes())
	table := Decode(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return table
}

// Target words.
const she, bought, a, red, car, old, very = 1, 2, 3, 4, 5, 6, 7

func purchase(id uint32) parsed {
	return parsed{
		example: id, source: strings.Fields("elle acheta une voiture rouge"), target: []uint32{she, bought, a, red, car},
		dependents: [][]int{1: {0, 3}, 3: {2, 4}, 4: nil}, links: []set{setOf(0), setOf(1), setOf(2), setOf(4), setOf(3)},
	}
}

func TestPolicies(t *testing.T) {
	table := tableOf(t, purchase(1))
	for _, c := range []struct {
		source             string
		target             []uint32
		treelets, ofPhrase Policy
		want               Coverage
	}{
		{"elle acheta une voiture rouge", []uint32{she, bought, a, red, car}, Exact, Exact, Coverage{5, 3, 5, 3}},
		{"elle acheta cette voiture", []uint32{she, bought, a, old, car}, Exact, Exact, Coverage{3, 0, 3, 0}},
		{"elle acheta cette voiture", []uint32{she, bought, a, car}, Exact, Exact, Coverage{}},
		{"elle acheta cette voiture", []uint32{she, bought, a, car}, Exact, Limited, Coverage{3, 0, 3, 0}},
		{"une vieille voiture rouge", []uint32{a, old, red, car}, Exact, Relaxed, Coverage{}},
		{"une vieille voiture rouge", []uint32{a, very, old, red, car}, Relaxed, Limited, Coverage{3, 0, 3, 0}},
		{"une voiture rouge", []uint32{a, very, very, old, red, car}, Exact, Limited, Coverage{}},
		{"une voiture rouge", []uint32{a, very, very, old, red, car}, Exact, Relaxed, Coverage{3, 3, 3, 0}},
		{"une rouge voiture", []uint32{a, red, car}, Relaxed, Relaxed, Coverage{}},
	} {
		if got := Raw(table.Match(strings.Fields(c.source), c.treelets, roaring.New()).Units(c.target, c.ofPhrase)); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestCorrectionLetsNoTargetWordServeTwice(t *testing.T) {
	p := purchase(1)
	got, units := Corrected(tableOf(t, p).Match(p.source, Exact, roaring.New()).Units(p.target, Exact))
	if got.Source != 5 || got.Target != 3 || len(units) != 1 {
		t.Errorf("got %v from %v", got, units)
	}
}

func TestRemovedExamplesAreNotCited(t *testing.T) {
	table := tableOf(t, purchase(1), purchase(2))
	for i, want := range [][]uint32{{2}, {1}, nil} {
		var got []uint32
		for _, u := range table.Match([]string{"une", "voiture", "rouge"}, Exact, roaring.BitmapOf([]uint32{2, 1}[:i]...)).Units([]uint32{a, red, car}, Exact) {
			got = append(got, u.Example)
		}
		if !slices.Equal(got, want) {
			t.Errorf("with %d removed, got %v", i, got)
		}
	}
}

func TestClash(t *testing.T) {
	for other, want := range map[arc]bool{{2, 4}: true, {0, 2}: true, {4, 3}: true, {3, 1}: true, {1, 3}: false, {3, 2}: false, {0, 4}: false, {0, 1}: false} {
		if clash([]arc{{1, 3}}, []arc{other}) != want {
			t.Errorf("%v: want %v", other, want)
		}
	}
}

func randomWords(random *rand.Rand, n int) (words []string) {
	for range n {
		words = append(words, string(rune('a'+random.IntN(3))))
	}
	return words
}

func TestMatchAgreesWithTryingEverySubset(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var examples []parsed // of one treelet each, so that an id tells which has matched
		for id := range uint32(12) {
			p := parsed{id, randomWords(random, 5), []uint32{id}, make([][]int, 5), slices.Repeat([]set{setOf(0)}, 5)}
			order := random.Perm(5)
			p.dependents[order[0]] = slices.Sorted(slices.Values(order[1 : 2+random.IntN(3)]))
			examples = append(examples, p)
		}
		table, sentence := tableOf(t, examples...), randomWords(random, 7)
		for _, policy := range []Policy{Exact, Relaxed} {
			got, want := map[[2]int]bool{}, map[[2]int]bool{}
			matches := table.Match(sentence, policy, roaring.New())
			for id, p := range examples {
				for _, u := range matches.Units(p.target, Exact) {
					got[[2]int{id, u.root}] = true
				}
				root := slices.IndexFunc(p.dependents, func(d []int) bool { return d != nil })
				learned := setOf(p.dependents[root]...).with(root).members()
				for _, s := range subsets(len(sentence)) {
					places := s.members()
					if slices.EqualFunc(places, learned, func(i, j int) bool {
						return sentence[i] == p.source[j] && (policy == Relaxed || i-places[0] == j-learned[0])
					}) {
						want[[2]int{id, places[slices.Index(learned, root)]}] = true
					}
				}
			}
			if !maps.Equal(got, want) {
				t.Fatalf("%s in %v: got %v, want %v", policy, sentence, got, want)
			}
		}
	}
}

func TestPlacePhraseAgreesWithTryingEverySubset(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	all := subsets(10)
	for range 200 {
		var phrase []cell
		for offset := int32(0); offset < 5; offset += 1 + random.Int32N(2) {
			phrase = append(phrase, cell{random.Uint32N(3), offset})
		}
		target := make([]uint32, 10)
		for i := range target {
			target[i] = random.Uint32N(3)
		}
		for _, policy := range []Policy{Exact, Limited, Relaxed} {
			fits := func(s set) bool {
				places := s.members()
				ok := slices.EqualFunc(places, phrase, func(i int, c cell) bool { return target[i] == c.symbol })
				for n := 1; ok && n < len(places); n++ {
					gap, learned := places[n]-places[n-1], int(phrase[n].offset-phrase[n-1].offset)
					ok = policy == Relaxed || gap == learned || policy == Limited && gap <= 3*learned
				}
				return ok
			}
			if got, ok := placePhrase(phrase, target, policy); ok != slices.ContainsFunc(all, fits) || ok && !fits(got) {
				t.Fatalf("%v in %v, %s: got %v", phrase, target, policy, got.members())
			}
		}
	}
}

func TestBestCoverAgreesWithTryingEverySubset(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		units := make([]set, 8)
		for i := range units {
			units[i] = setOf(60+random.IntN(9), 60+random.IntN(9), 60+random.IntN(9))
		}
		conflicts := random.Uint64() & random.Uint64()
		conflict := func(a, b int) bool { return conflicts>>(8*a+b)&1 == 1 }
		worth := func(chosen []int) int {
			var covered set
			for n, b := range chosen {
				if covered = covered.union(units[b]); slices.ContainsFunc(chosen[:n], func(a int) bool { return conflict(a, b) }) {
					return -1
				}
			}
			return 100*covered.len() - len(chosen)
		}
		want := 0
		for _, s := range subsets(len(units)) {
			want = max(want, worth(s.members()))
		}
		if got := worth(bestCover(units, conflict)); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

func TestFullStacksKeepTheBest(t *testing.T) {
	var units []set
	for i := range 30 {
		units = append(units, setOf(3*i), setOf(3*i, 3*i+1, 3*i+2))
	}
	if got := bestCover(units, func(_, _ int) bool { return false }); len(got) != 30 || slices.ContainsFunc(got, func(i int) bool { return i%2 == 0 }) {
		t.Errorf("got %v", got)
	}
}

func TestContiguousAcrossWords(t *testing.T) {
	got := []bool{setOf(63, 64, 65).contiguous(), setOf(63, 65).contiguous(), setOf(0, 64).contiguous()}
	if !slices.Equal(got, []bool{true, false, false}) {
		t.Errorf("got %v", got)
	}
}

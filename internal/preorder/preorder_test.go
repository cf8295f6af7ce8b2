package preorder

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func allTrees(start, end int) (trees []tree) {
	if end-start < 2 {
		return []tree{nil}
	}
	for split := start + 1; split < end; split++ {
		for _, left := range allTrees(start, split) {
			for _, right := range allTrees(split, end) {
				for swaps := range 2 {
					trees = append(trees, slices.Concat(tree{{start, split, end, swaps}}, left, right))
				}
			}
		}
	}
	return trees
}

// naiveScore takes the pairs that change places from the order, not from the tree.
func naiveScore(c *chart, t tree) (score int32) {
	for _, n := range t {
		score += c.scores.at(n.start, n.end)[asNode+n.swaps] + c.scores.at(n.start, n.split)[asLeft+n.swaps] + c.scores.at(n.split, n.end)[asRight+n.swaps]
	}
	order := t.order(c.words)
	for i, last := range order {
		for _, first := range order[i:] {
			if first < last {
				score += c.scores.at(first, last+1)[asPair]
			}
		}
	}
	return score
}

func TestChartFindsTheBestOfAllTrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var c chart
	for range 200 {
		c.score(make(sentence, 2*margin+random.IntN(7)), func([]uint64) (r row[int32]) {
			for role := range roles {
				r[role] = random.Int32N(200) - 100
			}
			return r
		})
		found := naiveScore(&c, c.best(nil))
		for _, other := range allTrees(0, c.words) {
			if score := naiveScore(&c, other); score > found {
				t.Fatalf("%v scores %d, and the chart's tree %d", other, score, found)
			}
		}
	}
}

func TestCrossings(t *testing.T) {
	var c Crossings
	if c.Add(Ranks{0, 4, Unlinked, 4, 2}); c != (Crossings{Crossed: 2, Pairs: 5}) || c.Share() != 0.4 {
		t.Errorf("got %+v", c)
	}
}

// verbFinal returns a sentence with its verb last, postpositions, and a particle with no link.
func verbFinal(random *rand.Rand, words *vocab.Vocabulary) (e Example, written, wanted []string) {
	pick := func(among string) string { all := strings.Fields(among); return all[random.IntN(len(all))] }
	noun := func() string { return pick("cat dog hill town ship king sea") }
	add := func(word string, rank int16) {
		written, e.Words, e.Ranks = append(written, word), append(e.Words, words.Add(word)), append(e.Ranks, rank)
	}
	add(noun(), 0)
	add("wa", Unlinked)
	for rank := int16(2 * random.IntN(4)); rank > 0; rank -= 2 {
		add(noun(), rank+1)
		add(pick("in at near"), rank)
	}
	add(pick("sleeps sings waits"), 1)
	wanted = slices.Clone(written)
	slices.Reverse(wanted[2:])
	return e, written, wanted
}

func trained(t testing.TB, random *rand.Rand) *Model {
	words, examples := lm.NewVocabulary(), make([]Example, 300)
	for i := range examples {
		examples[i], _, _ = verbFinal(random, words)
	}
	m, err := Train(t.Context(), examples, words, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	m.Encode(&w)
	r := flat.NewReader(w.Bytes())
	if m = Decode(r); r.Err() != nil {
		t.Fatal(r.Err())
	}
	return m
}

func TestLearnsAnOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	m := trained(t, random)
	for range 100 {
		_, written, wanted := verbFinal(random, vocab.New())
		var got []string
		for _, position := range m.Order(written) {
			got = append(got, written[position])
		}
		if !slices.Equal(got, wanted) {
			t.Fatalf("%v became %v", written, got)
		}
	}
	for _, n := range []int{0, 1, 250} {
		if order := m.Order(make([]string, n)); len(slices.Compact(slices.Sorted(slices.Values(order)))) != n {
			t.Errorf("%d unknown words got the order %v", n, order)
		}
	}
}

func BenchmarkOrder(b *testing.B) {
	m := trained(b, rand.New(rand.NewPCG(3, 4)))
	sentence := strings.Fields(strings.Repeat("cat wa hill near sleeps ", 4))
	for b.Loop() {
		m.Order(sentence)
	}
}

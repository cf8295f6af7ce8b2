package wordgraph

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// The test language has few words, so that paths are shared, with keys so far apart
// that their bits in a summary collide.
const vocabulary, keyStep = 12, 8

func testWord(key uint32) Word {
	n := key / keyStep
	return Word{Key: key, Function: n < 4, Group: uint8(n % 3)}
}

func randomSentence(random *rand.Rand, words int) []uint32 {
	sentence := make([]uint32, random.IntN(7))
	for i := range sentence {
		sentence[i] = keyStep * uint32(random.IntN(1+random.IntN(words)))
	}
	return sentence
}

func randomGraph(t *testing.T, random *rand.Rand, n int) (*Graph, [][]uint32) {
	sentences := make([][]uint32, n)
	for i := range sentences {
		sentences[i] = randomSentence(random, vocabulary)
	}
	g, err := Build(t.Context(), n, func(entry uint32) []uint32 { return sentences[entry] }, testWord)
	if err != nil {
		t.Fatal(err)
	}
	return g, sentences
}

// A collector wants everything within a fixed limit.
type collector struct {
	Measure
	query []Term
	limit int
	found map[uint32]int
}

func (c *collector) Replace(position int, key uint32) int {
	switch a, b := c.query[position], testWord(key); {
	case a.Loose, a.Group != 0 && a.Group == b.Group:
		return c.Near
	case key%(2*keyStep) == 0:
		return c.Far
	}
	return 2 * c.Gap
}

func (c *collector) Limit(int) int { return c.limit }

func (c *collector) Found(entries []uint32, cost int) {
	for _, entry := range entries {
		c.found[entry] += 1 + cost // shows an entry that is found twice
	}
}

// naiveCost tries every alignment.
func (c *collector) naiveCost(position int, sentence []uint32) int {
	if position == len(c.query) || len(sentence) == 0 {
		return c.Gap * (len(c.query) - position + len(sentence))
	}
	pair := 2 * c.Gap
	switch term := c.query[position]; {
	case term.Key == sentence[0]:
		pair = 0
	case c.Uniform:
		pair = c.Gap
	case !term.Function && !testWord(sentence[0]).Function:
		pair = c.Replace(position, sentence[0])
	}
	return min(pair+c.naiveCost(position+1, sentence[1:]), c.Gap+c.naiveCost(position+1, sentence), c.Gap+c.naiveCost(position, sentence[1:]))
}

func TestSearchFindsAllWithinTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var s Searcher
	for round := range 400 {
		g, sentences := randomGraph(t, random, random.IntN(60))
		c := &collector{Measure: Measure{Gap: 4, Uniform: round%3 == 0, Near: 1, Far: 6}, limit: random.IntN(24), found: map[uint32]int{}}
		for _, key := range randomSentence(random, 2*vocabulary) {
			absent := !slices.ContainsFunc(sentences, func(s []uint32) bool { return slices.Contains(s, key) })
			c.query = append(c.query, Term{Word: testWord(key), Absent: absent, Loose: random.IntN(5) == 0})
		}
		want := map[uint32]int{}
		for entry, sentence := range sentences {
			if cost := c.naiveCost(0, sentence); cost <= c.limit && len(sentence) > 0 {
				want[uint32(entry)] = 1 + cost
			}
		}
		if s.Search(g, c.query, c.Measure, c); !maps.Equal(c.found, want) {
			t.Fatalf("round %d: found %v, want %v", round, c.found, want)
		}
	}
}

// An automaton is minimal when it has one node for each set of endings.
func TestGraphIsMinimal(t *testing.T) {
	g, sentences := randomGraph(t, rand.New(rand.NewPCG(3, 4)), 2000)
	endings := map[string][]string{} // by class and beginning
	for _, sentence := range sentences {
		functions := len(slices.DeleteFunc(slices.Clone(sentence), func(key uint32) bool { return !testWord(key).Function }))
		for i := range sentence {
			beginning := fmt.Sprint(len(sentence), functions, sentence[:i])
			endings[beginning] = append(endings[beginning], fmt.Sprint(sentence[i:]))
		}
	}
	sets := map[string]bool{}
	for _, set := range endings {
		slices.Sort(set)
		sets[fmt.Sprint(slices.Compact(set))] = true
	}
	nodes := map[uint32]bool{}
	for _, c := range g.classes {
		nodes[c.start.first] = true
	}
	for _, e := range g.edges {
		if e.size > 0 {
			nodes[e.first] = true
		}
	}
	if len(nodes) != len(sets) {
		t.Errorf("the graph has %d nodes beside the goal, want %d", len(nodes), len(sets))
	}
}

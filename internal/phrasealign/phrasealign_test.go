package phrasealign

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

// Word w translates as w+100, but for one idiom. The literal is its own translation.
const literal = 9

func idiom() (source, target []uint32) { return []uint32{50, 51}, []uint32{150, 151, 152} }

func randomCorpus(t *testing.T, n, longest int) *bitext.Corpus {
	random := rand.New(rand.NewPCG(1, 2))
	pairs := make([]bitext.Pair, n)
	for i := range pairs {
		p := &pairs[i]
		p.Example, p.Weight = uint32(i+1), 1
		var links []align.Link
		for range 1 + random.IntN(longest) {
			links = append(links, align.Link{Source: uint16(len(p.Source.Words)), Target: uint16(len(p.Target.Words))})
			word := 7 + random.Uint32N(30)
			source, target := []uint32{word}, []uint32{word + 100}
			if word < literal {
				source, target = idiom() // of which only the first words are linked
			}
			p.Source.Words, p.Target.Words = append(p.Source.Words, source...), append(p.Target.Words, target...)
		}
		for _, side := range []*bitext.Sentence{&p.Source, &p.Target} {
			side.Forms = make([]bitext.Form, len(side.Words))
			for j, word := range side.Words {
				if word%100 == literal {
					side.Forms[j] = bitext.Literal
				}
			}
		}
		p.SetLinks(links)
	}
	segment, err := bitext.Build(t.Context(), pairs, 1)
	if err != nil {
		t.Fatal(err)
	}
	return &bitext.Corpus{Segments: []*bitext.Segment{segment}}
}

func (c *climber) product(concepts []concept) float64 {
	p := 1.0
	for _, concept := range concepts {
		p *= c.probability(concept)
	}
	return p
}

func coversOnce(p *bitext.Pair, concepts []concept) bool {
	uses := [2][]int{make([]int, len(p.Source.Words)), make([]int, len(p.Target.Words))}
	for _, c := range concepts {
		for side, r := range c {
			for i := r.start; i < r.end; i++ {
				uses[side][i]++
			}
		}
	}
	return !slices.ContainsFunc(slices.Concat(uses[:]...), func(n int) bool { return n != 1 })
}

// The twin writes out each neighbour in full, and multiplies its probabilities afresh.
func TestExpectedCountsAgreeWithTheNeighboursWrittenOut(t *testing.T) {
	m := &model{corpus: randomCorpus(t, 400, 6)}
	pairs := m.corpus.Pairs()
	m.estimate(pairs, make([][]bitext.Listed, len(pairs)))
	var c climber
	for i := range pairs {
		c.load(m, &pairs[i], nil)
		c.climb()
		alignments := [][]concept{c.concepts}
		for _, move := range c.moves {
			alignments = append(alignments, move.apply(slices.Clone(c.concepts)))
		}
		want, seen, total := map[bitext.Box]float64{}, map[string]bool{}, 0.0
		for _, alignment := range alignments {
			p := c.product(alignment)
			sorted := slices.SortedFunc(slices.Values(alignment), func(a, b concept) int { return c.cell(a) - c.cell(b) })
			if !coversOnce(&pairs[i], alignment) || seen[fmt.Sprint(sorted)] || p > c.product(c.concepts)*(1+1e-6) {
				t.Fatalf("%v, beside %v, is no alignment, is repeated, or is better", alignment, c.concepts)
			}
			seen[fmt.Sprint(sorted)], total = true, total+p
			for _, concept := range alignment[1:] {
				want[concept.box()] += p
			}
		}
		got := map[bitext.Box]float64{}
		for _, l := range c.expect() {
			got[l.Box()] = float64(l.Weight)
		}
		for box, p := range want {
			if math.Abs(got[box]-p/total) > leastCount {
				t.Fatalf("pair %d: %v counts %v, want %v", i, box, got[box], p/total)
			}
		}
	}
}

func TestTrainingFindsWordsAndIdioms(t *testing.T) {
	corpus := randomCorpus(t, 1500, 5)
	listing, err := Train(t.Context(), corpus, 1)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := Train(t.Context(), corpus, 3); !reflect.DeepEqual(listing, again) {
		t.Error("the number of threads changes the result")
	}
	count := func(source, target []uint32) (own, all float32) {
		for _, p := range corpus.Pairs() {
			for start := range len(p.Source.Words) - len(source) + 1 {
				if !slices.Equal(p.Source.Words[start:start+len(source)], source) {
					continue
				}
				for _, l := range listing.Append(nil, &p, start, start+len(source)) {
					if all += l.Weight; slices.Equal(p.Target.Words[l.Box().TargetStart:l.Box().TargetEnd], target) {
						own += l.Weight
					}
				}
			}
		}
		return own, all
	}
	source, target := idiom()
	for _, pair := range [][2][]uint32{{source, target}, {{20}, {120}}, {{literal}, {literal + 100}}} {
		if own, all := count(pair[0], pair[1]); own < 10 || own < 0.8*all {
			t.Errorf("%v counts %v of %v", pair, own, all)
		}
	}
	if dropped, _ := count([]uint32{literal}, nil); dropped > 0 {
		t.Errorf("a literal is dropped %v times", dropped)
	}
}

package ngram

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
	"github.com/precedent-mt/precedent/internal/syntax"
)

func randomSentence(m *Model, random *rand.Rand) *monolingual.Sentence {
	s := &monolingual.Sentence{Units: make([]monolingual.Unit, 1+random.IntN(4))}
	for i := range s.Units {
		u := &s.Units[i]
		for range 2 {
			tokens := m.Tokens(random.IntN(m.Len()))
			o := *m.Insertion(tokens[random.IntN(len(tokens))].Word()).Option
			o.Covers, o.Weight = 1, -random.Float32()
			u.Options = append(u.Options, o)
		}
		u.Optional = i > 0 && random.IntN(3) == 0
		s.Tree, s.Chunks = append(s.Tree, syntax.Word{Head: i - 1}), append(s.Chunks, syntax.Chunk{Start: i, End: i + 1, Head: i})
	}
	return s
}

// naiveBest tries every choice, order and omission, and scores whole sentences.
func naiveBest(m *Model, left []monolingual.Unit, lemmas []uint32, weight float32) float32 {
	if len(left) == 0 {
		return weight + m.LemmaModel.Sentence(lemmas)
	}
	best := float32(-math.MaxFloat32)
	for i, u := range left {
		rest := slices.Delete(slices.Clone(left), i, i+1)
		for _, o := range u.Options {
			best = max(best, naiveBest(m, rest, append(slices.Clip(lemmas), o.Words[0].Lemma), weight+o.Weight))
		}
		if u.Optional {
			best = max(best, naiveBest(m, rest, lemmas, weight-3))
		}
	}
	return best
}

func TestSearch(t *testing.T) {
	shared, _ := monolingualtest.Sample(t)
	m := monolingualtest.Stored(t, shared, func(ctx context.Context, shared *monolingual.Model) (*Model, error) { return Train(ctx, shared, 1) }, Decode)
	random := rand.New(rand.NewPCG(5, 6))
	t.Run("a draft's score is that of its features", func(t *testing.T) {
		search := m.NewSearch()
		for range 50 {
			for _, d := range search.Arrange(randomSentence(m, random)) {
				if sum := search.Weights.dot((*Weights)(d.Features)); math.Abs(float64(sum-d.Score)) > 1e-3 {
					t.Fatalf("got %v, want %v", d.Score, sum)
				}
			}
		}
	})
	t.Run("with no pruning it finds the best", func(t *testing.T) {
		bare := *m
		bare.insertions = nil
		search := bare.NewSearch()
		search.Weights, search.beam, search.margin = Weights{lemmaModel: 1, dictionaryWeight: 1, droppedOther: -3}, 10_000, 1000
		for range 100 {
			s := randomSentence(m, random)
			if got, want := search.Arrange(s)[0].Score, naiveBest(m, s.Units, nil, 0); math.Abs(float64(got-want)) > 1e-3 {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
	t.Run("no word overtakes an anchored one", func(t *testing.T) {
		search := m.NewSearch()
		for range 50 {
			s := randomSentence(m, random)
			anchor := random.IntN(len(s.Units))
			s.Units[anchor].Anchored, s.Units[anchor].Optional = true, false
			for _, d := range search.Arrange(s) {
				at := slices.IndexFunc(d.Choices, func(c monolingual.Choice) bool { return c.Unit == anchor })
				for i, c := range d.Choices {
					if c.Unit >= 0 && (c.Unit < anchor) != (i < at) {
						t.Fatalf("%d is anchored in %+v", anchor, d.Choices)
					}
				}
			}
		}
	})
}

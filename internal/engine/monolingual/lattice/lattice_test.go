package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/engine/monolingual/monolingualtest"
)

// naiveBest returns the score of the best path from a unit on, by trying all.
func naiveBest(l *Lattice, unit int, lemmas []uint32) float32 {
	if unit == len(l.Units) {
		return lemmaWeight * l.model.LemmaModel.Sentence(lemmas)
	}
	best := float32(math.Inf(-1))
	for _, p := range l.Words(unit) {
		longer := slices.Clip(lemmas)
		if p.Option() != nil {
			longer = append(longer, p.Head().Lemma)
		}
		best = max(best, p.Score+naiveBest(l, unit+1, longer))
	}
	return best
}

func TestSearchAgreesWithTryingAll(t *testing.T) {
	m := monolingualtest.Model(t, "red/X/0/root fox/X/1/dep run/X/1/dep", "fox/X/0/root see/X/1/dep red/X/1/dep hen/X/1/dep", "hen/X/0/root run/X/1/dep")
	random, words := rand.New(rand.NewPCG(1, 2)), []string{"red|hen", "fox|run", "see|-", "run|red", "hen"}
	for range 200 {
		source := []string{"fox/X/0/root"}
		for range random.IntN(5) {
			source = append(source, words[random.IntN(len(words))]+"/X/1/dep")
		}
		l := New(m, monolingualtest.Sentence(m, strings.Join(source, " ")))
		if got, want := l.Drafts()[0].Score, naiveBest(l, 0, nil); math.Abs(float64(got-want)) > 1e-3 {
			t.Fatalf("%s: got %v, want %v", source, got, want)
		}
	}
}

func TestIndexKeepsTheCommonest(t *testing.T) {
	var c Collector[uint32]
	for sentence, value := range []uint32{7, 8, 8, 9, 9, 8} {
		c.Add(1, Key(value), sentence, value)
	}
	c.Add(2, 7, 6, 7)
	x := c.Index(2)
	if got := x.Find(1); !slices.Equal(got, []Entry[uint32]{{3, 5, 8}, {2, 4, 9}}) || len(x.Find(2)) != 1 || len(x.Find(3)) != 0 {
		t.Errorf("got %v", x)
	}
}

package pairing_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/corpus/pairing/damage"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// invent returns parallel lines in two made-up languages that share no letter. The
// words of the second are about twice as long, and a fifth of them are not the usual ones.
func invent(n int, seed uint64) (source, target []string) {
	random := rand.New(rand.NewPCG(seed, 1))
	word := func() int { return int(math.Pow(3000, random.Float64())) }
	spell := func(w int, first rune) (text string) {
		for ; w > 0; w /= 16 {
			text += string(first + rune(w%16))
		}
		return text
	}
	for range n {
		var a, b []string
		for range 4 + random.IntN(25) {
			w := word()
			if a = append(a, spell(w, 'a')); random.IntN(5) == 0 {
				w = word()
			}
			b = append(b, spell(w, 'α')+"ωψχ")
		}
		source, target = append(source, strings.Join(a, " ")+"."), append(target, strings.Join(b, " ")+".")
	}
	return source, target
}

func score(t *testing.T, text damage.Text, align func(context.Context, *pairing.Document, *pairing.Document) ([]pairing.Bead, error)) damage.Score {
	t.Helper()
	source, target := text.Documents("", "")
	beads, err := align(t.Context(), source, target)
	if err != nil {
		t.Fatal(err)
	}
	return text.Score(beads)
}

func TestTheLexiconMendsWhatLengthsGetWrong(t *testing.T) {
	source, target := invent(800, 1)
	text := damage.Apply(source, target, damage.Rates{Merged: 0.1, Dropped: 0.05}, 1)
	if plain, full := score(t, text, pairing.AlignByLength), score(t, text, pairing.Align); full.Wrong > 1.5 || plain.Wrong < 3*full.Wrong {
		t.Errorf("by lengths %+v, with the lexicon %+v", plain, full)
	}
}

func TestMissingPassagesAreSteppedOver(t *testing.T) {
	source, target := invent(500, 2)
	var text damage.Text
	for i := range source {
		switch {
		case i < 100:
			text.Add(source[i:i+1], nil)
		case i >= 400:
			text.Add(nil, target[i:i+1])
		default:
			text.Add(source[i:i+1], target[i:i+1])
		}
	}
	if got := score(t, text, pairing.Align); got.Wrong > 1.5 {
		t.Errorf("%+v", got)
	}
}

func TestAChapterIsFoundInItsBook(t *testing.T) {
	source, target := invent(600, 3)
	var text damage.Text
	for i := range source {
		if 200 <= i && i < 260 {
			text.Add(source[i:i+1], target[i:i+1])
		} else {
			text.Add(source[i:i+1], nil)
		}
	}
	if got := score(t, text, pairing.Align); got.Kept < 90 || got.WrongKept > 5 {
		t.Errorf("%+v", got)
	}
}

func TestUnrelatedDocumentsAreRefused(t *testing.T) {
	for seed := range uint64(12) {
		source, _ := invent(10<<(seed%4), seed)
		_, target := invent(20<<(seed/3), seed+100)
		beads, err := pairing.Align(t.Context(), pairing.FromSentences("a", "", source), pairing.FromSentences("b", "", target))
		if !errors.Is(err, pairing.ErrUnrelated) {
			t.Errorf("seed %d: %d beads, %v", seed, len(beads), err)
		}
	}
}

// Sentences of even lengths fit by chance, and over a long text that adds up.
func TestLongUnrelatedDocumentsAreRefused(t *testing.T) {
	source, _ := invent(400, 5)
	_, target := invent(400, 55)
	if _, err := pairing.Align(t.Context(), pairing.FromSentences("a", "", source), pairing.FromSentences("b", "", target)); !errors.Is(err, pairing.ErrUnrelated) {
		t.Error(err)
	}
}

func TestBeadsHoldEverySentenceOnce(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		texts := rapid.SliceOfN(rapid.String(), 1, 40)
		source, target := pairing.FromSentences("a", "", texts.Draw(r, "source")), pairing.FromSentences("b", "", texts.Draw(r, "target"))
		if rapid.Bool().Draw(r, "related") {
			target.Sentences = append(target.Sentences, source.Sentences...)
		}
		beads, err := pairing.Align(t.Context(), source, target)
		if errors.Is(err, pairing.ErrUnrelated) {
			beads, err = pairing.AlignByLength(t.Context(), source, target)
		}
		i, j := 0, 0
		for _, b := range beads {
			if b.Source.Start != i || b.Target.Start != j || !(b.Confidence >= 0 && b.Confidence <= 1) {
				r.Fatalf("%v after %d and %d sentences", b, i, j)
			}
			i, j = b.Source.End, b.Target.End
		}
		if err != nil || i != len(source.Sentences) || j != len(target.Sentences) {
			r.Fatalf("the beads end at %d and %d: %v", i, j, err)
		}
	})
}

func TestEuroparl(t *testing.T) {
	text := damage.Apply(testenv.Lines(t, "europarl-de-en/dev.de.gz"), testenv.Lines(t, "europarl-de-en/dev.en.gz"), damage.Thesis(), 1)
	if got := score(t, text, pairing.Align); got.Wrong >= 1.5 {
		t.Errorf("%+v", got)
	}
}

func BenchmarkAlign(b *testing.B) {
	lines, translations := invent(10_000, 1)
	source, target := damage.Apply(lines, translations, damage.Thesis(), 1).Documents("", "")
	for b.Loop() {
		if _, err := pairing.Align(b.Context(), source, target); err != nil {
			b.Fatal(err)
		}
	}
}

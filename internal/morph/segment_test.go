package morph

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

// inflected returns the words of a made-up language: a stem, perhaps "lar" or "mis", and perhaps a person.
func inflected() (words []string) {
	for stem := range strings.FieldsSeq("bakot celup dorin fegus gilab hunev jopek kuzad lemig nuroh petiz ravuc sobef tigaj vunor zekal") {
		for _, middle := range []string{"", "lar", "mis"} {
			for _, person := range []string{"", "um", "en", "iz"} {
				words = append(words, stem+middle+person)
			}
		}
	}
	return words
}

func encoded(t *testing.T, words []string) []byte {
	s, err := NewSegmenter(t.Context(), words)
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	s.Encode(&w)
	return w.Bytes()
}

func TestSegment(t *testing.T) {
	words := slices.DeleteFunc(inflected(), func(word string) bool { return word == "dorinen" || word == "bakotmisum" })
	r := flat.NewReader(encoded(t, append(words, "window", "42", "")))
	s := DecodeSegmenter(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	for word, stem := range map[string]string{
		"celup": "celup", "celupum": "celup", "celuplariz": "celup",
		"dorinen": "dorin", "bakotmisum": "bakot", // never seen
		"window": "window", "quxxoum": "quxxoum", "celup1um": "celup1um", "": "", "\xff\xfeum": "\xff\xfeum",
	} {
		if got := s.Segment(word, Unfiltered()); got[0] != stem || strings.Join(got, "") != word {
			t.Errorf("%q: got %q, want the stem %q", word, got, stem)
		}
	}
	for filter, want := range map[Filter]string{Unfiltered(): "um", {6, 30}: "um", {7, 100}: "", {0, 28}: ""} {
		if stem, suffix := s.lastSuffix("celupum", filter); suffix != want || stem+suffix != "celupum" {
			t.Errorf("%v: got %s+%s, want the suffix %q", filter, stem, suffix, want)
		}
	}
	if first := s.Signatures(Unfiltered())[0]; !slices.Contains(first.Stems, "celup") || !slices.Contains(first.Suffixes, "um") {
		t.Errorf("the first signature is %v", first)
	}
}

func TestOrderOfWordsDoesNotMatter(t *testing.T) {
	words := inflected()
	want := encoded(t, words)
	slices.Reverse(words)
	if !bytes.Equal(encoded(t, append(words, words[3])), want) {
		t.Error("another order gave another segmenter")
	}
	if got := DecodeSegmenter(flat.NewReader(encoded(t, nil))).Segment("celupum", Unfiltered()); len(got) != 1 {
		t.Errorf("with nothing learned, got %q", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewSegmenter(ctx, words); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled, got %v", err)
	}
}

// naiveLength writes the grammar out, and adds up its letters and pointers.
func naiveLength(g *grammar) (nats float64) {
	spell := func(morpheme string) { nats += float64(len(morpheme)+1) * float64(g.letter) / float64(nat) }
	point := func(targets []string) (distinct []string) {
		for _, target := range targets {
			same := slices.DeleteFunc(slices.Clone(targets), func(other string) bool { return other != target })
			nats -= math.Log(float64(len(same)) / float64(len(targets)))
		}
		return slices.Compact(slices.Sorted(slices.Values(targets)))
	}
	stems := map[string][]string{}
	for word := range g.words {
		stem, suffix := g.parts(word)
		stems[stem] = append(stems[stem], suffix)
	}
	var signatures, suffixes []string
	for stem, own := range stems {
		spell(stem)
		signatures = append(signatures, strings.Join(slices.Sorted(slices.Values(own)), "."))
	}
	for _, signature := range point(signatures) {
		suffixes = append(suffixes, strings.Split(signature, ".")...)
	}
	for _, suffix := range point(suffixes) {
		spell(suffix)
	}
	return nats
}

func TestLengthAgreesWithNaive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g := newGrammar(inflected()[:48])
	for step := range 500 {
		word := random.IntN(len(g.words))
		cut := len(g.words[word]) - random.IntN(4)
		if before := g.length(); step%2 == 0 {
			g.recut(word, cut)
		} else if kept := g.try([]int{word}, func(int) int { return cut }); kept != (g.length() < before) || g.length() > before {
			t.Fatalf("step %d: a trial took the length from %d to %d", step, before, g.length())
		}
		if got, want := float64(g.length())/float64(nat), naiveLength(g); math.Abs(got-want) > 1e-3 {
			t.Fatalf("step %d: got %f, want %f", step, got, want)
		}
	}
}

func TestVariations(t *testing.T) {
	words := strings.Fields("bakotum bakoten celutum celuten doritum doriten")
	g := newGrammar(words)
	for word := range words {
		g.recut(word, 3)
	}
	if g.shiftLetters(); !slices.Equal(g.cuts, []int{5, 5, 5, 5, 5, 5}) {
		t.Errorf("the shared letters stay in the suffixes: %v", g.cuts)
	}
	g = newGrammar(strings.Fields("bakot celup dorin"))
	g.recut(0, 3)
	if g.dropSignatures(); g.cuts[0] != 5 {
		t.Error("a signature that saves nothing is kept")
	}
	g = newGrammar(strings.Fields("bakotlar celuplar celupum dorinum dorinlar feguslarum feguslar"))
	for word, cut := range []int{5, 5, 5, 5, 5, 5, 8} {
		g.recut(word, cut)
	}
	if g.splitSuffixes(); g.cuts[5] != 8 {
		t.Error("a suffix that is two others is kept")
	}
}

package analogy_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/analogy"
	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// pairs are model-written. The id of each is its place, from 1.
var pairs = []string{
	"Der Tee ist kalt.|The tea is cold.",
	"Der Kaffee ist kalt.|The coffee is cold.",
	"Anna trinkt heute Tee.|Anna is drinking tea today.",
	"Anna singt.|Anna sings.",
	"Paul singt.|Paul sings.",
	"Saft|juice",
	"Tee|tea",
	"Bitte 3 Tee für %s und %d.|Please bring 3 tea for %s and %d.",
	"Dort steht 1 Tee.|There is one tea there.",
	"Wir kaufen Tee am Markt.|We buy tea at the market.",
	"Wir holen Tee vom Markt.|We buy tea at the market.",
	"Wir holen Tee vom Markt.|We fetch tea from the market.",
}

// newTranslator adds the pairs one at a time, so that they lie in several segments.
func newTranslator(t testing.TB, removed ...uint32) *analogy.Translator {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	s, err := store.OpenInMemory()
	check(err)
	t.Cleanup(func() { check(s.Close()) })
	german, english := text.NewTokenizer("de", false), text.NewTokenizer("en", false)
	var memory store.Memory
	check(s.Update(t.Context(), func(tx *store.Tx) error {
		memory, err = tx.CreateMemory("de", "en", false)
		check(err)
		for _, pair := range pairs {
			source, target, _ := strings.Cut(pair, "|")
			_, _, err := tx.Add(memory.ID, store.Example{Source: source, Target: target})
			check(err)
			check(index.Update(t.Context(), tx, memory, 1))
		}
		for _, id := range removed {
			check(tx.Remove(id))
		}
		return nil
	}))
	snapshot, err := s.Snapshot()
	check(err)
	t.Cleanup(func() { check(snapshot.Close()) })
	retriever, err := retrieve.Open(snapshot.View, memory)
	check(err)
	return &analogy.Translator{View: snapshot.View, Retriever: retriever, Source: german, Target: english, Budget: 100_000, Recursion: 2}
}

func expect(t *testing.T, translator *analogy.Translator, input string, want ...string) []analogy.Product {
	t.Helper()
	products, err := translator.Translate(translator.Source.Split(input))
	var got []string
	for _, p := range products {
		got = append(got, p.Text)
	}
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("%s: got %q, %v; want %q", input, got, err, want)
	}
	return products
}

func TestTranslateNamesItsAnalogy(t *testing.T) {
	p := expect(t, newTranslator(t), "Anna trinkt heute Kaffee.", "Anna is drinking coffee today.")[0]
	if p.Count != 1 || !slices.Equal(p.Examples, []uint32{1, 2, 3}) {
		t.Errorf("got %+v", p)
	}
}

func TestShortExamplesAreDictionaryEntries(t *testing.T) {
	expect(t, newTranslator(t), "Anna trinkt heute Saft.", "Anna is drinking juice today.")
}

func TestRecursionTranslatesAMissingTerm(t *testing.T) {
	translator := newTranslator(t)
	expect(t, translator, "Paul trinkt heute Kaffee.", "Paul is drinking coffee today.")
	translator.Recursion = 0
	expect(t, translator, "Paul trinkt heute Kaffee.")
}

func TestLiteralsComeOutOnce(t *testing.T) {
	translator := newTranslator(t)
	expect(t, translator, "Bitte 12 Saft für %d und %s.", "Please bring 12 juice for %d and %s.")
	expect(t, translator, "Dort steht 2 Saft.") // its example spells the number out
}

func TestRemovedAndExcludedExamplesAreNotUsed(t *testing.T) {
	for id := uint32(1); id <= 3; id++ {
		expect(t, newTranslator(t, id), "Anna trinkt heute Kaffee.")
		translator := newTranslator(t)
		translator.Exclude = roaring.BitmapOf(id)
		expect(t, translator, "Anna trinkt heute Kaffee.")
	}
}

func TestBudgetEndsTheWork(t *testing.T) {
	translator := newTranslator(t)
	translator.Budget = 1
	expect(t, translator, "Anna trinkt heute Kaffee.")
}

func TestGlossesServeAsEntries(t *testing.T) {
	translator := newTranslator(t)
	translator.Glosses = func(words []text.Token) (glosses []analogy.Gloss, err error) {
		if target := map[string]string{"heute": "today", "morgen": "tomorrow"}[words[0].Key]; target != "" {
			glosses = []analogy.Gloss{{Target: []text.Piece{{Text: target}}, Share: 1, Example: 3}}
		}
		return glosses, nil
	}
	expect(t, translator, "Anna trinkt morgen Tee.", "Anna is drinking tea tomorrow.")
}

func TestParaphrasesLendTheirTranslations(t *testing.T) {
	translator := newTranslator(t)
	translator.Recursion = 0
	expect(t, translator, "Wir kaufen Saft am Markt.", "We buy juice at the market.")
	translator.Paraphrases = func(id uint32) []uint32 { return map[uint32][]uint32{10: {11}}[id] }
	expect(t, translator, "Wir kaufen Saft am Markt.", "We buy juice at the market.", "We fetch juice from the market.")
}

func BenchmarkTranslate(b *testing.B) {
	translator := newTranslator(b)
	input := translator.Source.Split("Paul trinkt heute Kaffee.")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := translator.Translate(input); err != nil {
			b.Fatal(err)
		}
	}
}

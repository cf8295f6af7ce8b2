package precedent_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
)

func ExampleMemory_Translate() {
	ctx := context.Background()
	store, err := precedent.OpenSample(ctx, precedent.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer store.Close()
	memory, _ := store.Memory("de", "en")

	_, _ = memory.Add(ctx, precedent.Example{Source: "Wo ist der Leuchtturm?", Target: "Where is the lighthouse?"})
	translation, err := memory.Translate(ctx, "Der Leuchtturm ist geschlossen.", precedent.TranslateOptions{})
	if err != nil {
		fmt.Println(err)
	}
	fmt.Println(translation.Text)
	// Output: The lighthouse is closed.
}

func sampleMemory(t testing.TB, threads int) (*precedent.Store, *precedent.Memory) {
	t.Helper()
	store, err := precedent.OpenSample(t.Context(), precedent.Options{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	memory, err := store.Memory("", "")
	if err != nil {
		t.Fatal(err)
	}
	return store, memory
}

func translateAll(t testing.TB, memory *precedent.Memory, lines []string, o precedent.TranslateOptions) (all []precedent.Translation) {
	t.Helper()
	err := memory.TranslateLines(t.Context(), func(yield func(string, error) bool) {
		for _, line := range lines {
			if !yield(line, nil) {
				return
			}
		}
	}, o, func(translation precedent.Translation, _ bool) error { all = append(all, translation); return nil })
	if err != nil || len(all) != len(lines) {
		t.Fatalf("%d translations of %d lines: %v", len(all), len(lines), err)
	}
	return all
}

func mustAdd(t testing.TB, memory *precedent.Memory, e precedent.Example) uint32 {
	t.Helper()
	id, err := memory.Add(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	return id
}

// mutations returns sentences of the sample with some words replaced by others of
// the sample, or by the extra ones.
func mutations(n int, extra ...string) (lines []string) {
	random := rand.New(rand.NewPCG(1, 2))
	var sentences [][]string
	for source := range sample.Pairs() {
		sentences = append(sentences, strings.Fields(source))
	}
	for range n {
		words := slices.Clone(sentences[random.IntN(len(sentences))])
		for range 1 + random.IntN(3) {
			pool := sentences[random.IntN(len(sentences))]
			if len(extra) > 0 {
				pool = extra
			}
			at := random.IntN(len(words))
			words = slices.Replace(words, at, at+random.IntN(2), pool[random.IntN(len(pool))])
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func TestEveryEngineGivesTheSameAtAnyThreadCount(t *testing.T) {
	_, one := sampleMemory(t, 1)
	_, many := sampleMemory(t, 5)
	lines := mutations(80)
	for _, engine := range precedent.Engines() {
		if engine.OwnModels {
			continue
		}
		o := precedent.TranslateOptions{Engine: engine.Name, NBest: 3}
		got := translateAll(t, one, lines, o)
		if !reflect.DeepEqual(got, translateAll(t, many, lines, o)) {
			t.Errorf("%s depends on the thread count", engine.Name)
		}
		for _, translation := range got {
			if always := engine.Name == "hybrid" || engine.Name == "phrase"; always && translation.Text == "" || translation.Confidence < 0 || translation.Confidence > 1 {
				t.Errorf("%s: %+v", engine.Name, translation)
			}
		}
	}
}

func TestLiteralsPassThroughOnceAndUnnumberedOnesInOrder(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	// These teach the decoder to swap placeholders, and to lose and invent numbers.
	mustAdd(t, memory, precedent.Example{Source: "Ich habe %1$s für %2$s", Target: "For %2$s I have %1$s"})
	mustAdd(t, memory, precedent.Example{Source: "Wo ist das Zimmer 7?", Target: "Where is the room?"})
	mustAdd(t, memory, precedent.Example{Source: "Wo ist der Bus?", Target: "Where is bus 9?"})
	lines := append(mutations(300, "%s", "%d", "%x", "{name}", "47", "https://example.org/a"), "Ich habe %s für %d", "Wo ist das Zimmer 8?", "Wo ist denn der Bus?")
	for _, engine := range []string{"hybrid", "phrase", "fragment", "example", "memory", "analogy"} {
		checkLiterals(t, memory, engine, lines)
	}
}

func checkLiterals(t *testing.T, memory *precedent.Memory, engine string, lines []string) {
	t.Helper()
	ordered, all := regexp.MustCompile(`%[sdx]`), regexp.MustCompile(`%[sdx]|\{name\}|https://example.org/a|\d+`)
	for _, got := range translateAll(t, memory, lines, precedent.TranslateOptions{Engine: engine, NBest: 5}) {
		for _, c := range got.Candidates {
			same := func(find func(string) []string) bool { return slices.Equal(find(got.Input), find(c.Text)) }
			if !same(func(s string) []string { return ordered.FindAllString(s, -1) }) ||
				!same(func(s string) []string { return slices.Sorted(slices.Values(all.FindAllString(s, -1))) }) {
				t.Errorf("%s: %q became %q", engine, got.Input, c.Text)
			}
		}
	}
}

func TestEvidenceHoldsTheWordsOfItsSpan(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	letters, checked := regexp.MustCompile(`\pL+`), 0
	for _, got := range translateAll(t, memory, mutations(150), precedent.TranslateOptions{}) {
		for _, span := range got.Spans {
			for _, id := range span.Examples {
				example := got.Examples[slices.IndexFunc(got.Examples, func(e precedent.Example) bool { return e.ID == id })]
				for _, word := range letters.FindAllString(strings.ToLower(span.Text), -1) {
					if checked++; !strings.Contains(strings.ToLower(example.Target), word) && got.Engine != "analogy" {
						t.Errorf("%q is said to come from %q", span.Text, example.Target)
					}
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d words had evidence", checked)
	}
}

func TestALongLineIsTranslatedWhole(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	lines := []string{strings.Repeat("Wo ist die Apotheke? ", 250), strings.Repeat("Hotel und Apotheke ", 333), strings.Repeat("語", 1000)}
	got := translateAll(t, memory, lines, precedent.TranslateOptions{})
	if got[0].Text != strings.Repeat("Where is the pharmacy? ", 250) || strings.Count(got[1].Text, "pharmacy") != 333 || strings.Count(got[2].Text, "語") != 1000 {
		t.Errorf("got %.100q, %.100q and %.100q", got[0].Text, got[1].Text, got[2].Text)
	}
	for _, span := range got[0].Spans {
		if strings.Contains(span.Text, "pharmacy") != strings.Contains(span.Source, "Apotheke") {
			t.Fatalf("%q is said to translate %q", span.Text, span.Source)
		}
	}
}

func TestQuotationMarksComeInMatchingPairs(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	mustAdd(t, memory, precedent.Example{Source: "Er sagt „Hotel“ nie.", Target: "He says «hotel» never."})
	mustAdd(t, memory, precedent.Example{Source: "Dort steht „Museum“ geschrieben.", Target: "There is “museum” written."})
	got := translateAll(t, memory, []string{"Er sagt „Hotel oder Museum“ geschrieben."}, precedent.TranslateOptions{})[0].Text
	if !regexp.MustCompile(`«[^”]+»|“[^»]+”`).MatchString(got) {
		t.Errorf("got %q", got)
	}
}

func TestLineBreaksAreKept(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	got := translateAll(t, memory, []string{"\nWo ist die Apotheke?\n\n  _Wo ist das Hotel?\n"}, precedent.TranslateOptions{})[0]
	if got.Text != "\nWhere is the pharmacy?\n\n  _Where is the hotel?\n" {
		t.Errorf("got %q", got.Text)
	}
}

func TestExactMatchesGoByContextThenAge(t *testing.T) {
	_, memory := sampleMemory(t, 0)
	mustAdd(t, memory, precedent.Example{Source: "Öffnen", Target: "OPEN  it", Context: "menu"})
	mustAdd(t, memory, precedent.Example{Source: "Öffnen", Target: "Opening"})
	for key, want := range map[string]string{"menu": "OPEN  it", "title": "Opening", "": "Opening"} {
		if got := translateAll(t, memory, []string{"Öffnen"}, precedent.TranslateOptions{Context: key})[0]; got.Text != want || got.Confidence != 1 {
			t.Errorf("in context %q: %+v", key, got)
		}
	}
}

func TestACorrectionWinsAndRemovalUndoesIt(t *testing.T) {
	store, memory := sampleMemory(t, 0)
	lines := append([]string{"Wo ist die nächste Apotheke, bitte?"}, mutations(40)...)
	before := translateAll(t, memory, lines, precedent.TranslateOptions{})
	ids := []uint32{mustAdd(t, memory, precedent.Example{Source: "Wo ist die nächste Apotheke?", Target: "Where is the nearest chemist?"})}
	for i := range 20 { // enough for segments to merge
		ids = append(ids, mustAdd(t, memory, precedent.Example{Source: fmt.Sprint("Der Hafen ist schön ", i), Target: fmt.Sprint("The harbour is nice ", i)}))
	}
	if got := translateAll(t, memory, lines, precedent.TranslateOptions{})[0].Text; got != "Where is the nearest chemist, please?" {
		t.Errorf("after the correction: %q", got)
	}
	if _, err := store.Remove(t.Context(), ids...); err != nil {
		t.Fatal(err)
	}
	for i, got := range translateAll(t, memory, lines, precedent.TranslateOptions{}) {
		if got.Text != before[i].Text {
			t.Errorf("%q was %q, and is %q after the removal", got.Input, before[i].Text, got.Text)
		}
	}
}

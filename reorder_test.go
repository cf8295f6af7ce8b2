package precedent_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
)

// verbFinal returns pairs of a made-up German that has its verb last and a postposition, and
// their English.
func verbFinal(n int, seed uint64) (sources, targets string) {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(words string) (string, string) {
		pairs := strings.Fields(words)
		source, target, _ := strings.Cut(pairs[random.IntN(len(pairs))], ":")
		return strings.ReplaceAll(source, "_", " "), strings.ReplaceAll(target, "_", " ")
	}
	for range n {
		s, subject := pick("Anna:Ann Peter:Pete Maria:Mary Johann:John Jakob:James")
		o, object := pick("Brot:bread Milch:milk Käse:cheese Wein:wine Salz:salt Holz:wood rote_Tinte:red_ink %s:%s")
		v, verb := pick("kauft:buys sucht:seeks findet:finds braucht:needs holt:fetches")
		if p, place := pick("Rom:Rome Wien:Vienna Prag:Prague Köln:Cologne"); random.IntN(3) > 0 {
			o, object = p+" bei "+o, object+" near "+place
		}
		sources, targets = sources+fmt.Sprintf("%s %s %s.\n", s, o, v), targets+fmt.Sprintf("%s %s %s.\n", subject, verb, object)
	}
	return sources, targets
}

func preordered(t *testing.T, threads int, engines ...string) *precedent.Memory {
	t.Helper()
	store, err := precedent.Open(t.TempDir(), precedent.Options{Threads: threads, Create: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	sources, targets := verbFinal(400, 1)
	memory, err := store.Memory("de", "en")
	if err == nil {
		_, err = memory.Import(t.Context(), []precedent.File{{Path: writeFile(t, "text.de", sources), TargetPath: writeFile(t, "text.en", targets)}}, precedent.ImportOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	report, err := memory.Train(t.Context(), precedent.TrainOptions{NoTune: true, Engines: engines, Set: map[string]string{"reorder": "learned"}})
	if err != nil || report.Reorder != "learned" || report.CrossingBefore < 0.2 || report.CrossingAfter > 0.02 {
		t.Fatalf("got %+v, %v", report, err)
	}
	return memory
}

func monotone() precedent.TranslateOptions {
	return precedent.TranslateOptions{Engine: "phrase", Set: map[string]string{"distortion": "0"}}
}

func TestPreorderingLeavesTheDecoderNothingToMove(t *testing.T) {
	memory := preordered(t, 1)
	for input, want := range map[string]string{
		"Anna Wien bei Salz sucht.":                       "Ann seeks salt near Vienna.",
		"Anna <b>Wien bei</b> Salz <i>sucht</i>.":         "Ann <i>seeks</i> salt <b>near Vienna</b>.",
		"Anna Rom bei Wein holt. Peter Prag bei %s holt.": "Ann fetches wine near Rome. Pete fetches %s near Prague.",
	} {
		if got, err := memory.Translate(t.Context(), input, monotone()); err != nil || got.Text != want {
			t.Errorf("%q became %q, %v", input, got.Text, err)
		}
	}
	o := monotone()
	o.Markup = "forced"
	if got, err := memory.Translate(t.Context(), `Anna <x translation="at home">Wien bei</x> Salz sucht.`, o); err != nil || got.Text != "Ann seeks salt at home." {
		t.Errorf("got %q, %v", got.Text, err)
	}
	if _, err := memory.WritePhraseTable(t.Context(), io.Discard, nil); err == nil || !strings.Contains(err.Error(), "reorder=none") {
		t.Errorf("exporting phrases: %v", err)
	}
}

func TestPreorderedEvidenceIsWhereTheWordsWereWritten(t *testing.T) {
	memory := preordered(t, 1)
	mustAdd(t, memory, precedent.Example{Source: "Maria Rom bei Honig kauft.", Target: "Mary buys honey near Rome."})
	got, err := memory.Translate(t.Context(), "Jakob Prag bei Honig kauft.", monotone())
	if err != nil || got.Text != "James buys honey near Prague." {
		t.Fatalf("got %q, %v", got.Text, err)
	}
	german := map[string]string{"James": "Jakob", "buys": "kauft", "honey": "Honig", "near": "bei", "Prague": "Prag", ".": "."}
	words := func(s string) []string { return strings.Fields(strings.ReplaceAll(s, ".", " .")) }
	for _, span := range got.Spans {
		var want []string
		for _, word := range words(span.Text) {
			want = append(want, german[word])
		}
		if !slices.Equal(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(words(span.Source)))) {
			t.Errorf("%q is said to translate %q", span.Text, span.Source)
		}
	}

	for source, target := range map[string]string{"Honig": "honey", "braucht": "needs", "Wien": "Vienna"} {
		hits, err := memory.Search(t.Context(), source, precedent.SearchOptions{})
		if err != nil || len(hits) == 0 {
			t.Fatalf("%d hits, %v", len(hits), err)
		}
		if hit := hits[0]; len(hit.TargetAligned) != 1 || hit.Target[hit.TargetAligned[0].Start:hit.TargetAligned[0].End] != target {
			t.Errorf("%s: got %+v", source, hit)
		}
	}
}

func TestEnginesWorkWithPreordering(t *testing.T) {
	one, three := preordered(t, 1, "stem", "word", "greedy"), preordered(t, 3, "stem", "word", "greedy")
	sources, targets := verbFinal(30, 2)
	lines, references := strings.Split(strings.TrimSpace(sources), "\n"), strings.Split(targets, "\n")
	for _, engine := range []string{"hybrid", "phrase", "example", "analogy", "stem", "word", "greedy"} {
		o, right := precedent.TranslateOptions{Engine: engine}, 0
		got := translateAll(t, one, lines, o)
		for i := range got {
			if got[i].Text == references[i] {
				right++
			}
		}
		if right < 27 || !reflect.DeepEqual(withoutExamples(got), withoutExamples(translateAll(t, three, lines, o))) {
			t.Errorf("%s: %d of 30 are right, or it depends on the thread count", engine, right)
		}
		checkLiterals(t, one, engine, []string{"Anna %d bei %s sucht.", "%s Rom bei %d %x.", "Anna {name} bei %s 47."})
	}
}

// withoutExamples drops what has the time of an import.
func withoutExamples(translations []precedent.Translation) []precedent.Translation {
	for i := range translations {
		translations[i].Examples = nil
	}
	return translations
}

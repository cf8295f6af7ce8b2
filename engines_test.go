package precedent_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// sampleDev returns options that tune on sentences made of two of the sample's.
func sampleDev(t *testing.T) precedent.TrainOptions {
	var pairs [][2]string
	for source, target := range sample.Pairs() {
		pairs = append(pairs, [2]string{source, target})
	}
	random := rand.New(rand.NewPCG(3, 4))
	var texts [2]string
	for range 40 {
		a, b := pairs[random.IntN(len(pairs))], pairs[random.IntN(len(pairs))]
		for side := range texts {
			texts[side] += strings.TrimRight(a[side], ".?!") + " " + b[side] + "\n"
		}
	}
	return precedent.TrainOptions{DevSource: writeFile(t, "dev.de", texts[0]), DevReferences: []string{writeFile(t, "dev.en", texts[1])}}
}

func writeFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func sampleWithEngine(t *testing.T, engine string, threads int) (*precedent.Store, *precedent.Memory) {
	store, memory := sampleMemory(t, threads)
	_, err := memory.Translate(t.Context(), "Hallo", precedent.TranslateOptions{Engine: engine})
	if !errors.Is(err, precedent.ErrUntrained) || !strings.Contains(err.Error(), "--engine "+engine) {
		t.Errorf("before training: %v", err)
	}
	for _, language := range []string{"de", "en"} {
		if _, err := store.TrainParser(t.Context(), language, []string{testenv.Treebank(t, language)}, precedent.SyntaxOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	if engine == "dictionary" {
		if _, err := store.ImportDictionaries(t.Context(), []string{testenv.Dictionary(t)}, precedent.DictionaryOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	o := sampleDev(t)
	o.Engines = []string{engine}
	if _, err := memory.Train(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	return store, memory
}

// What holds for the default engines holds for those with models of their own.
func TestEnginesWithOwnModels(t *testing.T) {
	for _, engine := range precedent.Engines() {
		if !engine.OwnModels {
			continue
		}
		t.Run(engine.Name, func(t *testing.T) {
			t.Parallel()
			store, memory := sampleWithEngine(t, engine.Name, 1)
			_, other := sampleWithEngine(t, engine.Name, 3)
			o := precedent.TranslateOptions{Engine: engine.Name, NBest: 3}
			got := translateAll(t, memory, append(mutations(60), recombinations()...), o)
			if !reflect.DeepEqual(got, translateAll(t, other, append(mutations(60), recombinations()...), o)) {
				t.Error("it depends on the thread count")
			}
			cited := checkAnswers(t, engine.Name, got)
			checkLiterals(t, memory, engine.Name, mutations(80, "%s", "%d", "{name}", "47"))
			translateAll(t, memory, []string{"", "?", "%s", "Xyzzy", strings.Repeat("Hotel und die Apotheke ", 60), strings.Repeat("語", 200)}, o)
			checkTerms(t, other, o)
			checkOnCluster(t, other, o)

			// The models stay usable while examples come and go, and through a plain training.
			mustAdd(t, memory, precedent.Example{Source: "Wo ist der Leuchtturm?", Target: "Where is the lighthouse?"})
			if _, err := store.Remove(t.Context(), cited[:min(len(cited), 20)]...); err != nil {
				t.Fatal(err)
			}
			lines := append(append(mutations(60), recombinations()...), "Der Leuchtturm ist geschlossen.")
			translateAll(t, memory, lines, o)
			if report, err := memory.Train(t.Context(), precedent.TrainOptions{NoTune: true}); err != nil || len(report.LeftOut) > 0 {
				t.Fatalf("got %+v, %v", report, err)
			}
			checkAnswers(t, engine.Name, translateAll(t, memory, lines, o))
		})
	}
}

// checkAnswers returns the ids of the examples cited.
func checkAnswers(t *testing.T, engine string, translations []precedent.Translation) (cited []uint32) {
	t.Helper()
	answered := 0
	for _, got := range translations {
		if got.Text != "" {
			answered++
		}
		if got.Text != "" && got.Engine != engine || got.Confidence < 0 || got.Confidence > 1 {
			t.Errorf("got %+v", got)
		}
		for _, example := range got.Examples {
			cited = append(cited, example.ID)
		}
	}
	if answered < len(translations)/10 || len(cited) == 0 {
		t.Errorf("%d answers cite %d examples", answered, len(cited))
	}
	slices.Sort(cited)
	return slices.Compact(cited)
}

func checkTerms(t *testing.T, memory *precedent.Memory, o precedent.TranslateOptions) {
	t.Helper()
	if _, err := memory.ImportGlossary(t.Context(), []string{writeFile(t, "terms.tsv", "Apotheke\tdrug store\n")}, precedent.GlossaryOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, got := range translateAll(t, memory, []string{"Wo ist denn die Apotheke?", "Ich suche eine Apotheke hier."}, o) {
		if got.Text != "" && !strings.Contains(strings.ToLower(got.Text), "drug store") {
			t.Errorf("%q lacks the glossary's term", got.Text)
		}
	}
}

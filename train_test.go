package precedent_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
)

// doubledSample returns an untrained memory large enough to hold examples out of: each
// is two short sentences of the sample.
func doubledSample(t *testing.T, threads int) *precedent.Memory {
	var pairs [][2]string
	for source, target := range sample.Pairs() {
		if strings.Count(source, " ") < 3 {
			pairs = append(pairs, [2]string{source, target})
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	var table strings.Builder
	for range 3000 {
		a, b := pairs[random.IntN(len(pairs))], pairs[random.IntN(len(pairs))]
		fmt.Fprintf(&table, "%s %s\t%s %s\n", a[0], b[0], a[1], b[1])
	}
	store, err := precedent.Open(filepath.Join(t.TempDir(), "store"), precedent.Options{Create: true, Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	memory, err := store.Memory("de", "en")
	if err == nil {
		_, err = memory.Import(t.Context(), []precedent.File{{Path: "doubled.tsv", Reader: strings.NewReader(table.String())}}, precedent.ImportOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return memory
}

func TestTuningOnHeldOutExamplesRepeatsAtAnyThreadCount(t *testing.T) {
	var results [2][]precedent.Translation
	for i, threads := range []int{1, 3} {
		memory := doubledSample(t, threads)
		report, err := memory.Train(t.Context(), precedent.TrainOptions{})
		if err != nil || report.DevSentences < 200 {
			t.Fatalf("got %+v, %v", report, err)
		}
		for _, step := range report.Steps {
			if step.After < step.Before && step.Name != "tuning: compound splitting" {
				t.Errorf("%s went from %v to %v", step.Name, step.Before, step.After)
			}
		}
		results[i] = translateAll(t, memory, mutations(30), precedent.TranslateOptions{NBest: 2, TextOnly: true})
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the tuned model depends on the thread count")
	}
}

func TestCancelledTrainingLeavesTheStoreAsItWas(t *testing.T) {
	memory := doubledSample(t, 0)
	for _, at := range []string{"reading", "aligning words", "tuning: phrase", "storing"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := memory.Train(ctx, precedent.TrainOptions{NoTune: at == "storing", Progress: func(step string, _, _ int64) {
			if step == at {
				cancel()
			}
		}})
		cancel()
		if info, _ := memory.Info(); !errors.Is(err, context.Canceled) || info.Trained || info.Examples == 0 {
			t.Errorf("cancelled at %s: %v, and the memory is %+v", at, err, info)
		}
	}
}

func TestAMissingFileIsNamedForItsSwitch(t *testing.T) {
	set := map[string]string{"semantic-tags": filepath.Join(t.TempDir(), "tags.txt")}
	_, err := doubledSample(t, 0).Train(t.Context(), precedent.TrainOptions{NoTune: true, Engines: []string{"cascade"}, Set: set})
	if err == nil || !strings.Contains(err.Error(), "no such semantic-tags file") {
		t.Errorf("got %v", err)
	}
}

func TestDevelopmentLinesTooLongToTuneOnAreNotCounted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "dev.txt")
	if err := os.WriteFile(path, []byte(strings.Repeat("Haus ", 161)+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	report, err := doubledSample(t, 0).Train(t.Context(), precedent.TrainOptions{DevSource: path, DevReferences: []string{path}})
	if err == nil || !strings.Contains(err.Error(), "at most 160 tokens") {
		t.Errorf("got %d sentences, %v", report.DevSentences, err)
	}
}

package engine_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/store"
)

// The rules that every engine keeps are tested in the root package.

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// smallMemory makes a store in dir with the start of the sample, untrained.
func smallMemory(t *testing.T, dir string) (*precedent.Store, *precedent.Memory) {
	s, err := precedent.Open(dir, precedent.Options{Create: true, Threads: 1})
	must(t, err)
	t.Cleanup(func() { s.Close() })
	memory, err := s.Memory("de", "en")
	must(t, err)
	var table strings.Builder
	for source, target := range sample.Pairs() {
		if table.Len() < 3000 {
			table.WriteString(source + "\t" + target + "\n")
		}
	}
	_, err = memory.Import(t.Context(), []precedent.File{{Path: "sample.tsv", Reader: strings.NewReader(table.String())}}, precedent.ImportOptions{})
	must(t, err)
	return s, memory
}

func TestSwitchesThatConflictAreRefusedBeforeAnyWork(t *testing.T) {
	for _, c := range []struct {
		set      map[string]string
		conflict bool
	}{
		{map[string]string{"joint": "alone", "weighting": "exact"}, true},
		{map[string]string{"constituents": "only", "weighting": "exact"}, true},
		{map[string]string{"constituents": "weighted", "joint": "alone"}, true},
		{map[string]string{"joint": "added", "weighting": "exact"}, false},
		{map[string]string{"joint": "added", "constituents": "only"}, false},
		{map[string]string{"joint": "alone", "weighting": "none", "constituents": "off"}, false},
	} {
		for _, err := range []error{
			precedent.TranslateOptions{Engine: "phrase", Set: c.set}.Check(),
			precedent.TrainOptions{Engines: []string{"phrase"}, Set: c.set}.Check(),
		} {
			if errors.As(err, new(*engine.UsageError)) != c.conflict {
				t.Errorf("%v: got %v", c.set, err)
			}
		}
	}
}

func TestACorrectionWinsAfterAnotherExampleIsRemoved(t *testing.T) {
	ctx := t.Context()
	s, memory := smallMemory(t, t.TempDir())
	correction := precedent.Example{Source: "Wo ist das Hotel?", Target: "The inn, my friend: which way?"}
	_, parserErr := s.TrainParser(ctx, "en", []string{testenv.Treebank(t, "en")}, precedent.SyntaxOptions{})
	_, dictionaryErr := s.ImportDictionaries(ctx, []string{testenv.Dictionary(t)}, precedent.DictionaryOptions{})
	_, trainErr := memory.Train(ctx, precedent.TrainOptions{NoTune: true, Engines: []string{engine.Dictionary}})
	_, addErr := memory.Add(ctx, correction)
	_, removeErr := s.Remove(ctx, 1)
	must(t, errors.Join(parserErr, dictionaryErr, trainErr, addErr, removeErr))
	got, err := memory.Translate(ctx, correction.Source, precedent.TranslateOptions{Engine: engine.Dictionary})
	if err != nil || got.Text != correction.Target {
		t.Errorf("got %q, %v", got.Text, err)
	}
}

func TestAnyNumberOfCandidatesMayBeAskedFor(t *testing.T) {
	_, memory := smallMemory(t, t.TempDir())
	_, err := memory.Train(t.Context(), precedent.TrainOptions{NoTune: true})
	must(t, err)
	for _, name := range []string{"memory", "phrase", "hybrid"} {
		got, err := memory.Translate(t.Context(), "Wo ist denn das", precedent.TranslateOptions{Engine: name, NBest: math.MaxInt, TextOnly: true})
		if err != nil || len(got.Candidates) < 2 {
			t.Errorf("%s gives %d candidates, %v", name, len(got.Candidates), err)
		}
	}
}

func TestCheckFindsThatASwitchHasLostItsModel(t *testing.T) {
	ctx, dir := t.Context(), t.TempDir()
	s, memory := smallMemory(t, dir)
	_, err := memory.Train(ctx, precedent.TrainOptions{NoTune: true, Engines: []string{"phrase"}, Set: map[string]string{"weighting": "exact"}})
	must(t, errors.Join(err, s.Close()))
	raw, err := store.Open(dir, store.Options{})
	must(t, err)
	err = raw.Update(ctx, func(tx *store.Tx) error { return tx.DeleteBlob(1, "engine/phrase/weighting-exact") })
	must(t, errors.Join(err, raw.Close()))
	report, err := precedent.Check(ctx, dir, precedent.CheckOptions{Threads: 1})
	if err != nil || !strings.Contains(strings.Join(report.Problems, "\n"), "weighting=exact") {
		t.Errorf("got %+v, %v", report, err)
	}
}

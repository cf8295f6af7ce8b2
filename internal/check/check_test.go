package check_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// trainedStore has a glossary, a penalty, an engine, and an example added after training.
// The word goes into its first and last example.
func trainedStore(t *testing.T, word string) string {
	dir, ctx, terms := t.TempDir(), t.Context(), filepath.Join(t.TempDir(), "terms.tsv")
	s, err := precedent.Open(dir, precedent.Options{Create: true, Threads: 1})
	must(t, err)
	defer s.Close()
	memory, _ := s.Memory("de", "en")
	table := "Das " + word + " ist alt.\tIt is old.\n"
	for source, target := range sample.Pairs() {
		if len(table) < 5000 {
			table += source + "\t" + target + "\n"
		}
	}
	must(t, os.WriteFile(terms, []byte("Apotheke\tdrug store\n"), 0o600))
	_, importErr := memory.Import(ctx, []precedent.File{{Path: "sample.tsv", Reader: strings.NewReader(table)}}, precedent.ImportOptions{})
	_, glossaryErr := memory.ImportGlossary(ctx, []string{terms}, precedent.GlossaryOptions{})
	_, trainErr := memory.Train(ctx, precedent.TrainOptions{NoTune: true, Engines: []string{"word"}})
	_, addErr := memory.Add(ctx, precedent.Example{Source: "Das " + word + "chen ist neu.", Target: "It is new.", Origin: "late"})
	_, penaltyErr := memory.Penalise(ctx, "late", 5)
	must(t, errors.Join(importErr, glossaryErr, trainErr, addErr, penaltyErr))
	return dir
}

func alter(t *testing.T, dir string, change func(*store.Tx) error) {
	s, err := store.Open(dir, store.Options{})
	must(t, err)
	defer s.Close()
	must(t, s.Update(t.Context(), change))
}

func translate(t *testing.T, dir, engine string) error {
	s, err := precedent.Open(dir, precedent.Options{})
	must(t, err)
	defer s.Close()
	memory, _ := s.Memory("de", "en")
	_, err = memory.Translate(t.Context(), "Das Haus ist hier.", precedent.TranslateOptions{Engine: engine})
	return err
}

// These faults pass every checksum, as those of a faulty program would.
func TestFaultsWithinBlobs(t *testing.T) {
	original, other := trainedStore(t, "Haus"), trainedStore(t, "Boot")
	spoil := func(name string) func(*store.Tx) error {
		return func(tx *store.Tx) error { return tx.PutBlob(1, name, []byte("nonsense")) }
	}
	foreign := func(prefix string, nth int) func(*store.Tx) error {
		return func(tx *store.Tx) error {
			alter(t, other, func(from *store.Tx) error {
				name := from.Blobs(1, prefix)[nth]
				data, err := from.Blob(1, name)
				return errors.Join(err, tx.PutBlob(1, name, data))
			})
			return nil
		}
	}
	const indexes, models, engine = "the source index and", "the default models", "the models of the engine word"
	for _, c := range []struct {
		change        func(*store.Tx) error
		problem, lost string
		rebuilt       []string // after the indexes
	}{
		{foreign("inverted/", 0), "inverted index: inverted/00000001", "", nil},
		{foreign("suffix/", 0), "does not agree with example 1", "", []string{models, engine}},
		{foreign("suffix/", 1), "does not agree with example", "", []string{"the suffix index of the examples added"}},
		{func(tx *store.Tx) error {
			_, _, err := tx.Add(1, store.Example{Source: "nie", Target: "never"})
			return err
		}, "inverted index: it has", "", []string{"the suffix index of the examples added"}},
		{spoil("model/language"), "model/language", "", []string{models, engine}},
		{spoil("model/aligner"), "model/aligner", "", []string{models, engine}},
		{func(tx *store.Tx) error { return tx.DeleteBlob(1, "model/settings") }, "the models", "", []string{models, engine}},
		{spoil("engine/word/model4"), "the engine word", "", []string{engine}},
		{func(tx *store.Tx) error { return tx.DeleteBlob(1, "engine/word/model4") }, "the engine word", "", []string{engine}},
		{spoil("glossary"), "glossary", "glossary import", nil},
		{spoil("dictionary/words"), "dictionary/words", "dictionary import", nil},
		{spoil("thesaurus/de/words"), "thesaurus/de/words", "dictionary import", nil},
		{spoil("origins/penalties"), "origins/penalties", "penalties of origins", nil},
		{func(tx *store.Tx) error { return tx.PutBlob(store.Shared, "syntax/parser/de", []byte("x")) }, "syntax/parser/de", "syntax train", nil},
		{stampOtherTokenizer, "splits text differently", "", []string{"the glossary", models, engine}},
	} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(original)))
		alter(t, dir, c.change)
		report, err := precedent.Check(t.Context(), dir, precedent.CheckOptions{Repair: true, Threads: 1})
		lost := strings.Join(report.Lost, "\n")
		if err != nil || !report.Sound || !strings.Contains(strings.Join(report.Problems, "\n"), c.problem) || !strings.Contains(lost, c.lost) || c.lost == "" && lost != "" ||
			!slices.EqualFunc(report.Rebuilt, append([]string{indexes}, c.rebuilt...), strings.Contains) {
			t.Errorf("%s: got %+v, %v", c.problem, report, err)
		}
		must(t, errors.Join(translate(t, dir, "hybrid"), translate(t, dir, "word")))
	}
}

func stampOtherTokenizer(tx *store.Tx) error {
	return errors.Join(tx.DeleteBlobs(1, "tokenizer/"), tx.PutBlob(1, "tokenizer/other", nil))
}

func TestAnotherTokenizerIsRefused(t *testing.T) {
	dir := trainedStore(t, "Haus")
	alter(t, dir, func(tx *store.Tx) error {
		if stamps := tx.Blobs(1, "tokenizer/"); len(stamps) != 1 {
			t.Errorf("the stamps are %v", stamps)
		}
		return stampOtherTokenizer(tx)
	})
	s, err := precedent.Open(dir, precedent.Options{})
	must(t, err)
	defer s.Close()
	memory, _ := s.Memory("de", "en")
	_, lookupErr := memory.Lookup("Haus", precedent.LookupOptions{})
	_, addErr := memory.Add(t.Context(), precedent.Example{Source: "eins", Target: "one"})
	_, trainErr := memory.Train(t.Context(), precedent.TrainOptions{NoTune: true})
	for i, err := range []error{lookupErr, addErr, trainErr, translate(t, dir, "hybrid"), translate(t, dir, "memory")} {
		if !errors.Is(err, index.ErrTokenizer) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
	if examples, err := memory.List(t.Context(), precedent.ListOptions{}); len(examples) == 0 {
		t.Errorf("the examples cannot be read: %v", err)
	}

	// A handle that is open, as a server's is, moves on to the repaired store.
	_, err = precedent.Check(t.Context(), dir, precedent.CheckOptions{Repair: true})
	must(t, err)
	if matches, err := memory.Lookup("Das Haus ist alt.", precedent.LookupOptions{}); len(matches) == 0 {
		t.Errorf("after the repair: %v", err)
	}
}

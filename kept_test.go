package precedent_test

import (
	"archive/zip"
	"compress/flate"
	"errors"
	"flag"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv"
)

var keepStore = flag.String("keep-store", "", "write a store of the present format to this new zip file")

// keptPairs of the sample make a store that is small enough to keep.
const keptPairs = 76

// keptExample has every field. It is the last that the kept stores were given.
func keptExample() precedent.Example {
	date := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	return precedent.Example{
		Source: "Wo ist der <g1>Leuchtturm</g1>?", Target: "Where is the <g1>lighthouse</g1>?",
		Origin: "late", Document: "coast", Context: "question", Position: 7, Date: date, Weight: 2,
		Details: &precedent.Details{
			CreatedBy: "first", ChangedBy: "second", Created: date, Notes: []string{"a note"},
			Properties:  []precedent.Property{{Name: "client", Value: "harbour"}},
			SourceCodes: []precedent.Code{{Tag: "<g1>", Data: "<b>", Type: "bold"}},
			TargetCodes: []precedent.Code{{Tag: "</g1>", Markup: "<ept/>", Format: "tmx"}},
		},
	}
}

// keptSwitches are those of the engine phrase that have models of their own.
func keptSwitches() []map[string]string {
	return []map[string]string{{"weighting": "weight"}, {"joint": "added"}, {"tree-phrases": "on"}}
}

// writeKeptStore leaves something under every kind of key, in tables and in the log, and has
// every kind of blob that so few examples can give.
func writeKeptStore(t *testing.T, path string) {
	dir, copied, ctx := t.TempDir(), t.TempDir(), t.Context()
	s, memory := openMemory(t, dir)
	done := func(_ any, err error) { t.Helper(); succeed(t, err) }
	importTable(t, memory, "sample.tsv", sampleTable(keptPairs))
	done(memory.ImportGlossary(ctx, []string{writeFile(t, "terms.tsv", "Apotheke\tdrug store\n")}, precedent.GlossaryOptions{}))
	thesaurus := writeFile(t, "th_de_DE.dat", "UTF-8\nhotel|1\n-|Gasthof|Herberge\n")
	done(s.ImportDictionaries(ctx, []string{testenv.Dictionary(t), thesaurus}, precedent.DictionaryOptions{}))
	for _, language := range []string{"de", "en"} {
		done(s.TrainParser(ctx, language, []string{testenv.Treebank(t, language)}, precedent.SyntaxOptions{}))
	}
	done(s.ImportTrees(ctx, "de", []string{testenv.Treebank(t, "de")}, precedent.SyntaxOptions{}))
	o := sampleDev(t)
	o.Engines, o.Set = []string{"all", "phrase"}, map[string]string{"reorder": "learned", "compounds": "frequency"}
	for _, set := range keptSwitches() {
		maps.Copy(o.Set, set)
	}
	done(memory.Train(ctx, o))
	done(s.Remove(ctx, 3))
	mustAdd(t, memory, keptExample())
	done(memory.Penalise(ctx, "late", 5))
	succeed(t, s.Backup(ctx, copied))

	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	succeed(t, err)
	archive := zip.NewWriter(file)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestCompression) })
	succeed(t, errors.Join(archive.AddFS(os.DirFS(copied)), archive.Close(), file.Close()))
}

// Stores that earlier versions made must open and work, with no repair unless the tokeniser has changed.
func TestKeptStores(t *testing.T) {
	if *keepStore != "" {
		writeKeptStore(t, *keepStore)
	}
	paths, _ := filepath.Glob("testdata/format-*.zip")
	if len(paths) == 0 {
		t.Fatal("there is no kept store")
	}
	for _, path := range paths {
		dir, ctx := t.TempDir(), t.Context()
		archive, err := zip.OpenReader(path)
		succeed(t, err)
		succeed(t, errors.Join(os.CopyFS(dir, archive), archive.Close()))
		report, err := precedent.Check(ctx, dir, precedent.CheckOptions{Repair: true})
		if err != nil || !report.Sound || len(report.Lost) > 0 || report.Examples != keptPairs ||
			len(report.Problems) > 0 && !strings.Contains(strings.Join(report.Problems, ""), "splits text differently") {
			t.Fatalf("%s: got %+v, %v", path, report, err)
		}

		s, memory := openMemory(t, dir)
		want := keptExample()
		want.ID = keptPairs + 1
		if got, err := memory.Lookup(want.Source, precedent.LookupOptions{}); len(got) == 0 || got[0].Score != 95 || !reflect.DeepEqual(got[0].Example, want) {
			t.Errorf("%s: got %+v, %v", path, got, err)
		}
		if _, err := s.Example(3); !errors.Is(err, precedent.ErrNotFound) {
			t.Errorf("%s: the removed example gives %v", path, err)
		}
		if hits, err := memory.Search(ctx, "lighthouse", precedent.SearchOptions{}); len(hits) != 1 {
			t.Errorf("%s: got %+v, %v", path, hits, err)
		}
		if got, err := memory.Translate(ctx, "Wo ist die Apotheke?", precedent.TranslateOptions{}); !strings.Contains(got.Text, "is the drug store") {
			t.Errorf("%s: got %q, %v", path, got.Text, err)
		}
		if got, err := memory.Lookup("Wo ist das Gasthof?", precedent.LookupOptions{Measure: "semantic"}); len(got) == 0 || got[0].Score < 95 {
			t.Errorf("%s: with the thesaurus, got %+v, %v", path, got, err)
		}
		checkKeptEngines(t, path, memory)
		mustAdd(t, memory, precedent.Example{Source: "Wo ist der Hafen?", Target: "Where is the harbour?"})
		wantSound(t, dir)
	}
}

// checkKeptEngines wants sense of each engine that the store was trained for. Blobs are arrays
// of structs, so one that is read in another layout may well decode, but not translate.
func checkKeptEngines(t *testing.T, path string, memory *precedent.Memory) {
	var all []precedent.TranslateOptions
	for _, engine := range strings.Fields("hybrid fragment word greedy stem nounphrase treelet template marker cascade dictionary") {
		all = append(all, precedent.TranslateOptions{Engine: engine})
	}
	for _, set := range keptSwitches() {
		all = append(all, precedent.TranslateOptions{Engine: "phrase", Set: set})
	}
	for _, o := range all {
		got, err := memory.Translate(t.Context(), keptSource, o)
		if err != nil || got.Text != keptTarget {
			t.Errorf("%s: %s %v gives %q, %v", path, o.Engine, o.Set, got.Text, err)
		}
	}
}

// keptSource is no example, but is easy.
const keptSource, keptTarget = "Das Hotel ist zu klein.", "The hotel is too small."

package precedent_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/store"
)

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openMemory(t testing.TB, dir string) (*precedent.Store, *precedent.Memory) {
	t.Helper()
	s, err := precedent.Open(dir, precedent.Options{Create: true, Threads: 1})
	succeed(t, err)
	t.Cleanup(func() { s.Close() })
	memory, err := s.Memory("de", "en")
	succeed(t, err)
	return s, memory
}

func importTable(t testing.TB, memory *precedent.Memory, name, table string) {
	t.Helper()
	_, err := memory.Import(t.Context(), []precedent.File{{Path: name, Reader: strings.NewReader(table)}}, precedent.ImportOptions{})
	succeed(t, err)
}

// sampleTable returns the first pairs of the sample, separated by tabs.
func sampleTable(pairs int) (table string) {
	for source, target := range sample.Pairs() {
		if pairs--; pairs >= 0 {
			table += source + "\t" + target + "\n"
		}
	}
	return table
}

func wantSound(t testing.TB, dir string) {
	t.Helper()
	if report, err := precedent.Check(t.Context(), dir, precedent.CheckOptions{Threads: 1}); err != nil || !report.Sound {
		t.Fatalf("got %+v, %v", report, err)
	}
}

// filesUnder returns the sizes of the files under dir, by their paths from there.
func filesUnder(t testing.TB, dir string) map[string]int64 {
	sizes := map[string]int64{}
	succeed(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			sizes[path[len(dir)+1:]] = info.Size()
		}
		return err
	}))
	return sizes
}

// richStore makes a store with tables, a large blob, a log and caches.
func richStore(t *testing.T) string {
	dir := t.TempDir()
	s, memory := openMemory(t, dir)
	importTable(t, memory, "sample.tsv", sampleTable(200))
	_, err := memory.ImportGlossary(t.Context(), []string{writeFile(t, "terms.tsv", "Apotheke\tdrug store\n")}, precedent.GlossaryOptions{})
	succeed(t, err)
	_, err = s.Remove(t.Context(), 3)
	succeed(t, err)
	_, err = memory.Train(t.Context(), precedent.TrainOptions{NoTune: true})
	succeed(t, err)
	words := "Leuchtturm\tlighthouse\n"
	for i, random := 0, rand.New(rand.NewPCG(1, 2)); i < 12000; i++ {
		word := strings.Map(func(digit rune) rune { return digit - '0' + 'k' }, fmt.Sprint(random.Uint64()))
		words += word + "\t" + word[1:] + "\n"
	}
	_, err = s.ImportDictionaries(t.Context(), []string{writeFile(t, "words.tsv", words)}, precedent.DictionaryOptions{From: "de", To: "en"})
	succeed(t, err)
	mustAdd(t, memory, precedent.Example{Source: "Wo ist der Hafen?", Target: "Where is the harbour?"})
	_, err = s.Remove(t.Context(), 5)
	succeed(t, err)
	mustAdd(t, memory, precedent.Example{Source: "Der Hafen ist klein.", Target: "The harbour is small."})
	succeed(t, s.Close())
	return dir
}

// answers asks a store several things. Each answer is a text or an error.
func answers(t *testing.T, dir string) (texts []string, examples []precedent.Example, errs []error) {
	s, err := precedent.Open(dir, precedent.Options{Threads: 1})
	if err != nil {
		return []string{""}, nil, []error{err}
	}
	defer s.Close()
	memory, _ := s.Memory("de", "en")
	note := func(answer any, err error) {
		texts, errs = append(texts, fmt.Sprintf("%+v", answer)), append(errs, err)
	}
	for _, text := range append(mutations(6), "Wo ist der Hafen?", "Wo ist die Apotheke am Leuchtturm?") {
		note(memory.Lookup(text, precedent.LookupOptions{MinScore: 30}))
		note(memory.Lookup(text, precedent.LookupOptions{MinScore: 30, Measure: "semantic"}))
		note(memory.Translate(t.Context(), text, precedent.TranslateOptions{}))
	}
	note(memory.Search(t.Context(), "ist", precedent.SearchOptions{}))
	examples, err = memory.List(t.Context(), precedent.ListOptions{})
	note(examples, err)
	return texts, examples, errs
}

// Whatever happens to one file, each answer is right or says that the store is damaged. The check
// then finds that too, and a repair saves all that it does not report lost.
func TestEachFileDamagedInTurn(t *testing.T) {
	original := richStore(t)
	want, examples, errs := answers(t, original)
	succeed(t, errors.Join(errs...))
	outcomes, files := map[string]int{}, filesUnder(t, original)
	for name := range files {
		content, err := os.ReadFile(filepath.Join(original, name))
		succeed(t, err)
		harms := map[string][]byte{"deleted": nil}
		for places, i := testenv.Count(1, 6), 0; i < places && len(content) > 0; i++ {
			at := (2*i + 1) * len(content) / (2 * places)
			if i == 5 {
				at = len(content) - 1
			}
			altered := slices.Clone(content)
			altered[at] ^= 0x10
			harms[fmt.Sprint("altered at ", at)], harms[fmt.Sprint("cut at ", at)] = altered, content[:at]
		}
		for harm, damaged := range harms {
			t.Run(name+" "+harm, func(t *testing.T) {
				dir := t.TempDir()
				succeed(t, os.CopyFS(dir, os.DirFS(original)))
				if succeed(t, os.Remove(filepath.Join(dir, name))); damaged != nil {
					succeed(t, os.WriteFile(filepath.Join(dir, name), damaged, 0o600))
				}
				got, _, errs := answers(t, dir)
				for i, err := range errs {
					if err == nil && got[i] != want[i] || err != nil && (!errors.Is(err, store.ErrDamaged) || strings.HasPrefix(name, "cache")) {
						t.Fatalf("answer %d: %v\n got %.300s\nwant %.300s", i, err, got[i], want[i])
					}
				}
				report, err := precedent.Check(t.Context(), dir, precedent.CheckOptions{Repair: true, Threads: 1})
				if err != nil || !report.Sound || len(report.Problems) == 0 && errors.Join(errs...) != nil {
					t.Fatalf("after %v, got %+v, %v", errors.Join(errs...), report, err)
				}
				if len(report.Problems) == 0 {
					outcomes["harmless"]++
					return
				}
				outcomes[map[bool]string{true: "repaired in full", false: "repaired with a loss"}[len(report.Lost) == 0]]++
				if kept, _ := os.ReadFile(filepath.Join(report.Kept, filepath.Base(name))); !bytes.Equal(kept, damaged) {
					t.Error("the damaged file was not kept")
				}
				wantRepaired(t, dir, report, want, examples)
			})
		}
	}
	if t.Logf("%d files: %v", len(files), outcomes); len(outcomes) < 3 {
		t.Error("the store is too plain to show every outcome")
	}
}

func wantRepaired(t *testing.T, dir string, report precedent.CheckReport, want []string, examples []precedent.Example) {
	got, saved, errs := answers(t, dir)
	succeed(t, errors.Join(errs...))
	lost := strings.Join(report.Lost, "\n")
	if retrained := strings.Contains(strings.Join(report.Rebuilt, "\n"), "default models"); lost == "" && !retrained && !slices.Equal(got, want) {
		t.Errorf("the answers have changed, after %+v", report)
	}
	if strings.Contains(lost, "latest changes") { // the log has two additions and a removal
		examples = slices.DeleteFunc(slices.Clone(examples), func(e precedent.Example) bool { return e.ID > 200 })
		saved = slices.DeleteFunc(saved, func(e precedent.Example) bool { return e.ID > 200 || e.ID == 5 })
	}
	for _, example := range saved {
		if !slices.Contains(examples, example) {
			t.Errorf("%+v was not in the store", example)
		}
	}
	if missing := len(examples) - len(saved); missing > 0 && !strings.Contains(lost, fmt.Sprintf(": %d of ", missing)) {
		t.Errorf("%d examples are missing, but the report says %q", missing, lost)
	}
}

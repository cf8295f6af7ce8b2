package retrieve

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// A fixture is an indexed memory.
type fixture struct {
	testing.TB
	store     *store.Store
	memory    store.Memory
	tokenizer *text.Tokenizer
	added     int
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func newFixture(t testing.TB, language string) *fixture {
	f := &fixture{TB: t, tokenizer: text.NewTokenizer(language, false)}
	var err error
	f.store, err = store.Open(t.TempDir(), store.Options{Create: true})
	f.must(err)
	t.Cleanup(func() { f.must(f.store.Close()) })
	f.must(f.store.Update(t.Context(), func(tx *store.Tx) (err error) {
		f.memory, err = tx.CreateMemory(language, "und", false)
		return err
	}))
	return f
}

// add gives each source a target of its own, so that none is a duplicate.
func (f *fixture) add(sources ...string) {
	f.must(f.store.Update(f.Context(), func(tx *store.Tx) error {
		for _, source := range sources {
			f.added++
			_, _, err := tx.Add(f.memory.ID, store.Example{Source: source, Target: fmt.Sprint(f.added)})
			f.must(err)
		}
		return index.Update(f.Context(), tx, f.memory, 0)
	}))
}

func (f *fixture) open() *Retriever {
	snapshot, err := f.store.Snapshot()
	f.must(err)
	f.Cleanup(func() { f.must(snapshot.Close()) })
	r, err := Open(snapshot.View, f.memory)
	f.must(err)
	return r
}

func (f *fixture) lookup(r *Retriever, query string, options Options) []Match {
	f.Helper()
	matches, err := r.Lookup(query, options)
	f.must(err)
	return matches
}

func TestScoresAndEdits(t *testing.T) {
	long := strings.Repeat("one more word ", 333)
	for _, c := range []struct {
		source, query string
		score         int
		edits         string
	}{
		{"Open the file", "Open the file", 100, ""},
		{"Café", "Cafe\u0301", 100, ""},
		{"On", "on", 90, "case[On|on]"},
		{"5", "7", 90, "number[5|7]"},
		{"_File", "File", 95, "layout[_File|File]"},
		{"_File", "F_ile", 95, "layout[_File|F_ile]"},
		{"File (_F)", "File", 95, "layout[File (_F)|File]"},
		{"OK", " OK", 95, "layout[OK| OK]"},
		{"Save it", "Save it\n", 97, "layout[ it| it\n]"},
		{"Save it", "Save\u00a0it", 97, "layout[ it|\u00a0it]"},
		{"Cannot open %s", "Cannot open %d", 96, "placeholder[%s|%d]"},
		{"file not found", "the file not found", 75, "insert[|the]"},
		{"Close all other open tabs", "Close all tabs", 60, "delete[other open|]"},
		{"Copy 3 files here", "move 4 files HERE", 70, "substitute[Copy|move] number[3|4] case[here|HERE]"},
		{"a ||| b", "a ||| b", 100, ""},
		{"left", "right", 0, "substitute[left|right]"},
		{long + "end", long + "End", 99, "case[end|End]"},
		{"start " + long + "end", long + "end now", 99, "delete[start|] insert[|now]"},
	} {
		f := newFixture(t, "en")
		f.add(c.source)
		matches := f.lookup(f.open(), c.query, Options{Top: 1, MinScore: c.score})
		if len(matches) != 1 {
			t.Fatalf("%.40q does not find %.40q at %d", c.query, c.source, c.score)
		}
		var edits []string
		for _, e := range matches[0].Edits {
			edits = append(edits, fmt.Sprintf("%s[%s|%s]", e.Op, e.Source, e.Query))
			if !strings.HasPrefix(c.source[e.SourceAt:], e.Source) || !strings.HasPrefix(c.query[e.QueryAt:], e.Query) {
				t.Errorf("%+v has the wrong offsets", e)
			}
		}
		if got := strings.Join(edits, " "); matches[0].Score != c.score || got != c.edits {
			t.Errorf("%.40q for %.40q: got %d %q, want %d %q", c.source, c.query, matches[0].Score, got, c.score, c.edits)
		}
	}
}

func TestNearestFirstThenNewest(t *testing.T) {
	f := newFixture(t, "en")
	f.add("File", "_File", "file", "Edit")
	f.add("File")
	var got []uint32
	for _, match := range f.lookup(f.open(), "File", Options{Top: 5, MinScore: 70}) {
		got = append(got, match.Example.ID)
	}
	if want := []uint32{5, 1, 2, 3}; !slices.Equal(got, want) {
		t.Errorf("got the ids %v, want %v", got, want)
	}
}

func TestTextWithoutSpaces(t *testing.T) {
	for language, c := range map[string][2]string{
		"ja": {"私は毎朝公園を歩きます。", "私は毎晩公園を歩きます。"},
		"zh": {"我每天早上去公园散步。", "我每天晚上去公园散步。"},
		"th": {"ฉันเดินในสวนทุกเช้า", "ฉันเดินในสวนทุกวัน"},
	} {
		f := newFixture(t, language)
		f.add(c[0])
		if matches := f.lookup(f.open(), c[1], Options{Top: 1, MinScore: 70}); len(matches) != 1 || matches[0].Score == 100 {
			t.Errorf("%s: got %+v, want one fuzzy match", language, matches)
		}
	}
}

func TestNothingToMatch(t *testing.T) {
	f := newFixture(t, "en")
	if matches := f.lookup(f.open(), "word", Options{Top: 5}); len(matches) != 0 {
		t.Errorf("an empty memory gave %v", matches)
	}
	f.add("word", " ")
	for _, query := range []string{"", " \t"} {
		if matches := f.lookup(f.open(), query, Options{Top: 5}); len(matches) != 0 {
			t.Errorf("%q gave %v", query, matches)
		}
	}
	for _, options := range []Options{{}, {Top: 1, MinScore: -1}, {Top: 1, MinScore: 101}} {
		if _, err := f.open().Lookup("word", options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func FuzzLookup(f *testing.F) {
	f.Add("_Open 3 files", "open  %d Files\n")
	f.Add("Cafe\u0301 (_C)", "\xff<b>Café|C")
	memory := newFixture(f, "en")
	memory.add("_Open 3 files", "Café", "<b>%s</b> not found", "a, b, a, b")
	r := memory.open()
	f.Fuzz(func(t *testing.T, first, second string) {
		for _, query := range []string{first, second, first + second} {
			got, err := r.Lookup(query, Options{Top: 3, MinScore: 10})
			want, _ := r.Lookup(query, Options{Top: 3, MinScore: 10, Scan: true})
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%q: got %v, %v, and the scan gives %v", query, got, err, want)
			}
		}
	})
}

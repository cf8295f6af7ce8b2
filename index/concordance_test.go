package index

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/store"
)

func (m *testMemory) addPairs(texts ...string) {
	m.write(func(tx *store.Tx) {
		for pair := range slices.Chunk(texts, 2) {
			m.add(tx, pair[0], pair[1])
		}
	})
}

func (m *testMemory) concordance() *Concordance {
	c := NewConcordance(m.store)
	m.Cleanup(func() { m.must(c.Close()) })
	return c
}

// expectMarked compares the sides that have hits, with brackets around them.
func (m *testMemory) expectMarked(c *Concordance, phrase string, options SearchOptions, want ...string) {
	m.Helper()
	hits, err := c.Search(m.Context(), m.memory, phrase, options)
	var got []string
	mark := func(text string, places []Range) {
		for _, place := range slices.Backward(places) {
			text = text[:place.Start] + "[" + text[place.Start:place.End] + "]" + text[place.End:]
		}
		if len(places) > 0 {
			got = append(got, text)
		}
	}
	for _, hit := range hits {
		mark(hit.Example.Source, hit.Source)
		mark(hit.Example.Target, hit.Target)
	}
	if err != nil || !slices.Equal(got, want) {
		m.Errorf("%q: got %q, %v, want %q", phrase, got, err, want)
	}
}

func TestSearchFindsPhrases(t *testing.T) {
	m := newTestMemory(t, "", "en", "de")
	m.addPairs(
		"On", "An",
		"Open the Fi_le", "Datei ö_ffnen",
		"Open the  file on disk 12, then the file %s", "Die Datei auf Disk 12 öffnen, dann %s",
		"the open file AND (a*) -x:y", "Cafe\u0301 13",
	)
	c, all := m.concordance(), SearchOptions{}
	m.expectMarked(c, "ON", all, "Open the  file [on] disk 12, then the file %s", "[On]")
	m.expectMarked(c, "on", SearchOptions{Limit: 1}, "Open the  file [on] disk 12, then the file %s")
	m.expectMarked(c, "the file", all, "Open [the  file] on disk 12, then [the file] %s", "Open [the Fi_le]")
	m.expectMarked(c, "&Öffnen", all, "Die Datei auf Disk 12 [öffnen], dann %s", "Datei [ö_ffnen]")
	m.expectMarked(c, "disk 12", SearchOptions{Side: TargetSide}, "Die Datei auf [Disk 12] öffnen, dann %s")
	m.expectMarked(c, "%s", SearchOptions{Side: SourceSide}, "Open the  file on disk 12, then the file [%s]")
	m.expectMarked(c, "and (a*", all, "the open file [AND (a*]) -x:y")
	m.expectMarked(c, "café", all, "[Cafe\u0301] 13")
	for _, absent := range []string{"disk 13", "%d", "file the", "op*", "", " "} {
		m.expectMarked(c, absent, all)
	}
}

func TestSearchInTextWithoutSpaces(t *testing.T) {
	m := newTestMemory(t, "", "zh", "th")
	m.addPairs("我每天去公园散步。", "ฉันเดินในสวนทุกเช้า", "公司的花园", "サーバーは東京都にある")
	c := m.concordance()
	m.expectMarked(c, "公园", SearchOptions{}, "我每天去[公园]散步。")
	m.expectMarked(c, "园", SearchOptions{}, "公司的花[园]", "我每天去公[园]散步。")
	m.expectMarked(c, "สวน", SearchOptions{}, "ฉันเดินใน[สวน]ทุกเช้า")
	m.expectMarked(c, "サーバ", SearchOptions{}, "[サーバ]ーは東京都にある")
}

func TestSearchEqualsSubstringSearchAsTheMemoryChanges(t *testing.T) {
	for _, dir := range []string{"", t.TempDir()} {
		m, random := newTestMemory(t, dir, "en", "de"), rand.New(rand.NewPCG(1, 2))
		c, texts, removed := m.concordance(), randomSources(240), map[int]bool{}
		for added := 0; added < len(texts); {
			m.write(func(tx *store.Tx) {
				for _, source := range texts[added : added+20] {
					m.add(tx, source, "-")
				}
				added += 20
				for _, i := range []int{random.IntN(added), added - 1} {
					if !removed[i] {
						m.must(tx.Remove(uint32(i + 1)))
					}
					removed[i] = true
				}
			})
			for _, phrase := range []string{"aa", "aa ba", "ba aa aa", "ha", "7"} {
				var got, want []uint32
				for i, source := range slices.Backward(texts[:added]) {
					if !removed[i] && strings.Contains(" "+source+" ", " "+phrase+" ") {
						want = append(want, uint32(i+1))
					}
				}
				hits, err := c.Search(t.Context(), m.memory, phrase, SearchOptions{})
				for _, hit := range hits {
					got = append(got, hit.Example.ID)
				}
				if err != nil || !slices.Equal(got, want) {
					t.Fatalf("%q: got %v, %v, want %v", phrase, got, err, want)
				}
			}
		}
	}
}

// expectWork searches, and checks how many examples had to be indexed first.
func (m *testMemory) expectWork(c *Concordance, examples int, phrase string, want ...string) {
	m.Helper()
	indexed := 0
	m.expectMarked(c, phrase, SearchOptions{Progress: func(done, _ int) { indexed = done }}, want...)
	if indexed != examples {
		m.Errorf("%d examples were indexed, want %d", indexed, examples)
	}
}

func TestCacheIsKeptUntilDamaged(t *testing.T) {
	m := newTestMemory(t, t.TempDir(), "en", "de")
	m.addPairs("red", "rot", "green", "grün")
	m.expectWork(m.concordance(), 2, "red", "[red]")
	m.expectWork(m.concordance(), 0, "red", "[red]")
	m.addPairs("blue", "blau")
	c := m.concordance()
	m.expectWork(c, 1, "blau", "[blau]")

	for _, pattern := range []string{"*/*.zap", "*/root.bolt", "*.json"} {
		for _, damage := range []func(string) error{os.Remove, func(name string) error { return os.Truncate(name, 9) }} {
			names, err := filepath.Glob(filepath.Join(m.store.CacheDir(), pattern))
			m.must(err)
			m.must(damage(names[0]))
			m.expectWork(c, 3, "red", "[red]")
		}
	}
}

func TestCacheOfAnotherStoreIsRebuilt(t *testing.T) {
	first, second := newTestMemory(t, t.TempDir(), "en", "de"), newTestMemory(t, t.TempDir(), "en", "de")
	first.addPairs("red", "rot")
	second.addPairs("green", "grün")
	first.expectWork(first.concordance(), 1, "red", "[red]")
	second.must(os.CopyFS(second.store.CacheDir(), os.DirFS(first.store.CacheDir())))
	second.expectWork(second.concordance(), 1, "green", "[green]")
}

func TestCancelledCatchUpKeepsItsWork(t *testing.T) {
	m := newTestMemory(t, t.TempDir(), "en", "de")
	m.addPairs(strings.Repeat(" ", batchBytes)+"red", "rot", "green", "grün")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := m.concordance().Search(ctx, m.memory, "rot", SearchOptions{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	m.expectWork(m.concordance(), 1, "rot", "[rot]")
}

// Each searcher opens the store for itself, and so shares only files, as a process does.
func TestSearchersBesideAWriter(t *testing.T) {
	dir := t.TempDir()
	m := newTestMemory(t, dir, "en", "de")
	m.addPairs("red", "rot")
	var group sync.WaitGroup
	for range 4 {
		own, err := store.Open(dir, store.Options{})
		m.must(err)
		t.Cleanup(func() { m.must(own.Close()) })
		group.Go(func() {
			for range 8 {
				m.expectMarked(NewConcordance(own), "red", SearchOptions{}, "[red]")
			}
		})
	}
	for _, source := range randomSources(8) {
		m.addPairs(source, "-")
	}
	group.Wait()
}

func BenchmarkConcordance(b *testing.B) {
	m := newTestMemory(b, b.TempDir(), "en", "de")
	targets := testenv.Lines(b, "software-de-en/train.de.gz")
	m.write(func(tx *store.Tx) {
		for i, source := range testenv.Lines(b, "software-de-en/train.en.gz") {
			m.add(tx, source, targets[i])
		}
	})
	c := m.concordance()
	search := func(b *testing.B, phrase string) {
		if hits, err := c.Search(b.Context(), m.memory, phrase, SearchOptions{Limit: 20}); err != nil || len(hits) == 0 {
			b.Fatal(len(hits), err)
		}
	}
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			m.must(os.RemoveAll(m.store.CacheDir()))
			search(b, "file")
		}
	})
	for _, phrase := range []string{"the", "open the file"} {
		b.Run(phrase, func(b *testing.B) {
			search(b, phrase)
			b.ReportAllocs()
			for b.Loop() {
				search(b, phrase)
			}
		})
	}
}

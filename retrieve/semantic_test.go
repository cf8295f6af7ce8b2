package retrieve

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/store"
)

func (f *fixture) addThesaurus(name string, concepts ...format.Concept) {
	builder := thesaurus.NewBuilder(f.memory.From)
	for _, concept := range concepts {
		builder.Add(concept)
	}
	data, _ := builder.Finish()
	f.must(f.store.Update(f.Context(), func(tx *store.Tx) error {
		return tx.PutBlob(f.memory.ID, thesaurus.BlobName(f.memory.From, name), data)
	}))
}

// prepared returns a retriever, and the steps of work that the cache did not spare it.
func (f *fixture) prepared(cache *Cache) (r *Retriever, steps []string) {
	r = f.open()
	f.must(r.Prepare(f.Context(), cache, func(step string, _, _ int64) { steps = append(steps, step) }))
	return r, steps
}

// naiveSemantic is the paper's equation, from the two texts and the thesaurus alone.
func naiveSemantic(t *thesaurus.Thesaurus, a, b text.Sentence) float64 {
	formsA, formsB := inverted.AppendForms(nil, a), inverted.AppendForms(nil, b)
	row := make([]int, len(b.Tokens)+1)
	for j := range row {
		row[j] = j * wordCost
	}
	for i := range a.Tokens {
		diagonal := row[0]
		row[0] += wordCost
		for j := range b.Tokens {
			cost := min(row[j], row[j+1]) + wordCost
			if keyA, keyB := inverted.Key(a.Tokens[i]), inverted.Key(b.Tokens[j]); keyA == keyB {
				cost = min(cost, diagonal+2*formCost(formsA[i], formsB[j]))
			} else if level := t.Distance(keyA, keyB); level < thesaurus.Unrelated {
				cost = min(cost, diagonal+levelCost(level))
			}
			diagonal, row[j+1] = row[j+1], cost
		}
	}
	whole := wordCost * (len(a.Tokens) + len(b.Tokens))
	return float64(whole-row[len(b.Tokens)]) / float64(whole)
}

func naiveSemanticNearest(t *thesaurus.Thesaurus, live map[uint32]text.Sentence, query text.Sentence, options Options) (all []Neighbor) {
	for id, source := range live {
		if s := naiveSemantic(t, source, query); s >= float64(options.MinScore)/100 && !options.Exclude.Contains(id) {
			all = append(all, Neighbor{id, s})
		}
	}
	slices.SortFunc(all, func(a, b Neighbor) int {
		return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), cmp.Compare(b.ID, a.ID))
	})
	return all[:min(len(all), options.Top)]
}

// concepts returns a random thesaurus with both kinds of link.
func (b *babbler) concepts() (concepts []format.Concept) {
	for id := range 150 {
		concepts = append(concepts, format.Concept{
			ID: string(rune('A' + id)), Broader: []string{string(rune('A' + b.IntN(400)))},
			Words: []string{b.word(), b.word(), b.word()}, Near: []string{b.word()},
		})
	}
	return concepts
}

func TestGraphEqualsScanAsTheMemoryChanges(t *testing.T) {
	f, b := newFixture(t, "und"), &babbler{Rand: rand.New(rand.NewPCG(3, 4))}
	cache, live := NewCache(f.store), map[uint32]text.Sentence{}
	for round, size := range []int{2, 300, 1, 1, 30, 200, 1, 3, 100, 1} {
		sources := make([]string, size)
		for i := range sources {
			sources[i] = b.text()
			live[uint32(f.added+i+1)] = f.tokenizer.Split(sources[i])
		}
		f.add(sources...)
		f.must(f.store.Update(t.Context(), func(tx *store.Tx) error {
			for range 5 * round {
				if id := uint32(1 + b.IntN(f.added)); live[id].Raw != "" {
					f.must(tx.Remove(id))
					delete(live, id)
				}
			}
			return nil
		}))
		if round%4 == 3 {
			f.addThesaurus(string(rune('a'+round)), b.concepts()...)
		}
		r, _ := f.prepared(cache)
		for i := range 60 {
			query := f.tokenizer.Split(b.text())
			options := Options{Top: 1 + b.IntN(20), MinScore: 5 * b.IntN(21), Semantic: i%3 > 0, Scan: true, Exclude: roaring.New()}
			options.Exclude.AddRange(uint64(b.IntN(f.added)), uint64(b.IntN(f.added)))
			want, err := r.Nearest(query, options)
			f.must(err)
			if i%15 == 1 { // the twin is slow
				if naive := naiveSemanticNearest(r.semantics.Load().thesaurus, live, query, options); !slices.Equal(want, naive) {
					t.Fatalf("round %d, %q, %+v:\nscan  %v\nnaive %v", round, query.Raw, options, want, naive)
				}
			}
			options.Scan, options.Graph = false, true
			if got, err := r.Nearest(query, options); err != nil || !slices.Equal(got, want) {
				t.Fatalf("round %d, %q, %+v:\ngraph %v, %v\nscan  %v", round, query.Raw, options, got, err, want)
			}
		}
	}
}

func TestGraphEqualsScanOnRealText(t *testing.T) {
	const everyNth = 50 // a scan takes some tens of milliseconds
	f := newFixture(t, "de")
	f.add(testenv.Lines(t, "tatoeba-de-en/train.de.gz")[:40_000]...)
	r, found := f.open(), 0
	for queries := range slices.Chunk(testenv.Lines(t, "tatoeba-de-en/dev.de.gz"), everyNth) {
		for _, options := range []Options{{Top: 5, MinScore: 70, Semantic: true}, {Top: 20, MinScore: 40, Semantic: true}, {Top: 5, MinScore: 50, Graph: true}} {
			got := f.lookup(r, queries[0], options)
			options.Scan = true
			if want := f.lookup(r, queries[0], options); !reflect.DeepEqual(got, want) {
				t.Fatalf("%q: got %v, and the scan gives %v", queries[0], got, want)
			}
			found += len(got)
		}
	}
	if found == 0 {
		t.Error("no query found anything")
	}
}

func TestSemanticScoresAndEdits(t *testing.T) {
	f := newFixture(t, "en")
	f.add("my car is red")
	f.addThesaurus("small",
		format.Concept{ID: "vehicle", Words: []string{"vehicle"}},
		format.Concept{ID: "car", Words: []string{"car", "automobile"}, Broader: []string{"vehicle"}},
		format.Concept{ID: "truck", Words: []string{"truck"}, Broader: []string{"vehicle"}},
		format.Concept{ID: "tanker", Words: []string{"tanker"}, Broader: []string{"truck"}})
	r := f.open()
	for _, c := range []struct {
		query string
		score int
		op    Op
	}{
		{"my car is red", 100, ""},
		{"my Car is red", 97, Case},
		{"my automobile is red", 96, Related},
		{"my trucks is red", 93, Related},
		{"my tanker is red", 87, Related},
		{"my old car is red", 88, Insert},
		{"my nose is red", 75, Substitute},
	} {
		matches := f.lookup(r, c.query, Options{Top: 1, Semantic: true})
		var op Op
		for _, edit := range matches[0].Edits {
			op += edit.Op
		}
		if matches[0].Score != c.score || op != c.op {
			t.Errorf("%q scores %d with %q, want %d with %q", c.query, matches[0].Score, op, c.score, c.op)
		}
	}
}

func TestNeitherCacheNorSegmentsChangeAResult(t *testing.T) {
	b := &babbler{Rand: rand.New(rand.NewPCG(5, 6))}
	sources := make([]string, 1140)
	for i := range sources {
		sources[i] = b.text()
	}
	sources, queries := sources[:1120], sources[1120:]
	answers := func(f *fixture, cache *Cache, work int) (all [][]Match) {
		t.Helper()
		r, steps := f.prepared(cache)
		if len(steps) != work {
			t.Errorf("preparing took the steps %q, want %d", steps, work)
		}
		for _, query := range queries {
			all = append(all, f.lookup(r, query, Options{Top: 5, MinScore: 50, Semantic: true}))
		}
		return all
	}
	whole := newFixture(t, "en")
	whole.add(sources...)
	want := answers(whole, new(Cache), 2)

	f := newFixture(t, "en")
	cache := NewCache(f.store)
	check := func(when string, cache *Cache, work int) {
		t.Helper()
		if !reflect.DeepEqual(answers(f, cache, work), want) {
			t.Errorf("the matches differ %s", when)
		}
	}
	f.add(sources[:1100]...)
	answers(f, cache, 2)
	f.add(sources[1100:]...)
	check("after an addition", cache, 1)
	check("from memory", cache, 0)
	check("from files", NewCache(f.store), 1) // the small segment has none

	files := func() []string {
		paths, err := filepath.Glob(filepath.Join(f.store.CacheDir(), "semantic-*", "*"))
		if err != nil || len(paths) != 2 {
			t.Fatalf("the cache has %v, %v; want the classes and one graph", paths, err)
		}
		return paths
	}
	for _, path := range files() {
		data, err := os.ReadFile(path)
		f.must(err)
		data[len(data)/2]++
		f.must(os.WriteFile(path, data, 0o600))
	}
	check("after damage", NewCache(f.store), 3)
	f.must(os.Rename(files()[0], files()[1]))
	check("with a file under another's name", NewCache(f.store), 3)

	f.addThesaurus("new", b.concepts()...)
	answers(f, cache, 2)
	files() // the stale graph is gone
}

func TestPrepareCanBeCancelledAndRepeated(t *testing.T) {
	f := newFixture(t, "en")
	f.add("one two", "one two three", "one")
	r, cache := f.open(), NewCache(f.store)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := r.Prepare(ctx, cache, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
	f.must(r.Prepare(t.Context(), cache, nil))
	if matches := f.lookup(r, "one two", Options{Top: 5, MinScore: 70, Semantic: true}); len(matches) != 2 {
		t.Errorf("got %v, want two matches", matches)
	}
}

package retrieve

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// naiveSimilarity fills the whole table, from the two texts alone.
func naiveSimilarity(a, b text.Sentence) float64 {
	formsA, formsB := inverted.AppendForms(nil, a), inverted.AppendForms(nil, b)
	row := make([]int, len(b.Tokens)+1)
	for j := range row {
		row[j] = j * wordCost
	}
	for i := range a.Tokens {
		diagonal := row[0]
		row[0] += wordCost
		for j := range b.Tokens {
			pair := wordCost
			if inverted.Key(a.Tokens[i]) == inverted.Key(b.Tokens[j]) {
				pair = formCost(formsA[i], formsB[j])
			}
			diagonal, row[j+1] = row[j+1], min(diagonal+pair, row[j]+wordCost, row[j+1]+wordCost)
		}
	}
	whole := wordCost * max(len(a.Tokens), len(b.Tokens))
	return float64(whole-row[len(b.Tokens)]) / float64(whole)
}

func naiveNearest(live map[uint32]text.Sentence, query text.Sentence, options Options) []Neighbor {
	var all []Neighbor
	for id, source := range live {
		if s := naiveSimilarity(source, query); s >= float64(options.MinScore)/100 && !options.Exclude.Contains(id) {
			all = append(all, Neighbor{id, s})
		}
	}
	slices.SortFunc(all, func(a, b Neighbor) int {
		return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), cmp.Compare(b.ID, a.ID))
	})
	return all[:min(len(all), options.Top)]
}

// A babbler makes texts that resemble its earlier ones, from more words than a
// signature has bits.
type babbler struct {
	*rand.Rand
	earlier [][]string
}

func (b *babbler) word() string {
	n := b.IntN(1 << b.IntN(11))
	word := fmt.Sprintf("w%c%c", 'a'+n%26, 'a'+n/26%26)
	variants := []string{strings.ToUpper(word), "_" + word, " " + word, word + ",", fmt.Sprint(n), "%s", "%d"}
	if i := b.IntN(4 * len(variants)); i < len(variants) {
		return variants[i]
	}
	return word
}

func (b *babbler) text() string {
	var words []string
	changes := 1 + b.IntN(2<<b.IntN(7))
	if len(b.earlier) > 0 && b.IntN(3) > 0 {
		words, changes = slices.Clone(b.earlier[b.IntN(len(b.earlier))]), b.IntN(4)
	}
	for range changes {
		at := b.IntN(len(words) + 1)
		words = slices.Replace(words, at, min(len(words), at+b.IntN(3)/2), b.word())
	}
	b.earlier = append(b.earlier, words)
	return strings.Join(words, " ")
}

func TestFilterAndScanEqualNaiveSearch(t *testing.T) {
	f, b := newFixture(t, "en"), &babbler{Rand: rand.New(rand.NewPCG(1, 2))}
	live := map[uint32]text.Sentence{}
	for round, size := range []int{400, 1, 1, 30, 1, 200, 3, 1, 300, 1, 2, 1} {
		sources := make([]string, size)
		for i := range sources {
			sources[i] = b.text()
			live[uint32(f.added+i+1)] = f.tokenizer.Split(sources[i])
		}
		f.add(sources...)
		f.must(f.store.Update(t.Context(), func(tx *store.Tx) error {
			for range 40 {
				if id := uint32(1 + b.IntN(f.added)); live[id].Raw != "" {
					f.must(tx.Remove(id))
					delete(live, id)
				}
			}
			if round%5 != 4 {
				return nil
			}
			return index.Compact(t.Context(), tx, f.memory, 0)
		}))
		r := f.open()
		for range 40 {
			query := f.tokenizer.Split(b.text())
			options := Options{Top: 1 + b.IntN(20), MinScore: 5 * b.IntN(21), Exclude: roaring.New()}
			options.Exclude.AddRange(uint64(b.IntN(f.added)), uint64(b.IntN(f.added)))
			want := naiveNearest(live, query, options)
			for _, options.Scan = range []bool{false, true} {
				if got, err := r.Nearest(query, options); err != nil || !slices.Equal(got, want) {
					t.Fatalf("round %d, %q, %+v:\n got %v, %v\nwant %v", round, query.Raw, options, got, err, want)
				}
			}
		}
	}
}

func TestFilterEqualsScanOnRealText(t *testing.T) {
	const everyNth = 20 // a scan takes some milliseconds
	f := newFixture(t, "en")
	f.add(testenv.Lines(t, "software-de-en/train.en.gz")...)
	r, found := f.open(), 0
	for queries := range slices.Chunk(testenv.Lines(t, "software-de-en/dev.en.gz"), everyNth) {
		for _, options := range []Options{{Top: 5, MinScore: 70}, {Top: 20, MinScore: 40}} {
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

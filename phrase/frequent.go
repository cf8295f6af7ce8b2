package phrase

import (
	"cmp"
	"context"
	"slices"
	"unsafe"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// One fragment is extracted ahead of time for every wordsPerFrequent, at some 4 kB each.
// They occur in nearly every sentence and cost the most, so they decide how soon a
// new process, or one that has just learned an example, gives its first answer.
const wordsPerFrequent = 2500

// candidateLayout must change whenever the fields of a candidate do. Stored fragments
// of another layout are passed over, and extracted when they are needed.
const candidateLayout = 1<<16 | uint32(unsafe.Sizeof(candidate{}))

// frequent holds the commonest fragments of the corpus's first segment.
type frequent struct {
	entries    []frequentEntry // by key
	candidates []candidate
}

type frequentEntry struct {
	key uint64
	totals
	first, count, _ int32
}

// Precompute extracts the commonest fragments. The model must have one segment, and
// must not be in use.
func (m *Model) Precompute(ctx context.Context, threads int) error {
	source := &m.corpus.Segments[0].Source
	runs := source.Frequent(source.Len()/wordsPerFrequent, sampleSize/2, decoder.MaxPhrase)
	slices.SortFunc(runs, func(a, b []uint32) int { return cmp.Compare(numeric.HashWords(a), numeric.HashWords(b)) })
	fragments := make([]fragment, len(runs))
	extractors := make([]extractor, parallel.Threads(threads))
	err := parallel.For(ctx, threads, len(runs), func(worker, i int) error {
		r := source.Find(runs[i])
		found := occurrences{total: r.Len()}
		found.ranges = append(found.ranges, r)
		extractors[worker].model = m
		fragments[i] = extractors[worker].fragment(runs[i], found, new([]candidate))
		return nil
	})
	for i, f := range fragments {
		entry := frequentEntry{key: numeric.HashWords(runs[i]), totals: f.totals, first: int32(len(m.frequent.candidates)), count: int32(len(f.candidates))}
		m.frequent.entries, m.frequent.candidates = append(m.frequent.entries, entry), append(m.frequent.candidates, f.candidates...)
	}
	return err
}

// precomputed returns a fragment from Precompute, unless examples that have it have
// been added, removed or penalised since.
func (m *Model) precomputed(words []uint32) (fragment, bool) {
	i, ok := slices.BinarySearchFunc(m.frequent.entries, numeric.HashWords(words), func(e frequentEntry, key uint64) int { return cmp.Compare(e.key, key) })
	if !ok || m.corpus.Changed(words) {
		return fragment{}, false
	}
	entry := &m.frequent.entries[i]
	return fragment{m.frequent.candidates[entry.first:][:entry.count], entry.totals}, true
}

// EncodeFrequent writes what Precompute found.
func (m *Model) EncodeFrequent(w *flat.Writer) {
	flat.PutValue(w, candidateLayout)
	flat.Put(w, m.frequent.entries)
	flat.Put(w, m.frequent.candidates)
}

// DecodeFrequent reads what EncodeFrequent wrote, without copying it.
func (m *Model) DecodeFrequent(r *flat.Reader) {
	if flat.GetValue[uint32](r) == candidateLayout {
		m.frequent = frequent{flat.Get[frequentEntry](r), flat.Get[candidate](r)}
	}
}

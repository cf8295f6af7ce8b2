package align

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
)

// A Spreader has [Expect] called elsewhere, with the parameters and each of n shards, and
// hands what it returns to add. Counts are integers, so their order does not matter.
type Spreader func(ctx context.Context, parameters []byte, n int, shard func(i int) []byte, add func(counts []byte) error) error

const (
	// A shard has at least shardCells meetings of two words, and as many as the table has entries,
	// since each shard's counts are gathered in a table of its own. But even a small corpus is cut
	// into fewestShards.
	shardCells   = 4 << 20
	fewestShards = 8
)

// A pass says how the expectation step is done.
type pass struct{ Kind, SampleEvery uint64 }

// expectElsewhere leaves the counts of a pass where the first worker would.
func (t *trainer) expectElsewhere(ctx context.Context, p pass) error {
	lengths, rows := make([]uint32, len(t.table.rows)), make([][][2]float32, len(t.table.rows))
	for word, r := range t.table.rows {
		lengths[word], rows[word] = uint32(len(r.emission)), r.emission
	}
	emissions := slices.Concat(rows...)
	var w flat.Writer
	flat.PutValue(&w, p)
	flat.Put(&w, lengths)
	flat.Put(&w, emissions)
	for _, l := range t.languages {
		flat.Put(&w, l.weights)
		flat.Put(&w, l.jumps)
	}
	starts := t.table.starts
	size := min(max(shardCells, len(emissions)), len(t.table.cells)/fewestShards+1)
	cuts := []int{0}
	for i := range t.pairs {
		if starts[i+1]-starts[cuts[len(cuts)-1]] >= size || i+1 == len(t.pairs) {
			cuts = append(cuts, i+1)
		}
	}
	return t.spread(ctx, w.Bytes(), len(cuts)-1, func(i int) []byte { return t.table.encodeShard(cuts[i], cuts[i+1]) }, t.workers[0].addCounts)
}

// encodeShard returns some pairs with their cells. One that cannot be aligned is sent empty.
func (t *table) encodeShard(first, end int) []byte {
	var lengths [][2]uint16
	var words []uint32
	for _, p := range t.pairs[first:end] {
		if !p.usable() {
			p = Pair{}
		}
		lengths = append(lengths, [2]uint16{uint16(len(p.Source)), uint16(len(p.Target))})
		words = append(append(words, p.Source...), p.Target...)
	}
	var w flat.Writer
	flat.PutValue(&w, uint64(first))
	flat.Put(&w, lengths)
	flat.Put(&w, words)
	flat.Put(&w, t.cells[t.starts[first]:t.starts[end]])
	return w.Bytes()
}

// Expect does the expectation step on one shard, on one thread, and returns its counts.
func Expect(ctx context.Context, parameters, shard []byte) ([]byte, error) {
	t := new(table)
	p, err := t.decodeParameters(parameters)
	if err != nil {
		return nil, err
	}
	first, err := t.decodeShard(shard)
	if err != nil {
		return nil, err
	}
	w := newWorker(t)
	for i := range t.pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if t.pairs[i].usable() {
			w.infer(i, Kind(p.Kind), (first+uint64(i))%p.SampleEvery == 0)
			w.count(i, Kind(p.Kind))
		}
	}
	return w.encodeCounts(), nil
}

func (t *table) decodeParameters(data []byte) (pass, error) {
	r := flat.NewReader(data)
	p, lengths, emissions := flat.GetValue[pass](r), flat.Get[uint32](r), flat.Get[[2]float32](r)
	counts := make([]uint64, len(emissions))
	t.rows = make([]row, len(lengths))
	for word, n := range lengths {
		if r.Require(int(n) <= len(emissions)) {
			t.rows[word], emissions, counts = row{emission: emissions[:n], counts: counts[:n]}, emissions[n:], counts[n:]
		}
	}
	for side := range t.languages {
		t.languages[side] = &language{weights: flat.Get[wordWeights](r), jumps: flat.Get[jumpTable](r)}
		r.Require(len(t.languages[side].jumps) == jumpClasses)
	}
	r.Require(p.SampleEvery > 0 && len(t.rows) == len(t.languages[sourceSide].weights))
	return p, r.Err()
}

// decodeShard returns the place of the shard's first pair in the corpus.
func (t *table) decodeShard(data []byte) (first uint64, err error) {
	r := flat.NewReader(data)
	first, lengths, words := flat.GetValue[uint64](r), flat.Get[[2]uint16](r), flat.Get[uint32](r)
	t.cells, t.starts = flat.Get[uint16](r), []int{0}
	for i, length := range lengths {
		m, n := int(length[sourceSide]), int(length[targetSide])
		if !r.Require(m+n <= len(words)) {
			break
		}
		t.pairs, words = append(t.pairs, Pair{words[:m], words[m : m+n]}), words[m+n:]
		t.starts = append(t.starts, t.starts[i]+m*n)
	}
	if !r.Require(t.starts[len(t.pairs)] == len(t.cells)) {
		return 0, r.Err()
	}
	if err := checkWords(t.pairs, [2]int{len(t.rows), len(t.languages[targetSide].weights)}); err != nil {
		return 0, err
	}
	r.Require(t.cellsFitRows())
	return first, r.Err()
}

// cellsFitRows reports whether every cell names an entry of its row. A shard and its
// parameters travel apart, so they may not belong together.
func (t *table) cellsFitRows() bool {
	for pair, p := range t.pairs {
		if !p.usable() {
			continue
		}
		cells, n := t.cells[t.starts[pair]:], len(p.Target)
		for i, word := range p.Source {
			if int(slices.Max(cells[i*n:][:n])) >= len(t.rows[word].emission) {
				return false
			}
		}
	}
	return true
}

// A placedCount is a count that is not zero, of an entry in a row or of a word on a side.
type placedCount struct {
	List, Place uint32
	Count       uint64
}

func appendCounts(placed []placedCount, list int, counts []uint64) []placedCount {
	for place, count := range counts {
		if count != 0 {
			placed = append(placed, placedCount{uint32(list), uint32(place), count})
		}
	}
	return placed
}

func (w *worker) encodeCounts() []byte {
	var entries, linked []placedCount
	for word := range w.table.rows {
		entries = appendCounts(entries, word, w.table.rows[word].counts)
	}
	for side, counts := range w.linked {
		linked = appendCounts(linked, side, counts)
	}
	var out flat.Writer
	flat.Put(&out, entries)
	flat.Put(&out, linked)
	flat.PutValue(&out, w.jumps)
	return out.Bytes()
}

func (w *worker) addCounts(data []byte) error {
	r, rows := flat.NewReader(data), w.table.rows
	for _, t := range flat.Get[placedCount](r) {
		if r.Require(int(t.List) < len(rows) && int(t.Place) < len(rows[t.List].counts)) {
			rows[t.List].counts[t.Place] += t.Count
		}
	}
	for _, t := range flat.Get[placedCount](r) {
		if r.Require(int(t.List) < len(w.linked) && int(t.Place) < len(w.linked[t.List])) {
			w.linked[t.List][t.Place] += t.Count
		}
	}
	jumps := flat.GetValue[[2]jumpCounts](r)
	for side := range jumps {
		w.jumps[side].drain(&jumps[side])
	}
	return r.Err()
}

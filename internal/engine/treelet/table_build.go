package treelet

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

const (
	// mostTargets is how many translations of a source are kept.
	mostTargets = 20
	// tightShare is what a pair counts for once its words with no link are taken off. Without
	// such pairs, a rare word would be bound to the particle that it was seen with.
	tightShare = 0.3
	// A word may be dropped only if it is left untranslated in dropFrom examples, and in
	// dropShare of them. Otherwise a few alignment errors would let a "not" be lost. Words
	// that translate nothing must be seen as often.
	dropFrom  = 4
	dropShare = 0.2
	// passWords is how many words' worth of sightings are held at once, at some 400 bytes each.
	passWords = 1 << 20
	// shards is how many ranges of keys a pass is cut into, to be sorted side by side.
	shards = 64
	// sightBatch is how many examples make one task.
	sightBatch = 256
)

// A sighting is one occurrence of a source treelet.
type sighting struct {
	source, target uint64
	shape          uint32
	example        uint32
	match          match
	usable, tight  bool
}

// A shard is the part of a table for one range of keys.
type shard struct {
	table
	targets []uint64 // by entry
}

// buildTable counts the pairs with up to size source words.
func buildTable(ctx context.Context, examples []example, corpus *bitext.Corpus, size, threads int) (table, error) {
	words := 0
	for i := range examples {
		words += len(examples[i].nodes)
	}
	passes := words/passWords + 1
	built := make([]shard, passes*shards)
	for pass := range passes {
		found := make([][shards][]sighting, parallel.Threads(threads))
		err := parallel.Chunks(ctx, threads, len(examples), sightBatch, func(worker, start, end int) error {
			sight(examples, start, end, size, func(key uint64) *[]sighting {
				if at, _ := bits.Mul64(key, uint64(len(built))); int(at)/shards == pass {
					return &found[worker][at%shards]
				}
				return nil
			})
			return nil
		})
		if err != nil {
			return table{}, err
		}
		err = parallel.For(ctx, threads, shards, func(_, i int) error {
			sightings := found[0][i]
			for worker := 1; worker < len(found); worker++ {
				sightings = append(sightings, found[worker][i]...)
			}
			built[pass*shards+i].count(sightings, examples, corpus)
			return nil
		})
		if err != nil {
			return table{}, err
		}
	}
	return join(built, size), nil
}

// sight adds the treelets of some examples to the lists for their keys, where there are any.
func sight(examples []example, start, end, size int, list func(key uint64) *[]sighting) {
	var x extractor
	var matches []match
	for i := start; i < end; i++ {
		e := &examples[i]
		matches = matches[:0]
		for root := range e.nodes {
			matches = e.appendMatches(matches, root, size)
		}
		for k := range matches {
			m := &matches[k]
			s := sighting{source: e.key(m), example: uint32(i), match: *m}
			into := list(s.source)
			if into == nil {
				continue
			}
			if s.usable = x.extract(e, m, false); s.usable {
				s.target, s.shape = x.identify(e, m)
			}
			*into = append(*into, s)
			if s.usable && x.hasLoose() && x.extract(e, m, true) {
				s.target, s.shape = x.identify(e, m)
				s.tight = true
				*into = append(*into, s)
			}
		}
	}
}

// compareSightings is a total order, so that it does not matter which goroutine saw what.
func compareSightings(a, b sighting) int {
	switch {
	case a.source != b.source:
		return cmp.Compare(a.source, b.source)
	case a.target != b.target:
		return cmp.Compare(a.target, b.target)
	case a.shape != b.shape:
		return cmp.Compare(a.shape, b.shape)
	case a.example != b.example:
		return cmp.Compare(b.example, a.example) // the newest is the evidence
	}
	return cmp.Or(slices.Compare(a.match.nodes(), b.match.nodes()), cmp.Compare(numeric.OneIf(a.tight), numeric.OneIf(b.tight)), cmp.Compare(numeric.OneIf(a.usable), numeric.OneIf(b.usable)))
}

// cut returns the sightings at the start that are like the first, and the rest.
func cut(sightings []sighting, alike func(a, b *sighting) bool) (run, rest []sighting) {
	n := 1
	for n < len(sightings) && alike(&sightings[0], &sightings[n]) {
		n++
	}
	return sightings[:n], sightings[n:]
}

// A tally is one translation of a source.
type tally struct {
	count     float32
	commonest []sighting // those with its commonest shape
}

func (s *shard) count(sightings []sighting, examples []example, corpus *bitext.Corpus) {
	slices.SortFunc(sightings, compareSightings)
	var x extractor
	var tallies []tally
	for len(sightings) > 0 {
		var run []sighting
		run, sightings = cut(sightings, func(a, b *sighting) bool { return a.source == b.source })
		if byChance(run) {
			continue
		}
		var occurrences, usable float32
		for i := range run {
			if weight := examples[run[i].example].pair.Weight; !run[i].tight {
				occurrences, usable = occurrences+weight, usable+float32(weight*float32(numeric.OneIf(run[i].usable)))
			}
		}
		src := source{run[0].source, uint32(len(s.entries)), saturate(occurrences), saturate(usable)}
		tallies = appendTallies(tallies[:0], run, examples)
		for _, t := range tallies[:min(len(tallies), mostTargets)] {
			first := &t.commonest[0]
			e := &examples[first.example]
			x.extract(e, &first.match, first.tight)
			drops := x.empty()
			if (drops || first.match.inserts()) && t.count < dropFrom || drops && t.count < dropShare*usable {
				continue
			}
			s.add(&x.target, e, t, usable, corpus)
			if other := t.commonest[len(t.commonest)-1].example; other != first.example {
				s.entries[len(s.entries)-1].examples[1] = examples[other].pair.Example
			}
		}
		if len(s.entries) > int(src.first) {
			s.sources = append(s.sources, src)
		}
	}
}

// byChance reports whether all the sightings of a source are one occurrence, which may be there
// both loose and tight, and that has a wildcard or gaps. Most treelets are such, and seldom recur.
func byChance(sightings []sighting) bool {
	first, last := &sightings[0], &sightings[len(sightings)-1]
	once := len(sightings) <= 2 && last.match == first.match && last.example == first.example
	return once && (first.match.wildcard || first.match.size > 2 && first.match.gaps() > 0)
}

func saturate(count float32) uint16 { return uint16(max(1, min(count+0.5, math.MaxUint16))) }

// appendTallies appends the translations in the sightings of one source, the commonest first.
func appendTallies(tallies []tally, sightings []sighting, examples []example) []tally {
	sightings = slices.DeleteFunc(sightings, func(s sighting) bool { return !s.usable })
	for len(sightings) > 0 {
		var t tally
		var run, shape []sighting
		run, sightings = cut(sightings, func(a, b *sighting) bool { return a.target == b.target })
		for _, s := range run {
			weight := examples[s.example].pair.Weight
			if s.tight {
				weight = float32(weight * tightShare)
			}
			t.count += weight
		}
		for len(run) > 0 {
			if shape, run = cut(run, func(a, b *sighting) bool { return a.shape == b.shape }); len(shape) > len(t.commonest) {
				t.commonest = shape
			}
		}
		if t.count > 0 {
			tallies = append(tallies, t)
		}
	}
	slices.SortStableFunc(tallies, func(a, b tally) int { return cmp.Compare(b.count, a.count) })
	return tallies
}

func (s *shard) add(target *target, e *example, t tally, usable float32, corpus *bitext.Corpus) {
	m := &t.commonest[0].match
	words := make([]uint32, 0, MaxSize)
	for _, i := range m.nodes() {
		if m.translates(i) {
			words = append(words, e.nodes[i].word)
		}
	}
	added := entry{first: uint32(len(s.words)), count: t.count, probability: min(1, t.count/usable), examples: [2]uint32{e.pair.Example}}
	added.forward, added.backward = model1(corpus, words, target.words)
	copy(added.anchors[:], target.anchors)
	s.entries, s.words, s.targets = append(s.entries, added), append(s.words, target.words...), append(s.targets, t.commonest[0].target)
}

// join puts shards end to end, and counts each target over all its sources.
func join(built []shard, size int) table {
	targets := map[uint64]float32{}
	for _, s := range built {
		for i, key := range s.targets {
			targets[key] += s.entries[i].count
		}
	}
	t := table{size: int32(size)}
	for _, s := range built {
		for _, src := range s.sources {
			src.first += uint32(len(t.entries))
			t.sources = append(t.sources, src)
		}
		for i, e := range s.entries {
			e.first, e.targetCount = e.first+uint32(len(t.words)), targets[s.targets[i]]
			t.entries = append(t.entries, e)
		}
		t.words = append(t.words, s.words...)
	}
	t.sources, t.entries = append(t.sources, source{first: uint32(len(t.entries))}), append(t.entries, entry{first: uint32(len(t.words))})
	return t
}

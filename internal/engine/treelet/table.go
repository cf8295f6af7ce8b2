package treelet

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A table holds the treelet pairs. Sources and entries each end with one that only marks
// the end of the last.
type table struct {
	size    int32    // the most nodes in a source
	sources []source // by key
	entries []entry  // by source, the commonest first
	words   []targetWord
}

type source struct {
	key         uint64
	first       uint32 // entry
	occurrences uint16 // saturated, as is the next
	usable      uint16 // those that gave a translation
}

type entry struct {
	first       uint32 // word
	count       float32
	probability float32 // of the target, given the source
	targetCount float32
	// The log probabilities under Model 1 of the target given the source, and the reverse.
	forward, backward float32
	examples          [2]uint32
	anchors           [MaxSize]int16
}

func (t *table) sound() bool {
	return t.size >= 1 && t.size <= MaxSize && len(t.sources) > 0 &&
		int(t.sources[len(t.sources)-1].first) == len(t.entries)-1 && int(t.entries[len(t.entries)-1].first) == len(t.words)
}

// find returns a source and the range of its entries, which is empty if it is unknown.
func (t *table) find(key uint64) (s source, first, end int) {
	i, found := slices.BinarySearchFunc(t.sources[:len(t.sources)-1], key, func(s source, key uint64) int { return cmp.Compare(s.key, key) })
	if !found {
		return source{}, 0, 0
	}
	return t.sources[i], int(t.sources[i].first), int(t.sources[i+1].first)
}

// target returns that of an entry whose source has size nodes.
func (t *table) target(i, size int) target {
	return target{t.words[t.entries[i].first:t.entries[i+1].first], t.entries[i].anchors[:size]}
}

// model1 scores a pair word by word, with a sum over all the words on the other side and
// the empty one (Vogel et al. 2003).
func model1(corpus *bitext.Corpus, source []uint32, words []targetWord) (forward, backward float32) {
	// A word is never quite impossible, and one sighting is no certainty.
	const floor, discount = 1e-5, 0.5
	total := func(source, target uint32) float64 { return float64(corpus.Links(source, target)) + discount }
	var totals, sums [MaxSize]float64
	looseSources, looseTargets := total(bitext.AnyWord, bitext.NoWord), total(bitext.NoWord, bitext.AnyWord)
	for i, word := range source {
		totals[i], sums[i] = total(word, bitext.AnyWord), floor+float64(corpus.Links(word, bitext.NoWord))/looseSources
	}
	product := 1.0
	for _, w := range words {
		if w.word == blank {
			continue
		}
		sum, targetTotal := floor+float64(corpus.Links(bitext.NoWord, w.word))/looseTargets, total(bitext.AnyWord, w.word)
		for i, word := range source {
			links := float64(corpus.Links(word, w.word))
			sum, sums[i] = sum+links/totals[i], sums[i]+links/targetTotal
		}
		product *= sum
	}
	forward, product = float32(numeric.Log(product)), 1
	for _, sum := range sums[:len(source)] {
		product *= sum
	}
	return forward, float32(numeric.Log(product))
}

package greedy

import (
	"cmp"
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
)

// sampled is how many occurrences of a word are looked at in each segment.
const sampled = 300

// translations returns up to n target words for a source word, the likeliest first. Its links
// in the examples come before the channel's list if those have changed since training.
func (m *Model) translations(source uint32, n int) (words []uint32) {
	if m.Corpus.Changed([]uint32{source}) {
		words = m.linked(source)
		words = words[:min(len(words), (n+1)/2)]
	}
	for _, s := range m.Channel.Sources(source) {
		if len(words) < n && !slices.Contains(words, s.English) && m.writable(s.English) {
			words = append(words, s.English)
		}
	}
	return words
}

// linked returns the target words that a source word is linked to, the most often first.
func (m *Model) linked(source uint32) []uint32 {
	counts := map[uint32]int{}
	for pair, at := range m.Corpus.Sample(false, []uint32{source}, sampled) {
		span := pair.Source.Spans[at]
		for i := int(span.First); span.Aligned() && i <= int(span.Last); i++ {
			if pair.Linked(at, i) && pair.Target.Forms[i]&bitext.Literal == 0 {
				counts[pair.Target.Words[i]]++
			}
		}
	}
	return slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
}

// escorted returns the n commonest runs of two or more target words that a source word is linked
// to, with or without the word before them.
func (m *Model) escorted(source uint32, n int) (runs [][]uint32) {
	const longest = 4
	type run struct {
		words  [longest]uint32
		length int
	}
	counts := map[run]int{}
	for pair, at := range m.Corpus.Sample(false, []uint32{source}, sampled) {
		span := pair.Source.Spans[at]
		end := int(span.Last) + 1
		for start := max(0, int(span.First)-1); span.Aligned() && start <= int(span.First); start++ {
			literal := slices.ContainsFunc(pair.Target.Forms[start:end], func(f bitext.Form) bool { return f&bitext.Literal != 0 })
			if r := (run{length: end - start}); r.length > 1 && r.length <= longest && !literal {
				copy(r.words[:], pair.Target.Words[start:end])
				counts[r]++
			}
		}
	}
	ranked := slices.SortedFunc(maps.Keys(counts), func(a, b run) int { return cmp.Or(counts[b]-counts[a], slices.Compare(a.words[:], b.words[:])) })
	for _, r := range ranked[:min(n, len(ranked))] {
		runs = append(runs, r.words[:r.length])
	}
	return runs
}

// writable reports whether some example still has a target word, and it is no number or placeholder.
func (m *Model) writable(target uint32) bool {
	for pair, at := range m.Corpus.Sample(true, []uint32{target}, sampled) {
		return pair.Target.Forms[at]&bitext.Literal == 0
	}
	return false
}

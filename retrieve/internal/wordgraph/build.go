package wordgraph

import (
	"cmp"
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A sentence is an entry on its way into the graph.
type sentence struct {
	counts
	entry  uint32
	labels []uint32
}

// Build returns the graph of the entries below n, leaving out those with no words.
// keys returns the words of an entry, and word describes one of them.
func Build(ctx context.Context, n int, keys func(entry uint32) []uint32, word func(key uint32) Word) (*Graph, error) {
	sentences := labelled(n, keys, word)
	slices.SortFunc(sentences, func(a, b sentence) int {
		if a.counts != b.counts {
			return cmp.Or(cmp.Compare(a.content, b.content), cmp.Compare(a.functions, b.functions))
		}
		return cmp.Or(slices.Compare(a.labels, b.labels), cmp.Compare(a.entry, b.entry))
	})
	b := builder{Graph: &Graph{}, word: word}
	b.nodes.Reset(n)
	for len(sentences) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		size := 1
		for size < len(sentences) && sentences[size].counts == sentences[0].counts {
			size++
		}
		b.addClass(sentences[:size])
		sentences = sentences[size:]
	}
	b.starts = append(b.starts, uint32(len(b.entries)))
	return b.Graph, nil
}

func labelled(n int, keys func(entry uint32) []uint32, word func(key uint32) Word) []sentence {
	sentences := make([]sentence, 0, n)
	for entry := range uint32(n) {
		s := sentence{entry: entry, labels: slices.Clone(keys(entry))}
		for i, key := range s.labels {
			if s.labels[i] = word(key).label(); s.labels[i] < contentLabel {
				s.functions++
			} else {
				s.content++
			}
		}
		if len(s.labels) > 0 {
			sentences = append(sentences, s)
		}
	}
	return sentences
}

// A builder keeps the nodes along the last sentence open. As sentences come in
// order, a node that the next one leaves will get no more edges, and can be merged
// with an equal one.
type builder struct {
	*Graph
	word    func(key uint32) Word
	nodes   numeric.Index // the first edge of each closed node, by a hash of its edges
	open    []openNode
	pending []edge // the edges of the open nodes
}

type openNode struct {
	first    int    // in pending
	sentence uint32 // the number of the first that passes through
}

func (b *builder) addClass(sentences []sentence) {
	b.pending = append(b.pending[:0], edge{skipped: uint32(len(b.starts))})
	var last []uint32
	for _, s := range sentences {
		shared := 0
		for shared < len(last) && last[shared] == s.labels[shared] {
			shared++
		}
		if shared < len(s.labels) {
			b.closeTo(shared + 1)
			b.addPath(s.labels, shared)
		}
		b.entries, last = append(b.entries, s.entry), s.labels
	}
	b.closeTo(0)
	b.classes = append(b.classes, class{start: b.pending[0], counts: sentences[0].counts})
}

// addPath adds a new sentence, of which the first words are there already.
func (b *builder) addPath(labels []uint32, shared int) {
	number := uint32(len(b.starts))
	b.starts = append(b.starts, uint32(len(b.entries)))
	for depth := shared; depth < len(labels); depth++ {
		if depth == len(b.open) {
			b.open = append(b.open, openNode{len(b.pending), number})
		}
		b.pending = append(b.pending, edge{label: labels[depth], skipped: number - b.open[depth].sentence})
	}
}

// closeTo closes nodes, the deepest first, until so many are left open.
func (b *builder) closeTo(depth int) {
	for ; len(b.open) > depth; b.open = b.open[:len(b.open)-1] {
		first := b.open[len(b.open)-1].first
		edges, into := b.pending[first:], &b.pending[first-1]
		into.first, into.size = b.intern(edges), uint32(len(edges))
		for _, e := range edges {
			into.beyond = into.beyond.with(e.beyond).with(b.word(e.label &^ contentLabel).summary())
		}
		b.pending = b.pending[:first]
	}
}

// intern returns the first edge of the one node that has the given edges.
func (b *builder) intern(edges []edge) uint32 {
	var hash uint64
	for _, e := range edges {
		hash = numeric.Mix(numeric.Mix(hash, uint64(e.label)), uint64(e.first)<<32|uint64(e.size))
	}
	first, found := b.nodes.Intern(hash, int32(len(b.edges)))
	if found && slices.Equal(edges, b.edges[first:min(int(first)+len(edges), len(b.edges))]) {
		return uint32(first)
	}
	b.edges = append(b.edges, edges...)
	return uint32(len(b.edges) - len(edges))
}

// Package treelet translates a dependency tree with pairs of treelets, which are connected
// pieces of a source and a target tree (Menezes and Quirk 2005).
//
// Training projects each example's source tree onto its target through the word links,
// counts the treelet pairs, and grows a decision tree for the place of a word beside its
// head. The decoder works from the leaves up: at each word it takes a pair that matches
// there, and orders the translations of the subtrees that the pair leaves uncovered. The
// work at a word is bounded, so a sentence costs time in proportion to its length.
//
// Departures from the paper:
//   - Of several target words for one source word, the rarest is the head, not the rightmost,
//     which serves languages with prepositions and with postpositions alike.
//   - Model 1's probabilities are those of the word links, in both directions.
//   - A second decision tree scores the order of each two members of a source family, and
//     counts of each word's translations in their contexts help to choose among pairs.
//   - A wildcard may have no source words, and then adds a particle or a preposition.
//   - Combinations are tried best first (cube pruning, Chiang 2007), and ordering turns
//     greedy after a number of steps, not of seconds, so that results repeat.
package treelet

import (
	"context"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A Model is what is learned from parsed examples. It is safe for concurrent use.
type Model struct {
	table    table
	order    orderModel
	contexts contextModel
}

// A Parsed is an aligned pair of a corpus with its source tree.
type Parsed struct {
	Pair *bitext.Pair
	Tree *Tree
}

// Train learns from the pairs of a corpus, with treelets of up to size source words.
func Train(ctx context.Context, corpus *bitext.Corpus, parsed []Parsed, size, threads int) (*Model, error) {
	examples := make([]example, len(parsed))
	frequency := func(word uint32) int { return corpus.TargetCount(word) }
	err := parallel.For(ctx, threads, len(parsed), func(_, i int) error {
		examples[i] = example{Tree: parsed[i].Tree, pair: parsed[i].Pair}
		examples[i].project(frequency)
		return nil
	})
	if err != nil {
		return nil, err
	}
	m := &Model{}
	if m.table, err = buildTable(ctx, examples, corpus, size, threads); err != nil {
		return nil, err
	}
	m.contexts = countContexts(examples)
	m.order, err = growOrderModel(ctx, examples, threads)
	return m, err
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.table.size)
	flat.Put(w, m.table.sources)
	flat.Put(w, m.table.entries)
	flat.Put(w, m.table.words)
	flat.Put(w, m.contexts.slots)
	m.order.places.Encode(w)
	m.order.swaps.Encode(w)
}

// Decode reads what Encode wrote. The model borrows the reader's buffer, and may be used
// only if the reader reports no error.
func Decode(r *flat.Reader) *Model {
	m := &Model{table: table{flat.GetValue[int32](r), flat.Get[source](r), flat.Get[entry](r), flat.Get[targetWord](r)}}
	m.contexts.slots = flat.Get[uint64](r)
	m.order = orderModel{learn.DecodeTree(r), learn.DecodeTree(r)}
	r.Require(m.table.sound() && len(m.contexts.slots) > 0 && m.order.sound())
	return m
}

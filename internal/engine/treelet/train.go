package treelet

import (
	"context"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/parallel"
)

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

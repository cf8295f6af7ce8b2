package model

import (
	"context"
	"errors"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/store"
)

// learnBatch is how many examples are held in memory at once. It is large enough that
// few segments result, since each is searched for every fragment.
const learnBatch = 100_000

// alignBatch is how many examples are aligned as one task.
const alignBatch = 64

// Learn aligns the examples added since the last call with the present model, and
// adds them to the suffix index. It does nothing for an untrained memory.
func Learn(ctx context.Context, tx *store.Tx, memory store.Memory, threads int) error {
	return learnInBatches(ctx, tx, memory, learnBatch, threads)
}

func learnInBatches(ctx context.Context, tx *store.Tx, memory store.Memory, size, threads int) error {
	for more := true; more; {
		m, err := open(tx.View, memory)
		if errors.Is(err, ErrUntrained) {
			return nil
		}
		if err != nil {
			return err
		}
		read := 0
		batch := func(yield func(store.Example, error) bool) {
			for example, err := range tx.Examples(memory.ID, m.suffixes.Next()) {
				if read++; !yield(example, err) || read == size {
					return
				}
			}
		}
		t, err := Read(ctx, m.Languages, batch, threads)
		if err != nil || t.Last == 0 {
			return err
		}
		if err := m.learn(ctx, tx, memory, t, threads); err != nil {
			return err
		}
		more = read == size
	}
	return nil
}

func (m *Model) learn(ctx context.Context, tx *store.Tx, memory store.Memory, t *Text, threads int) error {
	err := load(tx.View, memory.ID, m.alignerPart())
	if err == nil && m.orderer != nil {
		t, err = t.Reordered(ctx, tx.View, m.orderer, threads)
	}
	if err != nil {
		return err
	}
	pairs := t.renumber(m.splitter, m.suffixes.Source, m.suffixes.Target)
	err = parallel.Chunks(ctx, threads, len(pairs), alignBatch, func(_, start, end int) error {
		for i := start; i < end; i++ {
			p := &pairs[i]
			p.link(m.aligner.Align(align.Pair{Source: p.Source.Words, Target: p.Target.Words}, m.suffixes.Source, m.suffixes.Target))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return m.suffixes.Append(ctx, tx, memory.ID, bare(pairs), t.Last, threads)
}

package model

import (
	"context"
	"errors"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/store"
)

// Learn aligns the examples added since the last call with the present model, and
// adds them to the suffix index. It does nothing for an untrained memory.
func Learn(ctx context.Context, tx *store.Tx, memory store.Memory, threads int) error {
	m, err := open(tx.View, memory)
	if errors.Is(err, ErrUntrained) {
		return nil
	}
	if err != nil {
		return err
	}
	t, err := Read(ctx, m.Languages, tx.Examples(memory.ID, m.suffixes.Next()), threads)
	if err != nil || t.Last == 0 {
		return err
	}
	if err := load(tx.View, memory.ID, m.alignerPart()); err != nil {
		return err
	}
	pairs := t.renumber(m.splitter, m.suffixes.Source, m.suffixes.Target)
	err = parallel.Chunks(ctx, threads, len(pairs), 64, func(_, start, end int) error {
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

package precedent

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/store"
)

// An edit is a transaction that notes which memories it adds to.
type edit struct {
	*store.Tx
	addedTo map[uint32]bool
}

func (e *edit) add(memory uint32, example store.Example) (id uint32, duplicate bool, err error) {
	if id, duplicate, err = e.Add(memory, example); !duplicate {
		e.addedTo[memory] = true
	}
	return id, duplicate, err
}

// write is the way of every change to examples. It brings what is derived from
// them up to date in the same transaction.
func (s *Store) write(ctx context.Context, change func(*edit) error) error {
	return s.store.Update(ctx, func(tx *store.Tx) error {
		before := tx.Memories()
		e := &edit{Tx: tx, addedTo: map[uint32]bool{}}
		if err := change(e); err != nil {
			return err
		}
		for _, memory := range tx.Memories() {
			if !e.addedTo[memory.ID] && slices.Contains(before, memory) {
				continue
			}
			if err := index.Update(ctx, tx, memory, s.threads); err != nil {
				return err
			}
			if err := penalty.Update(ctx, tx, memory.ID); err != nil {
				return err
			}
			if err := model.Learn(ctx, tx, memory, s.threads); err != nil {
				return err
			}
		}
		return nil
	})
}

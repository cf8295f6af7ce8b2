package precedent

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/store"
)

// Remove removes examples and returns how many. If an id is unknown it removes
// none, and returns [ErrNotFound].
func (s *Store) Remove(ctx context.Context, ids ...uint32) (int, error) {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	err := s.write(ctx, func(e *edit) error {
		for _, id := range ids {
			if err := e.Remove(id); errors.Is(err, ErrNotFound) {
				return fmt.Errorf("%w; nothing was removed", err)
			} else if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return len(ids), nil
}

// RemoveOrigin removes the examples that have an origin from all memories, and
// returns how many.
func (s *Store) RemoveOrigin(ctx context.Context, origin string) (int, error) {
	return s.removeOrigin(ctx, origin, func(e *edit) ([]store.Memory, error) { return e.Memories(), nil })
}

// RemoveOrigin removes this memory's examples that have an origin, and returns
// how many.
func (m *Memory) RemoveOrigin(ctx context.Context, origin string) (int, error) {
	return m.store.removeOrigin(ctx, origin, func(e *edit) ([]store.Memory, error) {
		memory, err := m.find(e.View)
		return []store.Memory{memory}, err
	})
}

func (s *Store) removeOrigin(ctx context.Context, origin string, among func(*edit) ([]store.Memory, error)) (int, error) {
	removed := 0
	err := s.write(ctx, func(e *edit) error {
		memories, err := among(e)
		if err != nil {
			return err
		}
		for _, memory := range memories {
			for example, err := range e.Examples(memory.ID, 0) {
				if err == nil && example.Origin == origin {
					err = e.Remove(example.ID)
					removed++
				}
				if err := errors.Join(err, ctx.Err()); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return removed, nil
}

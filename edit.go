package precedent

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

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

// Add stores an example as the newest translation of its source, and returns its
// id. If the memory has the pair already, with the same context, it is not stored
// twice; but if another translation has come since, it is renewed under a new id.
//
// The example's ID is ignored, and its date defaults to now. The memory is made
// if the store has none for its direction.
func (m *Memory) Add(ctx context.Context, example Example) (uint32, error) {
	if err := example.prepare(); err != nil {
		return 0, err
	}
	var id uint32
	err := m.store.write(ctx, func(e *edit) error {
		memory, err := m.find(e.View)
		if errors.Is(err, ErrNoMemory) {
			memory, err = m.direction.create(e.Tx, false)
		}
		if err == nil {
			id, err = e.addAsNewest(memory.ID, store.Example(example))
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	return id, nil
}

// prepare checks an example that is about to be stored, and dates it.
func (e *Example) prepare() error {
	if reason := unusable(e.Source, e.Target); reason != "" {
		return fmt.Errorf("cannot add an example with an %s", reason)
	}
	for _, field := range []string{e.Source, e.Target, e.Origin, e.Document, e.Context} {
		if !utf8.ValidString(field) {
			return fmt.Errorf("cannot add %q: it is not UTF-8 text", field)
		}
	}
	if e.Date.IsZero() {
		e.Date = time.Now().Truncate(time.Second)
	}
	return nil
}

func (e *edit) addAsNewest(memory uint32, example store.Example) (uint32, error) {
	id, duplicate, err := e.add(memory, example)
	if !duplicate {
		return id, err
	}
	rivals, err := e.WithSource(memory, example.Source)
	if err != nil {
		return 0, err
	}
	old, err := e.Example(id)
	// A person who adds what a machine made adopts it.
	adopted := strings.HasPrefix(old.Origin, MachineOrigin) && !strings.HasPrefix(example.Origin, MachineOrigin)
	if err != nil || rivals[0].ID == id && !adopted {
		return id, err
	}
	if example.Origin == "" && example.Document == "" && !adopted {
		example.Origin, example.Document, example.Position = old.Origin, old.Document, old.Position
	}
	if example.Weight == 0 {
		example.Weight = old.Weight
	}
	if err := e.Remove(id); err != nil {
		return 0, err
	}
	id, _, err = e.add(memory, example)
	return id, err
}

// unusable returns why a pair can be no example, or "".
func unusable(source, target string) (reason string) {
	switch noSource, noTarget := strings.TrimSpace(source) == "", strings.TrimSpace(target) == ""; {
	case noSource && noTarget:
		return "empty pair"
	case noSource:
		return "empty source"
	case noTarget:
		return "empty target"
	default:
		return ""
	}
}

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

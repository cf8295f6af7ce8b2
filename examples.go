package precedent

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/store"
)

// Example returns the example with an id, or [ErrNotFound].
func (s *Store) Example(id uint32) (Example, error) {
	current, err := s.acquire()
	if err != nil {
		return Example{}, err
	}
	defer current.release()
	example, err := current.snapshot.Example(id)
	return Example(example), err
}

// ListOptions are the settings of [Memory.List].
type ListOptions struct {
	// Before, if not 0, leaves out this id and all newer ones. The last id of one page
	// gives the next, whatever has been added meanwhile.
	Before uint32
	// Top, if positive, is the most examples to return.
	Top int
	// Origins, if there are any, limits the list to the examples that have one of them.
	Origins []string
}

// List returns the memory's examples, newest first.
func (m *Memory) List(ctx context.Context, o ListOptions) ([]Example, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	examples := []Example{}
	for example, err := range loaded.view.ExamplesBefore(loaded.ID, o.Before) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if len(o.Origins) > 0 && !slices.Contains(o.Origins, example.Origin) {
			continue
		}
		if examples = append(examples, Example(example)); len(examples) == o.Top {
			break
		}
	}
	return examples, nil
}

// Replace removes an example and adds another to its memory, in one step, and returns
// the new id. What the new one leaves empty, but for its date, is taken from the old.
// A machine's origin is not, since whoever corrects a translation adopts it.
func (s *Store) Replace(ctx context.Context, id uint32, example Example) (uint32, error) {
	if err := example.prepare(); err != nil {
		return 0, err
	}
	err := s.write(ctx, func(e *edit) error {
		old, err := e.Example(id)
		if err != nil {
			return err
		}
		before := e.Memories()
		if err := e.Remove(id); err != nil {
			return err
		}
		// The example's memory is the one that has just lost it.
		after := e.Memories()
		i := slices.IndexFunc(after, func(m store.Memory) bool { return !slices.Contains(before, m) })
		id, err = e.addAsNewest(after[i].ID, inherit(store.Example(example), old))
		return err
	})
	if err != nil {
		return 0, err
	}
	return id, nil
}

func inherit(e, old store.Example) store.Example {
	if !strings.HasPrefix(old.Origin, MachineOrigin) {
		e.Origin = cmp.Or(e.Origin, old.Origin)
	}
	e.Document, e.Context, e.Position = cmp.Or(e.Document, old.Document), cmp.Or(e.Context, old.Context), cmp.Or(e.Position, old.Position)
	e.Weight, e.Details = cmp.Or(e.Weight, old.Weight), cmp.Or(e.Details, old.Details)
	return e
}

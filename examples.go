package precedent

import (
	"cmp"
	"context"
	"slices"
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

// WithSource returns the examples that have the very source text given, newest first.
func (m *Memory) WithSource(source string) ([]Example, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	found, err := loaded.view.WithSource(loaded.ID, source)
	examples := make([]Example, len(found))
	for i := range found {
		examples[i] = Example(found[i])
	}
	return examples, err
}

package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/store"
)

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

// MachineOrigin begins the origin of an example that [Memory.Keep] has stored. The name
// of the engine follows.
const MachineOrigin = engine.MachineOrigin

// Keep stores translations as examples that are marked as machine-made, all or none, and
// returns how many. It passes over those that are empty or not UTF-8, and those whose
// input is already the source of an example, so none displaces a translator's work. Their
// origin, such as "machine:analogy", lets [Memory.RemoveOrigin] take them out again.
func (m *Memory) Keep(ctx context.Context, translations []Translation) (int, error) {
	kept, now := 0, time.Now().Truncate(time.Second)
	err := m.store.write(ctx, func(e *edit) error {
		memory, err := m.find(e.View)
		if err != nil {
			return err
		}
		for _, t := range translations {
			rivals, err := e.WithSource(memory.ID, t.Input)
			if err == nil && len(rivals) == 0 && unusable(t.Input, t.Text) == "" && utf8.ValidString(t.Input) && utf8.ValidString(t.Text) {
				_, _, err = e.add(memory.ID, store.Example{Source: t.Input, Target: t.Text, Origin: MachineOrigin + t.Engine, Date: now})
				kept++
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return kept, nil
}

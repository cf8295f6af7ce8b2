package precedent

import (
	"context"
	"time"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/store"
)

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

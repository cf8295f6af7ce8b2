package precedent

import (
	"context"
	"errors"

	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/store"
)

// OpenSample returns a store that lives in memory, with one trained memory from German
// to English: a small, model-written travel phrasebook. It is for trying things out.
// Of the options, only Threads applies.
func OpenSample(ctx context.Context, o Options) (*Store, error) {
	opened, err := store.OpenInMemory()
	if err != nil {
		return nil, err
	}
	s := newStore(opened, o)
	m := &Memory{store: s, direction: direction{sample.From, sample.To}}
	err = s.write(ctx, func(e *edit) error {
		memory, err := m.direction.create(e.Tx, false)
		position := 0
		for source, target := range sample.Pairs() {
			if position++; err == nil {
				_, _, err = e.add(memory.ID, store.Example{Source: source, Target: target, Origin: "sample", Document: "phrasebook", Position: position})
			}
		}
		return err
	})
	if err == nil {
		_, err = m.Train(ctx, TrainOptions{})
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

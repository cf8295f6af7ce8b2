package precedent

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/precedent-mt/precedent/store"
)

// subsetSeed is arbitrary. It is fixed so that learning curves repeat.
const subsetSeed = 2005

// Subset returns a store that lives in memory, with an untrained copy of n of the
// examples, or of all if there are fewer. They are drawn at random and keep their
// order. The draw repeats, and a smaller subset lies within every larger one, as a
// learning curve needs. The caller closes the store.
func (m *Memory) Subset(ctx context.Context, n int) (*Store, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	opened, err := store.OpenInMemory()
	if err != nil {
		return nil, err
	}
	s := newStore(opened, Options{Threads: m.store.threads})
	turns := rand.New(rand.NewPCG(subsetSeed, 0)).Perm(loaded.Examples)
	err = s.write(ctx, func(e *edit) error {
		memory, err := e.CreateMemory(loaded.From, loaded.To, loaded.Tokenized)
		if err != nil {
			return err
		}
		for example, err := range loaded.view.Examples(loaded.ID, 0) {
			if err == nil && turns[0] < n {
				_, _, err = e.add(memory.ID, example)
			}
			if err := errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			turns = turns[1:]
		}
		return nil
	})
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

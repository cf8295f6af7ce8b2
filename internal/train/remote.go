package train

import (
	"context"
	"errors"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

// Remote has parts of training done elsewhere. The zero value does all here.
type Remote struct {
	Align align.Spreader
	// Tune returns what has passes made by [OpenTuning], in a copy of the store that save has written to.
	Tune func(ctx context.Context, save func(*store.Tx) error, heldOut *roaring.Bitmap) (engine.Spreader, error)
}

// spreadTuning returns nil if the passes of tuning are to be made here. Only a model that is
// fresh from training can be saved.
func (j *job) spreadTuning(ctx context.Context) (spread engine.Spreader, err error) {
	if j.Remote.Tune == nil || !j.aligns {
		return nil, nil
	}
	err = j.step("tuning: copying the model", func(*Step) error {
		save := func(tx *store.Tx) error {
			return errors.Join(j.unseeing.Save(tx, j.memory.ID, j.text.Last), j.parts.Save(tx))
		}
		spread, err = j.Remote.Tune(ctx, save, j.heldOut)
		return err
	})
	return spread, err
}

// OpenTuning returns the system that a tuner has, from the store that [Remote].Tune has made.
func OpenTuning(view *store.View, memory store.Memory, heldOut *roaring.Bitmap) (*engine.System, error) {
	m, err := model.Load(view, memory)
	if err != nil {
		return nil, err
	}
	m.Corpus.Penalise(nil) // a model that is fresh from training knows no penalties
	j := &job{view: view, memory: memory, heldOut: heldOut}
	return j.system(m, engine.OpenParts(view, memory.ID)), nil
}

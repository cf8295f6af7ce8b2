package precedent

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/cluster"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/train"
	"github.com/precedent-mt/precedent/store"
)

// The files in the folders that training shares.
const (
	parametersFile = "parameters"
	heldOutFile    = "held-out"
	tuningStore    = "store"
)

// A clusterTraining is one call of Train on a cluster.
type clusterTraining struct {
	*clusterCall
	job    *cluster.Job
	loaded *loadedMemory
}

// spreadTraining returns the hooks for a training, and what must be called when it is over.
func (l *loadedMemory) spreadTraining(ctx context.Context, o TrainOptions) (remote train.Remote, end func(finished bool), err error) {
	if o.Cluster == nil {
		return remote, func(bool) {}, nil
	}
	t := &clusterTraining{loaded: l}
	if t.clusterCall, err = o.Cluster.call(ctx); err != nil {
		return remote, nil, err
	}
	// This only finds the job again. Which of its results still hold follows from their hashes.
	if t.job, err = t.Begin(ctx, []any{l.Memory, l.view.Version(), o.DevSource, o.NoTune, o.Engines, o.Set}); err != nil {
		t.close()
		return remote, nil, err
	}
	return train.Remote{Align: t.align, Tune: t.tune}, func(finished bool) { t.job.End(finished); t.close() }, nil
}

func (t *clusterTraining) align(ctx context.Context, parameters []byte, n int, shard func(int) []byte, add func([]byte) error) error {
	dir := filepath.Join(t.scratch.Path, aligning)
	if err := errors.Join(os.MkdirAll(dir, 0o700), os.WriteFile(filepath.Join(dir, parametersFile), parameters, 0o600)); err != nil {
		return err
	}
	folder, err := cluster.HashFolder(dir)
	if err != nil {
		return err
	}
	return cluster.Spread(ctx, t.job, aligning, folder, n, shard, func(_ int, counts []byte) error { return add(counts) })
}

func openAligning(dir string) (cluster.Handler, error) {
	parameters, err := os.ReadFile(filepath.Join(dir, parametersFile))
	return cluster.Handle(func(ctx context.Context, shard []byte) ([]byte, error) { return align.Expect(ctx, parameters, shard) }, nil), err
}

// A tuningShard is a pass, and the memory that it is for.
type tuningShard struct {
	Memory uint32
	Pass   engine.Pass
}

func (t *clusterTraining) tune(ctx context.Context, save func(*store.Tx) error, heldOut *roaring.Bitmap) (engine.Spreader, error) {
	folder, err := t.tuningFolder(ctx, save, heldOut)
	return func(ctx context.Context, n int, pass func(int) engine.Pass, collect func(int, []engine.Outcome) error) error {
		return cluster.Spread(ctx, t.job, tuning, folder, n, func(i int) tuningShard { return tuningShard{t.loaded.ID, pass(i)} }, collect)
	}, err
}

// tuningFolder returns a copy of the store with the model that is being tuned. Pebble dates what
// it writes, so the folder is named not by its files, but by all that went into them.
func (t *clusterTraining) tuningFolder(ctx context.Context, save func(*store.Tx) error, heldOut *roaring.Bitmap) (cluster.Folder, error) {
	draft, err := t.copyStore(ctx, t.loaded)
	if err != nil {
		return draft, err
	}
	defer os.RemoveAll(draft.Path)
	dir, err := os.MkdirTemp(t.scratch.Path, tuning)
	if err != nil {
		return draft, err
	}
	hash := sha256.New()
	if err := t.saveModel(ctx, draft.Path, filepath.Join(dir, tuningStore), save, hash); err != nil {
		return draft, err
	}
	var ids []byte
	if heldOut != nil {
		if ids, err = heldOut.ToBytes(); err != nil {
			return draft, err
		}
	}
	fmt.Fprintf(hash, "%s %x", draft.Name, ids)
	return cluster.Folder{Path: dir, Name: fmt.Sprintf("%x", hash.Sum(nil))}, os.WriteFile(filepath.Join(dir, heldOutFile), ids, 0o600)
}

// saveModel saves the model in the store at draft, and backs that up to dir. It writes the name and
// the hash of each of the memory's blobs to manifest.
func (t *clusterTraining) saveModel(ctx context.Context, draft, dir string, save func(*store.Tx) error, manifest io.Writer) error {
	s, err := store.Open(draft, store.Options{})
	if err != nil {
		return err
	}
	defer s.Close()
	err = s.Update(ctx, func(tx *store.Tx) error {
		if err := save(tx); err != nil {
			return err
		}
		for _, name := range tx.Blobs(t.loaded.ID, "") {
			blob, err := tx.Blob(t.loaded.ID, name)
			if err != nil {
				return err
			}
			fmt.Fprintf(manifest, "%q %x\n", name, sha256.Sum256(blob))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.Backup(ctx, dir)
}

func openTuning(dir string) (cluster.Handler, error) {
	ids, err := os.ReadFile(filepath.Join(dir, heldOutFile))
	var heldOut *roaring.Bitmap
	if len(ids) > 0 {
		heldOut = roaring.New()
		err = heldOut.UnmarshalBinary(ids)
	}
	if err != nil {
		return cluster.Handler{}, err
	}
	var opened sync.Once
	var system *engine.System
	return handleWithStore(filepath.Join(dir, tuningStore), func(ctx context.Context, current *state, shard tuningShard) ([]engine.Outcome, error) {
		opened.Do(func() { // the store never changes, and all shards are of one memory
			if err = ErrNoMemory; current.memories[shard.Memory] != nil {
				system, err = train.OpenTuning(current.snapshot.View, current.memories[shard.Memory].Memory, heldOut)
			}
		})
		if err != nil {
			return nil, err
		}
		return shard.Pass.Run(ctx, system)
	})
}

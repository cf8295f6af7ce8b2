package index

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/precedent-mt/precedent/store"
)

// lockRetry is how often a waiting search tries the lock again.
const lockRetry = 10 * time.Millisecond

// errBehind tells a search under the shared lock to start again as the writer.
var errBehind = errors.New("the concordance is behind the store")

// searchCache searches the index in dir. bleve's writer excludes its readers, so
// searches share a file lock, and one that finds work to do takes the lock alone.
func (c *Concordance) searchCache(ctx context.Context, dir string, q *phraseQuery) ([]Hit, error) {
	if err := os.MkdirAll(filepath.Dir(dir), 0o750); err != nil {
		return nil, fmt.Errorf("making the concordance's folder: %w", err)
	}
	hits, err := c.searchLocked(ctx, dir, q, false)
	if errors.Is(err, errBehind) {
		return c.searchLocked(ctx, dir, q, true)
	}
	return hits, err
}

func (c *Concordance) searchLocked(ctx context.Context, dir string, q *phraseQuery, exclusive bool) (hits []Hit, err error) {
	lock := flock.New(dir + ".lock")
	take := lock.TryRLockContext
	if exclusive {
		take = lock.TryLockContext
	}
	if _, err := take(ctx, lockRetry); err != nil {
		return nil, fmt.Errorf("waiting for the concordance: %w", err)
	}
	defer func() { err = errors.Join(err, lock.Close()) }()

	// A snapshot taken under the lock is never older than the index.
	snapshot, err := c.store.Snapshot()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	covered, sound := c.readManifest(dir)
	sound = sound && covered.belongsTo(snapshot.View, q.memory.ID)
	if !sound || covered.behind(snapshot.View, q.memory.ID) {
		if !exclusive {
			return nil, errBehind
		}
		if !sound {
			covered = coverage{}
		}
		if err := updateCache(ctx, dir, covered, snapshot.View, q); err != nil {
			return nil, err
		}
	}
	terms, err := openTermIndex(dir, coverage{}, false, 0)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, terms.close()) }()
	return q.run(ctx, snapshot.View, terms)
}

// updateCache brings the index in dir level with view, starting afresh if nothing
// is covered. There is no manifest while it works, so a crash leads to a rebuild;
// after a cancellation the next search goes on from where this one stopped.
func updateCache(ctx context.Context, dir string, covered coverage, view *store.View, q *phraseQuery) error {
	if err := os.RemoveAll(dir + manifestSuffix); err != nil {
		return err
	}
	if covered.Last == 0 {
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
	}
	terms, err := openTermIndex(dir, covered, true, q.Threads)
	if err != nil {
		return err
	}
	if err = terms.catchUp(ctx, view, q); err == nil {
		err = terms.settle(ctx)
	}
	if closeErr := terms.close(); closeErr != nil || err != nil && !errors.Is(err, ctx.Err()) {
		return errors.Join(err, closeErr)
	}
	return errors.Join(err, writeManifest(dir, terms.covered))
}

// Damaged returns the path of the manifest of a memory's cache, if the files do not agree with
// it. Without a manifest, the next search makes the cache anew.
func (c *Concordance) Damaged(memory uint32) []string {
	dir := c.cacheDir(memory)
	if _, err := os.Stat(dir + manifestSuffix); dir == "" || err != nil {
		return nil
	}
	if _, sound := c.readManifest(dir); sound {
		return nil
	}
	return []string{dir + manifestSuffix}
}

// Forget makes the next search build a memory's cache anew.
func (c *Concordance) Forget(memory uint32) error {
	if dir := c.cacheDir(memory); dir != "" {
		return os.RemoveAll(dir + manifestSuffix)
	}
	return nil
}

// cacheDir returns "" if the store keeps no cache.
func (c *Concordance) cacheDir(memory uint32) string {
	if cache := c.store.CacheDir(); cache != "" {
		return filepath.Join(cache, fmt.Sprintf("concordance-%d", memory))
	}
	return ""
}

package kv

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// lockRetry is how often a waiting writer tries again. Waiting inside the system
// call could not be cancelled.
const lockRetry = 5 * time.Millisecond

// lockWriter waits until no other transaction is running, here or in another
// process. If there is still no database when unlock is called, it takes away all
// that was made for one.
func (db *DB) lockWriter(ctx context.Context) (unlock func(), err error) {
	waiting := sync.OnceFunc(func() {
		if db.options.OnWait != nil {
			db.options.OnWait()
		}
	})
	select {
	case db.writer <- struct{}{}:
	default:
		waiting()
		select {
		case db.writer <- struct{}{}:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	unlockDirectory, err := db.lock(ctx, waiting)
	if err != nil {
		<-db.writer
		return nil, err
	}
	return func() { unlockDirectory(); <-db.writer }, nil
}

// lock is the part of lockWriter that keeps other handles out.
func (d directory) lock(ctx context.Context, waiting func()) (unlock func(), err error) {
	for {
		made, err := d.make()
		if err != nil {
			return nil, err
		}
		if !d.shared {
			return func() {}, nil
		}
		lock := flock.New(d.join(writerLockName), flock.SetPermissions(0o666))
		locked, err := lock.TryLock()
		if locked && stillInPlace(lock) {
			return func() { d.unlock(lock, made) }, nil
		}
		_ = lock.Close()
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			return nil, fmt.Errorf("cannot write to the store: %w", err)
		}
		waiting()
		select {
		case <-time.After(lockRetry):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// stillInPlace reports whether the locked file has been neither removed nor replaced
// since it was opened. A first writer that fails removes its lock.
func stillInPlace(lock *flock.Flock) bool {
	held, err := lock.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(lock.Path())
	return err == nil && os.SameFile(held, named)
}

func (d directory) unlock(lock *flock.Flock, made []string) {
	if _, err := d.newest(); !errors.Is(err, ErrNoStore) {
		d.sweep()
		_ = lock.Close()
		return
	}
	_ = os.RemoveAll(d.join(draftName))
	_ = os.RemoveAll(d.join(CacheName))
	err := os.Remove(lock.Path())
	_ = lock.Close()
	if err != nil { // Windows removes no file that is open
		_ = os.Remove(lock.Path())
	}
	d.unmake(made)
}

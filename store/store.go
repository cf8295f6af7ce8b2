// Package store keeps translation examples, and the indexes and models derived
// from them, in an embedded Pebble database.
//
// A store holds one memory per language direction. Any number of goroutines and
// processes read it through snapshots, which never wait and never change. Writers
// take turns, and each Update is all or nothing. An idle Store holds no one up.
//
// Opening reads neither examples nor blobs, so it takes the same few milliseconds
// at any size. docs/storage.md describes the files.
package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
	"github.com/precedent-mt/precedent/store/internal/kv"
)

// Errors to test for with errors.Is.
var (
	// ErrNotFound reports an example, blob or memory that the store does not have.
	ErrNotFound = errors.New("not found")
	// ErrNoStore reports a directory that is missing or empty.
	ErrNoStore = kv.ErrNoStore
	// ErrNotAStore reports a file, or a directory that holds something else.
	ErrNotAStore = kv.ErrNotAStore
	// ErrNewer reports a store in a format that this version does not know.
	ErrNewer = kv.ErrNewer
	// ErrDamaged reports stored data that is missing or fails its checksum.
	ErrDamaged = kv.ErrDamaged
	// ErrUnconfirmed reports an Update that is whole and visible, but whose last sync failed.
	ErrUnconfirmed = kv.ErrUnconfirmed
)

// Options are the settings of Open.
type Options struct {
	// Create accepts a missing or empty directory as an empty store. Nothing is
	// left on disk until an Update succeeds.
	Create bool
	// OnWait, if set, is called when an Update has to wait for another writer.
	OnWait func()
}

// A Store is safe for concurrent use.
type Store struct {
	db       *kv.DB
	blobs    *blobcache.Cache
	cacheDir string

	mutex  sync.Mutex
	state  *kv.State // the last one seen, only for comparing
	header *header   // that of state; nil once closed
}

// Open opens the store in a directory. One of an older format is upgraded first.
func Open(dir string, o Options) (*Store, error) {
	dir = filepath.Clean(dir)
	db, err := kv.Open(dir, o.forDB())
	if err != nil {
		return nil, err
	}
	s := withCache(dir)
	s.db = db
	return s, nil
}

// withCache returns a store that still lacks its database.
func withCache(dir string) *Store {
	cacheDir := filepath.Join(dir, kv.CacheName)
	return &Store{cacheDir: cacheDir, blobs: blobcache.New(filepath.Join(cacheDir, "blobs"))}
}

func (o Options) forDB() kv.Options {
	return kv.Options{Create: o.Create, OnWait: o.OnWait, Upgrades: upgrades(), Vital: []byte{headerPrefix, removedPrefix}}
}

// OpenInMemory returns an empty store that touches no file.
func OpenInMemory() (*Store, error) { return OpenOn(vfs.NewMem()) }

// OpenOn opens or creates a store with no cache on one of Pebble's file systems, such as those
// that simulate faults. No other handle may use that meanwhile.
func OpenOn(fs vfs.FS) (*Store, error) {
	o := Options{Create: true}.forDB()
	o.FS = fs
	db, err := kv.Open("memory", o)
	if err != nil {
		return nil, err
	}
	return &Store{db: db, blobs: blobcache.New("")}, nil
}

// Close closes the store. Snapshots stay usable until they are closed themselves.
func (s *Store) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.db.Close()
	s.state, s.header = nil, nil
	s.retireBlobs()
	return nil
}

// A Snapshot is the store as one Update left it. It is safe for concurrent use.
type Snapshot struct {
	*View
	state  *kv.State
	closed sync.Once
}

// Snapshot returns the latest state, whichever process wrote it. It costs one
// system call when nothing has changed. The snapshot must be closed.
func (s *Store) Snapshot() (*Snapshot, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	state, err := s.db.Latest()
	if err != nil {
		return nil, err
	}
	if state != s.state {
		header, err := readHeader(&state.Reader)
		if err != nil {
			state.Release()
			return nil, err
		}
		s.state, s.header = state, header
		s.retireBlobs()
	}
	return &Snapshot{View: &View{store: s, reader: &state.Reader, header: s.header}, state: state}, nil
}

// Close releases the files that the snapshot keeps in use.
func (s *Snapshot) Close() error {
	s.closed.Do(func() {
		s.releaseBlobs()
		s.state.Release()
	})
	return nil
}

// Backup is [Store.Backup] for the state that the snapshot shows.
func (s *Snapshot) Backup(ctx context.Context, dir string) error {
	return s.state.Backup(ctx, filepath.Clean(dir))
}

// retireBlobs lets go of the mapped blobs that the latest state lacks. The caller
// holds the mutex.
func (s *Store) retireBlobs() {
	s.blobs.Retire(func(stamp blobcache.Stamp) bool {
		return s.header != nil && slices.Contains(s.header.LargeBlobs, stamp)
	})
}

// Update runs write as the only writer. If it returns nil and ctx has not ended,
// all its changes are durable and visible to new snapshots when Update returns;
// after any error but ErrUnconfirmed, none are. Its memory is bounded however much it writes.
func (s *Store) Update(ctx context.Context, write func(*Tx) error) error {
	var tx *Tx
	defer func() {
		if tx != nil {
			s.finish(tx)
		}
	}()
	return s.db.Update(ctx, func(inner *kv.Tx) error {
		header, err := readHeader(&inner.Reader)
		if err != nil {
			return err
		}
		header.Version++
		tx = &Tx{View: &View{store: s, reader: &inner.Reader, header: header}, ctx: ctx, writer: inner}
		if err := write(tx); err != nil {
			return err
		}
		return tx.flush()
	})
}

// finish moves on to the latest state after a transaction, committed or not, and
// frees what only earlier states or the transaction needed.
func (s *Store) finish(tx *Tx) {
	defer tx.releaseBlobs()
	latest, err := s.Snapshot()
	if err != nil {
		return // the next reader meets the same error
	}
	defer latest.Close()
	if tx.changedLargeBlobs {
		s.blobs.Sweep(tx.header.LastBlob+1, latest.header.LargeBlobs)
	}
}

// Backup writes a consistent copy of the latest state to a new or empty
// directory, which is then a store like any other. Writers are not held up.
func (s *Store) Backup(ctx context.Context, dir string) error {
	snapshot, err := s.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Close()
	return snapshot.Backup(ctx, dir)
}

// CacheDir returns a directory for files that can be rebuilt from the store, and
// which backups leave out. It returns "" if the store is in memory, has not been
// written yet, or cannot be written to.
func (s *Store) CacheDir() string {
	state, err := s.db.Latest()
	if err != nil {
		return ""
	}
	defer state.Release()
	if s.cacheDir == "" || !state.Exists() || os.MkdirAll(s.cacheDir, os.ModePerm) != nil {
		return ""
	}
	probe, err := os.CreateTemp(s.cacheDir, "probe")
	if err != nil {
		return ""
	}
	_ = probe.Close()
	_ = os.Remove(probe.Name())
	return s.cacheDir
}

// Package kv lets many processes share one Pebble database, which Pebble alone
// does not: it locks its directory even against readers.
//
// The database is a series of checkpoints, each a complete Pebble directory that
// never changes once it has its name, so that it can be opened without a lock.
// Beside each lies a write-ahead log of Pebble batches, which readers replay into
// memory. A small transaction appends one batch to the log and costs one sync. A
// large one, or one that finds the log full, works on a draft made of hard links
// to the newest checkpoint, and commits by renaming the draft.
package kv

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// The reasons for which a directory cannot be used.
var (
	ErrNoStore   = errors.New("there is no store")
	ErrNotAStore = errors.New("not a Precedent store")
	ErrNewer     = errors.New("the store was written by a newer version of Precedent")
	ErrDamaged   = errors.New("the store is damaged")
)

var errClosed = errors.New("the store is closed")

// ErrUnconfirmed reports a transaction whose last sync failed. Others may have read it
// already, so it cannot be taken back. The next one to succeed makes it durable.
var ErrUnconfirmed = errors.New("the change has been made, but the disk did not confirm it, so a power cut may undo it")

// Options are the settings of a DB.
type Options struct {
	// FS, if not nil, is used in place of the real file system. No other handle may use it.
	FS vfs.FS
	// Create says that there need be no database: the first transaction to commit makes it.
	Create bool
	// OnWait, if not nil, is called whenever a transaction has to wait for another.
	OnWait func()
	// Upgrades lead from format 1 to the present one, a step for each.
	Upgrades []func(*Tx) error
	// Vital has the first bytes of the keys of which each checkpoint keeps a spare copy.
	Vital []byte
}

// A DB is a handle on the database. It is safe for concurrent use.
type DB struct {
	directory
	options Options
	writer  chan struct{} // holds a token while this handle writes

	mutex   sync.Mutex
	current *State // nil once closed
}

// Open opens the database in dir, and upgrades it if it has an older format.
func Open(dir string, o Options) (*DB, error) {
	db := newDB(dir, o)
	if err := db.refresh(); err != nil {
		return nil, err
	}
	if db.current.outdated() {
		if err := db.Update(context.Background(), func(*Tx) error { return nil }); err != nil {
			db.Close()
			return nil, fmt.Errorf("%s has an older format, and could not be upgraded: %w", dir, err)
		}
	}
	return db, nil
}

func newDB(path string, o Options) *DB {
	dir := directory{fs: o.FS, path: path, format: 1 + len(o.Upgrades)}
	if o.FS == nil {
		dir.fs, dir.shared = vfs.Default, true
	}
	dir.fs = copyingFS{dir.fs}
	return &DB{directory: dir, options: o, writer: make(chan struct{}, 1), current: &State{}}
}

// Close gives up the handle. States stay readable until they are released.
func (db *DB) Close() {
	db.mutex.Lock()
	defer db.mutex.Unlock()
	if db.current != nil {
		db.current.Release()
		db.current = nil
	}
}

// A State is the database as one transaction left it.
type State struct {
	Reader
	checkpoint *checkpoint // nil before the first transaction
	logEnd     int64       // how much of the checkpoint's log it includes
}

// Exists reports whether any transaction has been committed.
func (s *State) Exists() bool { return s.checkpoint != nil }

func (s *State) outdated() bool { return s.Exists() && s.checkpoint.format < s.checkpoint.dir.format }

// Release must be called once for each call of Latest.
func (s *State) Release() {
	if s.Exists() {
		s.checkpoint.release()
	}
}

// Latest returns the newest state. While nothing changes, it returns the same
// pointer at the cost of one system call.
func (db *DB) Latest() (*State, error) { return db.latest(false) }

// latest, if thorough, looks at the directory even if the open log has not grown. A log
// that was deleted or replaced gets no seal, and a writer must not miss what followed it.
func (db *DB) latest(thorough bool) (*State, error) {
	db.mutex.Lock()
	defer db.mutex.Unlock()
	if db.current == nil {
		return nil, errClosed
	}
	if thorough || !db.current.endsLog() {
		if err := db.refresh(); err != nil {
			return nil, err
		}
	}
	if db.current.Exists() {
		db.current.checkpoint.users.Add(1)
	}
	return db.current, nil
}

// endsLog reports whether nothing follows the state in its log. That proves it
// the newest, since a writer seals the log before it publishes a checkpoint.
func (s *State) endsLog() bool {
	if !s.Exists() {
		return false
	}
	info, err := s.checkpoint.log.Stat()
	return err == nil && info.Size() == s.logEnd
}

// refresh moves db.current to the newest state.
func (db *DB) refresh() error {
	for {
		newest, err := db.newest()
		if errors.Is(err, ErrNoStore) && db.options.Create && !db.current.Exists() {
			return nil
		} else if err != nil {
			return err
		}
		if db.current.Exists() && db.current.checkpoint.number == newest && db.current.checkpoint.inPlace() {
			next, err := db.current.replay()
			if err != nil {
				return db.damaged(err)
			}
			db.current = next
			return nil
		}
		opened, err := db.openCheckpoint(newest)
		if errors.Is(err, errSuperseded) {
			continue
		} else if err != nil {
			return err
		}
		next, err := (&State{Reader: Reader{tables: opened.tables}, checkpoint: opened, logEnd: logHeaderSize}).replay()
		if err != nil {
			opened.release()
			return db.damaged(err)
		}
		db.current.Release()
		db.current = next
		return nil
	}
}

// Damaged returns the error for stored data that cannot be what was written.
func Damaged(cause error) error {
	return fmt.Errorf("%w (%w); run \"precedent check --repair\", or restore a backup", ErrDamaged, cause)
}

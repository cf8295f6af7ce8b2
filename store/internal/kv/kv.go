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
	ErrClosed    = errors.New("the store is closed")
)

// A DB is a handle on the database. It is safe for concurrent use.
type DB struct {
	directory
	create bool
	onWait func()
	writer chan struct{} // holds a token while this handle writes

	mutex   sync.Mutex
	current *State // nil once closed
}

// Open opens the database in dir. With create there need not be one: the first
// transaction to commit makes it. onWait, if not nil, is called whenever a
// transaction has to wait for another.
func Open(dir string, create bool, onWait func()) (*DB, error) {
	return open(directory{fs: vfs.Default, path: dir, shared: true}, create, onWait)
}

// OpenOn opens or creates a database on a file system that no other handle uses.
func OpenOn(fs vfs.FS) (*DB, error) {
	return open(directory{fs: fs, path: "memory"}, true, nil)
}

func open(dir directory, create bool, onWait func()) (*DB, error) {
	db := &DB{directory: dir, create: create, onWait: onWait, writer: make(chan struct{}, 1), current: &State{}}
	if err := db.refresh(); err != nil {
		return nil, err
	}
	return db, nil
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

// Release must be called once for each call of Latest.
func (s *State) Release() {
	if s.Exists() {
		s.checkpoint.release()
	}
}

// Latest returns the newest state. While nothing changes, it returns the same
// pointer at the cost of one system call.
func (db *DB) Latest() (*State, error) {
	db.mutex.Lock()
	defer db.mutex.Unlock()
	if db.current == nil {
		return nil, ErrClosed
	}
	if !db.current.endsLog() {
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
		if errors.Is(err, ErrNoStore) && db.create && !db.current.Exists() {
			return nil
		} else if err != nil {
			return err
		}
		if db.current.Exists() && db.current.checkpoint.number == newest {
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
	return fmt.Errorf("%w (%w); restore it from a backup", ErrDamaged, cause)
}

package kv

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/gofrs/flock"
)

// The files that a checkpoint holds beside Pebble's own.
const (
	formatName      = "FORMAT"
	logName         = "changes"
	spareName       = "spare"
	readersLockName = "readers.lock"
)

// nameKey is the last key written to a draft, and holds the checkpoint's name.
// Pebble takes a manifest that was cut short for an older one; this shows it.
const nameKey = "\x00"

var errSuperseded = errors.New("a newer checkpoint has been published")

// A checkpoint is an open Pebble directory that no one writes to, and its log.
type checkpoint struct {
	dir    directory
	number uint64
	format int
	tables *pebble.DB
	log    vfs.File
	lock   *flock.Flock // shared with other readers; keeps the files from being removed
	users  atomic.Int64
}

// openCheckpoint opens what was the newest checkpoint a moment ago.
func (d directory) openCheckpoint(number uint64) (_ *checkpoint, err error) {
	name := checkpointName(number)
	c := &checkpoint{dir: d, number: number}
	defer func() {
		if err != nil {
			c.close()
		}
	}()
	if d.shared {
		c.lock = d.readersLock(number)
		_ = c.lock.RLock() // media that cannot lock have no writer either
	}
	// Only superseded checkpoints are removed, so if this one is still the newest
	// now that it is locked, it is whole and will stay so.
	if newest, err := d.newest(); err != nil {
		return nil, err
	} else if newest != number {
		return nil, errSuperseded
	}
	if c.format, err = d.readFormat(name); err != nil {
		return nil, err
	}
	if c.log, err = d.fs.Open(d.join(name, logName)); err != nil {
		return nil, d.damaged(err)
	}
	options := pebbleOptions(d.fs)
	options.ReadOnly = true
	if c.tables, err = pebble.Open(d.join(name), options); err != nil {
		return nil, d.damaged(err)
	}
	if stored, _, err := (&Reader{tables: c.tables}).Get([]byte(nameKey)); err != nil {
		return nil, err
	} else if string(stored) != name {
		return nil, d.damaged(fmt.Errorf("%s is incomplete", name))
	}
	c.users.Store(1)
	return c, nil
}

// inPlace reports whether the checkpoint's name still leads to the files that are open. A
// backup that is moved into the store's place may have a checkpoint of the same number.
func (c *checkpoint) inPlace() bool { return c.lock == nil || stillInPlace(c.lock) }

func (c *checkpoint) release() {
	if c.users.Add(-1) > 0 {
		return
	}
	c.close()
	if newest, err := c.dir.newest(); err == nil && newest > c.number {
		c.dir.removeIfUnused(c.number)
	}
}

// close drops its errors: nothing was written.
func (c *checkpoint) close() {
	if c.tables != nil {
		_ = c.tables.Close()
	}
	if c.log != nil {
		_ = c.log.Close()
	}
	if c.lock != nil {
		_ = c.lock.Close()
	}
}

func (d directory) readersLock(number uint64) *flock.Flock {
	return flock.New(d.join(checkpointName(number), readersLockName), flock.SetFlag(os.O_RDONLY))
}

// removeIfUnused removes a superseded checkpoint unless someone is reading it.
// If that fails, the next writer tries again.
func (d directory) removeIfUnused(number uint64) {
	if d.shared {
		lock := d.readersLock(number)
		free, err := lock.TryLock()
		_ = lock.Close()
		if !free && !errors.Is(err, os.ErrNotExist) {
			return
		}
	}
	// Its successor's name may not be on disk yet.
	if d.syncDir(d.path) == nil {
		_ = d.fs.RemoveAll(d.join(checkpointName(number)))
	}
}

// sweep removes the checkpoints that readers left behind, because they were
// killed or may not write.
func (d directory) sweep() {
	if numbers, err := d.checkpoints(); err == nil && d.shared {
		for _, number := range numbers[:len(numbers)-1] {
			d.removeIfUnused(number)
		}
	}
}

// pebbleFiles lists the files of a checkpoint that belong to Pebble, and the spare copy.
func (c *checkpoint) pebbleFiles() ([]string, error) {
	names, err := c.dir.fs.List(c.path(""))
	var own []string
	for _, name := range names {
		if name != formatName && name != logName && name != readersLockName {
			own = append(own, name)
		}
	}
	return own, err
}

func (c *checkpoint) path(name string) string { return c.dir.join(checkpointName(c.number), name) }

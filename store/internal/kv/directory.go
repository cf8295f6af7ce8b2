package kv

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// The entries of the database's directory.
const (
	checkpointPrefix = "checkpoint-"
	keptPrefix       = "damaged-"
	draftName        = "draft"
	writerLockName   = "precedent.lock"
	// CacheName is a directory that callers may fill with what they can rebuild.
	CacheName = "cache"
)

// formatLine numbers the layout of files, keys and values. Each checkpoint states
// its own, so that an upgrade is one more transaction.
const formatLine = "Precedent store, format %d\n"

// A directory is where a database lives.
type directory struct {
	fs     vfs.FS
	path   string
	shared bool // other handles may use it, so file locks are needed
	format int  // of what is written
}

func (d directory) join(names ...string) string {
	return d.fs.PathJoin(append([]string{d.path}, names...)...)
}

func checkpointName(number uint64) string { return fmt.Sprintf("%s%06d", checkpointPrefix, number) }

// checkpoints returns the numbers of the checkpoints, ascending. There is at
// least one unless it fails.
func (d directory) checkpoints() ([]uint64, error) {
	names, err := d.fs.List(d.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		if info, statErr := d.fs.Stat(d.path); statErr == nil && !info.IsDir() {
			return nil, fmt.Errorf("%s is a file, %w; name a store's directory", d.path, ErrNotAStore)
		}
		return nil, err
	}
	var numbers []uint64
	foreign := false
	for _, name := range names {
		number, err := strconv.ParseUint(strings.TrimPrefix(name, checkpointPrefix), 10, 64)
		switch {
		case err == nil && name == checkpointName(number):
			numbers = append(numbers, number)
		case name == draftName || name == CacheName:
			// Left by a first writer that was killed, if its lock is there too.
			foreign = foreign || d.shared && !slices.Contains(names, writerLockName)
		case name != writerLockName && name != ".DS_Store" && name != "lost+found":
			foreign = true
		}
	}
	switch {
	case len(numbers) > 0:
		slices.Sort(numbers)
		return numbers, nil
	case foreign:
		return nil, fmt.Errorf("%s holds other files and is %w; name a store, or a new or empty directory", d.path, ErrNotAStore)
	default:
		return nil, fmt.Errorf("%w in %s", ErrNoStore, d.path)
	}
}

func (d directory) newest() (uint64, error) {
	numbers, err := d.checkpoints()
	if err != nil {
		return 0, err
	}
	return numbers[len(numbers)-1], nil
}

// readFormat fails unless this program can read the named checkpoint.
func (d directory) readFormat(checkpoint string) (int, error) {
	file, err := d.fs.Open(d.join(checkpoint, formatName))
	if err != nil {
		return 0, d.damaged(err)
	}
	defer file.Close()
	var found int
	if _, err := fmt.Fscanf(file, formatLine, &found); err != nil || found < 1 {
		return 0, d.damaged(fmt.Errorf("%s/%s names no format", checkpoint, formatName))
	}
	if found > d.format {
		return 0, fmt.Errorf("%s: %w (format %d; this one reads %d); upgrade Precedent to use it", d.path, ErrNewer, found, d.format)
	}
	return found, nil
}

// isDenial reports whether the system refused access to a file that may well be sound.
func isDenial(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE)
}

func (d directory) damaged(cause error) error {
	if isDenial(cause) {
		return cause
	}
	return fmt.Errorf("%s: %w", d.path, Damaged(cause))
}

// make creates the directory durably, and returns the directories that were
// missing, innermost first. If it fails it removes them, or the next writer would
// take them for synced.
func (d directory) make() (made []string, err error) {
	for path := d.path; path != d.fs.PathDir(path); path = d.fs.PathDir(path) {
		if _, err := d.fs.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		made = append(made, path)
	}
	err = d.fs.MkdirAll(d.path, os.ModePerm)
	for _, path := range made {
		if err == nil {
			err = d.syncDir(d.fs.PathDir(path))
		}
	}
	if err != nil {
		d.unmake(made)
		return nil, err
	}
	return made, nil
}

// unmake removes those of the directories from make that are empty.
func (d directory) unmake(made []string) {
	for _, path := range made {
		_ = d.fs.Remove(path)
	}
}

func (d directory) syncDir(path string) error {
	dir, err := d.fs.OpenDir(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

// writeFile creates a file and syncs it.
func (d directory) writeFile(path string, content io.Reader) error {
	file, err := d.fs.Create(path, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Sync(), file.Close())
}

// publish makes the draft, whose Pebble files are complete, a checkpoint. Its
// log is to hold the given records.
func (d directory) publish(number uint64, records []byte) error {
	for _, file := range []struct{ name, content string }{
		{formatName, fmt.Sprintf(formatLine, d.format)},
		{readersLockName, ""},
		{logName, string(append(logHeader(logHeaderSize+int64(len(records))), records...))},
	} {
		if err := d.writeFile(d.join(draftName, file.name), strings.NewReader(file.content)); err != nil {
			return err
		}
	}
	if err := d.syncDir(d.join(draftName)); err != nil {
		return err
	}
	if err := d.fs.Rename(d.join(draftName), d.join(checkpointName(number))); err != nil {
		return err
	}
	return unconfirmed(d.syncDir(d.path))
}

func unconfirmed(err error) error {
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnconfirmed, err)
	}
	return nil
}

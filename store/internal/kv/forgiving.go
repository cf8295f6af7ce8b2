package kv

import (
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// A forgivingFS keeps from Pebble the failures that it answers with a panic, often in a
// goroutine of its own: those of its manifest, its markers and its directory. Pebble
// never reads these back while it is open, so it can go on as if all were well. The
// draft reports the first failure, and is then thrown away.
type forgivingFS struct {
	vfs.FS
	first atomic.Pointer[error]
}

func (f *forgivingFS) note(err error) {
	if err != nil {
		f.first.CompareAndSwap(nil, &err)
	}
}

func (f *forgivingFS) failure() error {
	if err := f.first.Load(); err != nil {
		return fmt.Errorf("cannot write to the store: %w", *err)
	}
	return nil
}

func (f *forgivingFS) Unwrap() vfs.FS { return f.FS }

func (f *forgivingFS) Create(path string, category vfs.DiskWriteCategory) (vfs.File, error) {
	file, err := f.FS.Create(path, category)
	if strings.HasSuffix(path, tableSuffix) { // tables are read back, and Pebble copes without one
		return file, err
	}
	if f.note(err); err != nil {
		return vfs.NewMem().Create("discarded", category)
	}
	return forgivingFile{file, f}, nil
}

func (f *forgivingFS) OpenDir(path string) (vfs.File, error) {
	dir, err := f.FS.OpenDir(path)
	if err != nil {
		return nil, err
	}
	return forgivingFile{dir, f}, nil
}

type forgivingFile struct {
	vfs.File
	fs *forgivingFS
}

func (f forgivingFile) Write(data []byte) (int, error) {
	_, err := f.File.Write(data)
	f.fs.note(err)
	return len(data), nil
}

func (f forgivingFile) Sync() error     { f.fs.note(f.File.Sync()); return nil }
func (f forgivingFile) SyncData() error { f.fs.note(f.File.SyncData()); return nil }
func (f forgivingFile) Close() error    { f.fs.note(f.File.Close()); return nil }

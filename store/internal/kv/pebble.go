package kv

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/bloom"
	"github.com/cockroachdb/pebble/v2/vfs"
)

const tableSuffix = ".sst"

const (
	// blockCacheSize holds the examples of a large translation memory. It is
	// taken only as blocks are read.
	blockCacheSize = 48 << 20
	// baseLevelSize is far below Pebble's default, so that folding the log into a
	// checkpoint rewrites a small upper level and not the whole database.
	baseLevelSize = 4 << 20
	// blockSize is a quarter of the default: examples are read one at a time from all
	// over the store, and a first read pays for its whole block.
	blockSize = 1 << 10
	// bloomBits per key let 99% of the searches for a new source text read no block.
	bloomBits = 10
)

func pebbleOptions(fs vfs.FS) *pebble.Options {
	options := &pebble.Options{
		FS:                 unlockedFS{footerCheckingFS{fs}},
		FormatMajorVersion: pebble.FormatTableFormatV6,
		Logger:             quietLogger{},
		CacheSize:          blockCacheSize,
		LBaseMaxBytes:      baseLevelSize,
		DisableWAL:         true, // drafts only ingest tables
		DisableTableStats:  true,
		// The read that meets damage returns an error; the default is to exit.
		EventListener: &pebble.EventListener{DataCorruption: func(pebble.DataCorruptionInfo) {}},
	}
	options.Levels[0].BlockSize, options.Levels[0].IndexBlockSize = blockSize, 4*blockSize
	options.Levels[0].FilterPolicy = bloom.FilterPolicy(bloomBits)
	options.EnsureDefaults()
	return options
}

// unlockedFS turns off Pebble's lock: a checkpoint has no writer, and a draft has
// no reader.
type unlockedFS struct{ vfs.FS }

func (unlockedFS) Lock(string) (io.Closer, error) { return io.NopCloser(nil), nil }

// copyingFS has vfs.LinkOrCopy make a copy where a link is not permitted, at which it would
// give up. That is how Linux refuses a link on FAT, or one to another user's file.
type copyingFS struct{ vfs.FS }

func (f copyingFS) Link(from, to string) error {
	err := f.FS.Link(from, to)
	if errors.Is(err, os.ErrPermission) {
		return vfs.ErrUnsupported
	}
	return err
}

// quietLogger keeps Pebble off the user's terminal.
type quietLogger struct{}

func (quietLogger) Infof(string, ...any)  {}
func (quietLogger) Errorf(string, ...any) {}

// Fatalf must not return. With a forgivingFS, only a fault in Pebble itself leads here.
func (quietLogger) Fatalf(format string, args ...any) { panic(fmt.Sprintf(format, args...)) }

func readError(err error) error {
	if pebble.IsCorruptionError(err) {
		return Damaged(err)
	}
	return err
}

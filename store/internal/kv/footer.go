package kv

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

var errBadFooter = fmt.Errorf("%w: the table's end is missing or altered", pebble.ErrCorruption)

// checkFooter refuses a table that does not end in the version and magic bytes of a format
// whose footer has a checksum. Pebble trusts the footer of an older one, and can panic on it.
func checkFooter(table io.ReaderAt, size int64) error {
	const versionSize = 4
	magic, version := sstable.TableFormatPebblev6.AsTuple()
	end := make([]byte, versionSize+len(magic))
	if size < int64(len(end)) {
		return errBadFooter
	}
	if n, err := table.ReadAt(end, size-int64(len(end))); n < len(end) {
		return err
	}
	if binary.LittleEndian.Uint32(end) < version || string(end[versionSize:]) != magic {
		return errBadFooter
	}
	return nil
}

// A footerCheckingFS lets Pebble open only the tables that pass checkFooter.
type footerCheckingFS struct{ vfs.FS }

func (f footerCheckingFS) Open(path string, options ...vfs.OpenOption) (vfs.File, error) {
	file, err := f.FS.Open(path, options...)
	if err != nil || !strings.HasSuffix(path, tableSuffix) {
		return file, err
	}
	info, err := file.Stat()
	if err == nil {
		err = checkFooter(file, info.Size())
	}
	if err != nil {
		_ = file.Close() // it was only read
		return nil, fmt.Errorf("%s: %w", f.PathBase(path), err)
	}
	return file, nil
}

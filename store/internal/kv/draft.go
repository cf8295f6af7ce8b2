package kv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"strings"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/objstorage/objstorageprovider"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// A draft is the next checkpoint while it is being written. No reader sees it, so
// a transaction can fill it in any number of steps.
type draft struct {
	dir     directory
	files   *forgivingFS
	options *pebble.Options
	tables  *pebble.DB
}

// newDraft starts a draft with the content of base's tables; base may be nil.
func (d directory) newDraft(base *checkpoint) (*draft, error) {
	if err := d.emptyDraft(); err != nil {
		return nil, err
	}
	if base != nil {
		names, err := base.pebbleFiles()
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			clone := vfs.Copy
			if strings.HasSuffix(name, tableSuffix) { // Pebble never alters a table
				clone = vfs.LinkOrCopy
			}
			if err := clone(d.fs, base.path(name), d.join(draftName, name)); err != nil {
				return nil, err
			}
		}
	}
	files := &forgivingFS{FS: d.fs}
	options := pebbleOptions(files)
	tables, err := pebble.Open(d.join(draftName), options)
	if err != nil {
		return nil, cmp.Or(files.failure(), readError(err))
	}
	return &draft{dir: d, files: files, options: options, tables: tables}, nil
}

func (d directory) emptyDraft() error {
	if err := d.fs.RemoveAll(d.join(draftName)); err != nil {
		return err
	}
	return d.fs.MkdirAll(d.join(draftName), os.ModePerm)
}

// minTableSize is the size from which a table ends where the first byte of the key
// changes. Keys that only ever ascend then get tables that overlap no other and
// need no compaction, while a small transaction still makes a single table.
const minTableSize = 256 << 10

// ingest adds entries in ascending order of key; a nil value is a deletion.
// Writing tables directly is several times as fast as going through a memtable.
func (d *draft) ingest(ctx context.Context, entries iter.Seq2[[]byte, []byte]) error {
	var (
		paths  []string
		table  *sstable.Writer
		family byte
		size   int
	)
	finish := func() (err error) {
		if table != nil {
			err = table.Close()
		}
		table, size = nil, 0
		return err
	}
	defer finish() //nolint:errcheck // only after an earlier error
	for key, value := range entries {
		if key[0] != family && size >= minTableSize {
			if err := finish(); err != nil {
				return err
			}
		}
		if table == nil {
			path := d.dir.join(draftName, fmt.Sprintf("ingest-%d", len(paths)))
			file, err := d.dir.fs.Create(path, vfs.WriteCategoryUnspecified)
			if err != nil {
				return err
			}
			paths = append(paths, path)
			table = sstable.NewWriter(objstorageprovider.NewFileWritable(file), d.options.MakeWriterOptions(0, d.tables.TableFormat()))
		}
		family, size = key[0], size+len(key)+len(value)
		var err error
		if value == nil {
			err = table.Delete(key)
		} else {
			err = table.Set(key, value)
		}
		if err != nil {
			return err
		}
	}
	if err := errors.Join(finish(), ctx.Err()); err != nil {
		return err
	}
	return d.outcome(d.tables.Ingest(ctx, paths))
}

func (d *draft) excise(ctx context.Context, lower, upper []byte) error {
	return d.outcome(d.tables.Excise(ctx, pebble.KeyRange{Start: lower, End: upper}))
}

// outcome puts a failure that Pebble was not told of before the result that it gave.
func (d *draft) outcome(err error) error { return cmp.Or(d.files.failure(), readError(err)) }

// close waits for the compactions under way. It may be called again.
func (d *draft) close() (err error) {
	if d.tables != nil {
		err = d.tables.Close()
		d.tables = nil
	}
	return d.outcome(err)
}

package kv

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// Backup writes the state, all or nothing, as a database of its own in a new or
// empty directory. It copies every byte: a hard link would share any damage.
func (s *State) Backup(ctx context.Context, path string) error {
	if !s.Exists() {
		return fmt.Errorf("%w to back up", ErrNoStore)
	}
	to := directory{fs: vfs.Default, path: path, shared: true, format: s.checkpoint.format}
	if err := to.checkUnused(); err != nil {
		return err
	}
	unlock, err := to.lock(ctx, func() {})
	if err != nil {
		return err
	}
	defer unlock()
	if err := to.checkUnused(); err != nil { // another backup may have come first
		return err
	}
	if err := to.emptyDraft(); err != nil {
		return err
	}
	from := s.checkpoint
	names, err := from.pebbleFiles()
	if err != nil {
		return err
	}
	for _, name := range names {
		if err := errors.Join(ctx.Err(), vfs.CopyAcrossFS(from.dir.fs, from.path(name), to.fs, to.join(draftName, name))); err != nil {
			return err
		}
	}
	records := make([]byte, s.logEnd-logHeaderSize)
	if _, err := io.ReadFull(io.NewSectionReader(from.log, logHeaderSize, int64(len(records))), records); err != nil {
		return from.dir.damaged(fmt.Errorf("the log of changes cannot be read: %w", err))
	}
	return to.publish(from.number, records)
}

func (d directory) checkUnused() error {
	switch _, err := d.newest(); {
	case errors.Is(err, ErrNoStore):
		return nil
	case err == nil || errors.Is(err, ErrNotAStore):
		return fmt.Errorf("%s is in use already; back up to a new or empty directory", d.path)
	default:
		return err
	}
}

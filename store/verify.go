package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
)

// Verify reads every key, and returns what does not agree with its checksum or with the rest: at
// most one fault for the examples, one for the source index and one for each blob. It does not
// look into blobs. If ctx ends, so does the reading, with that as a fault.
func (v *View) Verify(ctx context.Context) (faults []error) {
	note := func(part string, err error) {
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", part, err))
		}
	}
	note("the examples", v.verifyExamples(ctx))
	note("the source index", v.verifySources(ctx))
	listed := 0
	for memory := range uint32(len(v.header.Memories) + 1) {
		for _, name := range v.Blobs(memory, "") {
			listed++
			note(v.blobTitle(memory, name), errors.Join(ctx.Err(), v.verifyBlob(memory, name)))
		}
	}
	err := v.each(ctx, blobPrefix, func(_, _ []byte) error { listed--; return nil })
	if err == nil && listed < 0 {
		err = errors.New("there are some that the header does not list")
	}
	note("the blobs", err)
	return faults
}

// blobTitle names a blob for people.
func (v *View) blobTitle(memory uint32, name string) string {
	if m, err := v.memory(memory); err == nil {
		return fmt.Sprintf("%s to %s: %s", m.From, m.To, name)
	}
	return name
}

// each visits the keys that have a first byte, until there is an error.
func (v *View) each(ctx context.Context, prefix byte, visit func(key, value []byte) error) (failure error) {
	lower, upper := keysOf(prefix)
	err := v.reader.Scan(lower, upper, func(key, value []byte) bool {
		if failure = ctx.Err(); failure == nil {
			failure = visit(key, value)
		}
		return failure == nil
	})
	return errors.Join(err, failure)
}

func (v *View) verifyExamples(ctx context.Context) error {
	counts := make([]int, len(v.header.Memories)+1)
	err := v.each(ctx, examplePrefix, func(key, record []byte) error {
		id := binary.BigEndian.Uint32(key[1:])
		if _, err := decodeRecord(id, record); err != nil {
			return err
		}
		m, err := v.memory(recordMemory(record))
		if err != nil || id < m.First || id > min(m.Last, v.header.LastExample) {
			return fmt.Errorf("no memory claims example %d", id)
		}
		counts[m.ID]++
		removed, err := v.Removed(m.ID)
		if err == nil && removed.Contains(id) {
			return fmt.Errorf("example %d is both there and removed", id)
		}
		return err
	})
	for _, m := range v.header.Memories {
		if err == nil {
			_, err = v.Removed(m.ID)
		}
		if err == nil && counts[m.ID] != m.Examples {
			err = fmt.Errorf("the memory from %s to %s has %d, and should have %d", m.From, m.To, counts[m.ID], m.Examples)
		}
	}
	return err
}

// verifySources finds each example by its source and by its id, as a look-up would, and then
// has only to count the index's entries to know that there are no others.
func (v *View) verifySources(ctx context.Context) error {
	unexplained := 0
	err := v.each(ctx, sourcePrefix, func(_, list []byte) error { unexplained += sourceList(list).len(); return nil })
	if err != nil {
		return err
	}
	var failure error
	err = v.each(ctx, examplePrefix, func(key, record []byte) error {
		example, err := v.Example(binary.BigEndian.Uint32(key[1:]))
		if err != nil {
			return err
		}
		identity := identify(example)
		list, _, err := v.reader.Get(identity.sourceKey(recordMemory(record)))
		if unexplained--; err == nil && !bytes.Contains(list, sourceList(nil).with(example.ID, identity.hash())) {
			err = fmt.Errorf("it lacks example %d", example.ID)
		}
		failure = err
		return err
	})
	if err == nil && unexplained > 0 {
		return fmt.Errorf("it has %d entries for examples that are not there", unexplained)
	}
	return failure // any other error is that of the examples
}

// verifyBlob reads a large blob from Pebble, since a sound cache would hide damage there.
func (v *View) verifyBlob(memory uint32, name string) error {
	value, found, err := v.reader.Get(blobKey(memory, name))
	if err != nil {
		return err
	}
	if sum, known := v.header.Checksums[checksumKey(memory, name)]; !found || known && sum != blobcache.Checksum(value) {
		return errors.New("it is missing, or is not what was stored")
	}
	_, large, err := decodeBlob(value)
	if large == nil {
		return err
	}
	data := bytes.NewBuffer(make([]byte, 0, large.Size))
	if err := v.copyChunks(data, large.Serial); err != nil {
		return err
	}
	if blobcache.NewStamp(large.Serial, data.Bytes()) != *large || !slices.Contains(v.header.LargeBlobs, *large) {
		return blobcache.ErrMismatch
	}
	return nil
}

// DamagedCaches returns the paths of the cached blobs that a reader would have to write again.
func (v *View) DamagedCaches() []string { return v.store.blobs.Damaged(v.header.LargeBlobs) }

package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
	"github.com/precedent-mt/precedent/store/internal/kv"
)

const (
	// maxSmallBlob is the size up to which a blob is one value. Changing a larger
	// one makes a new checkpoint, which costs tens of milliseconds.
	maxSmallBlob = 512 << 10
	// chunkSize keeps Pebble's buffers small while a large blob passes through. Pebble also
	// tries every bit of a damaged block for a flip, in time that is the square of its size.
	chunkSize = 32 << 10
)

// A blob's value ends with its kind, so that a small blob starts where the
// allocation does, and is aligned.
const (
	smallBlob = iota // after its bytes
	largeBlob        // after its stamp
)

// Shared stands in for a memory's id to name the blobs that belong to the whole store.
const Shared = 0

var errBadBlob = kv.Damaged(errors.New("a blob cannot be decoded"))

// findBlob returns the bytes of a small blob or the stamp of a large one.
func (v *View) findBlob(memory uint32, name string) (small []byte, large *blobcache.Stamp, err error) {
	value, found, err := v.reader.Get(blobKey(memory, name))
	if err != nil {
		return nil, nil, err
	}
	if !found {
		return nil, nil, fmt.Errorf("blob %q: %w", name, ErrNotFound)
	}
	return decodeBlob(value)
}

func decodeBlob(value []byte) (small []byte, large *blobcache.Stamp, err error) {
	switch {
	case len(value) == 0:
		return nil, nil, errBadBlob
	case value[len(value)-1] == smallBlob:
		return slices.Clip(value[:len(value)-1]), nil, nil
	}
	large = new(blobcache.Stamp)
	if _, err := binary.Decode(value, binary.LittleEndian, large); err != nil {
		return nil, nil, errBadBlob
	}
	return nil, large, nil
}

// Blob returns the bytes that a memory keeps under a name, or ErrNotFound. They
// must not be altered, and large ones are memory-mapped. They stay valid while
// this view is open, and beyond that until the blob is replaced or the Store closed.
func (v *View) Blob(memory uint32, name string) ([]byte, error) {
	small, large, err := v.findBlob(memory, name)
	if large == nil {
		return small, err
	}
	data, err := v.store.blobs.Acquire(*large, func(w io.Writer) error { return v.copyChunks(w, large.Serial) })
	if errors.Is(err, blobcache.ErrMismatch) {
		return nil, kv.Damaged(err)
	} else if err != nil {
		return nil, err
	}
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if slices.Contains(v.acquired, *large) {
		v.store.blobs.Release(*large)
	} else {
		v.acquired = append(v.acquired, *large)
	}
	return data, nil
}

func (v *View) copyChunks(w io.Writer, serial uint64) error {
	var writeErr error
	err := v.reader.Scan(chunkKey(serial, 0), chunkKey(serial+1, 0), func(_, chunk []byte) bool {
		_, writeErr = w.Write(chunk)
		return writeErr == nil
	})
	return errors.Join(err, writeErr)
}

func (v *View) releaseBlobs() {
	if len(v.acquired) == 0 {
		return
	}
	v.store.mutex.Lock()
	defer v.store.mutex.Unlock()
	v.store.retireBlobs() // this view may have loaded some that were replaced before
	for _, stamp := range v.acquired {
		v.store.blobs.Release(stamp)
	}
	v.acquired = nil
}

func (v *View) blobNames(memory uint32) (*[]string, error) {
	if memory == Shared {
		return &v.header.Blobs, nil
	}
	m, err := v.memory(memory)
	if err != nil {
		return nil, err
	}
	return &m.Blobs, nil
}

// Blobs returns the names of a memory's blobs that begin with prefix, sorted.
func (v *View) Blobs(memory uint32, prefix string) []string {
	list, err := v.blobNames(memory)
	if err != nil {
		return nil
	}
	var names []string
	for _, name := range *list {
		if strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	return names
}

// PutBlob stores a copy of data under a name, in place of any earlier blob.
func (t *Tx) PutBlob(memory uint32, name string, data []byte) error {
	list, err := t.blobNames(memory)
	if err != nil {
		return err
	}
	if err := t.DeleteBlob(memory, name); err != nil {
		return err
	}
	at, _ := slices.BinarySearch(*list, name)
	*list = slices.Insert(*list, at, name)
	if len(data) <= maxSmallBlob {
		return t.setBlob(memory, name, slices.Concat(data, []byte{smallBlob}))
	}

	t.header.LastBlob++
	stamp := blobcache.NewStamp(t.header.LastBlob, data)
	t.header.LargeBlobs = append(t.header.LargeBlobs, stamp)
	t.changedLargeBlobs = true
	var caching sync.WaitGroup // the cache's file is written while the table is synced
	defer caching.Wait()
	caching.Go(func() {
		t.store.blobs.Write(stamp, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	})
	err = t.writer.Load(func(yield func(key, chunk []byte) bool) {
		for offset := 0; offset < len(data); offset += chunkSize {
			if !yield(chunkKey(stamp.Serial, uint64(offset)), data[offset:min(offset+chunkSize, len(data))]) {
				return
			}
		}
	})
	if err != nil {
		return err
	}
	value, err := binary.Append(nil, binary.LittleEndian, stamp)
	if err != nil {
		return err
	}
	return t.setBlob(memory, name, append(value, largeBlob))
}

func (t *Tx) setBlob(memory uint32, name string, value []byte) error {
	if t.header.Checksums == nil {
		t.header.Checksums = map[string]uint32{}
	}
	t.header.Checksums[checksumKey(memory, name)] = blobcache.Checksum(value)
	return t.writer.Set(blobKey(memory, name), value)
}

// DeleteBlob removes a blob, if there is one of that name.
func (t *Tx) DeleteBlob(memory uint32, name string) error {
	list, err := t.blobNames(memory)
	if err != nil {
		return err
	}
	at, found := slices.BinarySearch(*list, name)
	if !found {
		return nil
	}
	_, large, err := t.findBlob(memory, name)
	if err != nil {
		return err
	}
	*list = slices.Delete(*list, at, at+1)
	delete(t.header.Checksums, checksumKey(memory, name))
	if large != nil {
		t.header.LargeBlobs = slices.DeleteFunc(t.header.LargeBlobs, func(s blobcache.Stamp) bool { return s == *large })
		t.changedLargeBlobs = true
		if err := t.writer.Drop(chunkKey(large.Serial, 0), chunkKey(large.Serial+1, 0)); err != nil {
			return err
		}
	}
	return t.writer.Delete(blobKey(memory, name))
}

// DeleteBlobs removes the blobs whose names begin with prefix.
func (t *Tx) DeleteBlobs(memory uint32, prefix string) error {
	for _, name := range t.Blobs(memory, prefix) {
		if err := t.DeleteBlob(memory, name); err != nil {
			return err
		}
	}
	return nil
}

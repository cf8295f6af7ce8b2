package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
	"github.com/precedent-mt/precedent/store/internal/kv"
)

// A Loss is what Rebuild could not read. Memories are given by their ids.
type Loss struct {
	// Examples counts those that a memory should have and has not. IDs has the ids that are
	// neither there nor known to be removed; from now on they count as removed.
	Examples map[uint32]int
	IDs      *roaring.Bitmap
	Blobs    map[uint32][]string
	// Recent says that the log was damaged. Of the changes that it held, some may be lost
	// without a trace, and so without being counted here.
	Recent bool
}

// Rebuild writes the store in dir anew from all that can still be read of it, even if it does
// not open. Examples keep their ids. Before it commits, mend can see to the blobs. It is all or
// nothing, and keeps the old files in the directory that it returns.
//
// Files may hold several versions of a key, in an order that was lost with Pebble's manifest.
// That does not matter: an example never changes, a removal is final, the header has a version,
// and that header has the checksum of each blob.
func Rebuild(ctx context.Context, dir string, o Options, mend func(*Tx, Loss) error) (kept string, err error) {
	dir = filepath.Clean(dir)
	s := withCache(dir)
	tx := &Tx{View: &View{store: s, header: &header{}}, ctx: ctx}
	defer tx.releaseBlobs()
	kept, err = kv.Rebuild(ctx, dir, o.forDB(), func(remains *kv.Remains, inner *kv.Tx) error {
		tx.reader, tx.writer = &inner.Reader, inner
		r := &rebuilding{Tx: tx, remains: remains, gone: roaring.New(), saved: roaring.New()}
		r.loss = Loss{Examples: map[uint32]int{}, Blobs: map[uint32][]string{}, Recent: remains.LogDamaged}
		for _, step := range []func() error{r.findHeader, r.findRemovals, r.saveExamples, r.indexSources, r.countLosses, r.saveBlobs} {
			if err := step(); err != nil {
				return err
			}
		}
		if err := mend(tx, r.loss); err != nil {
			return err
		}
		return tx.flush()
	})
	if err == nil {
		s.blobs.Sweep(tx.header.LastBlob+1, tx.header.LargeBlobs)
	}
	return kept, err
}

type rebuilding struct {
	*Tx
	remains     *kv.Remains
	old         header
	gone, saved *roaring.Bitmap // ids of examples
	loss        Loss
}

func (r *rebuilding) scan(prefix byte, visit func(key, value []byte) error) error {
	lower, upper := keysOf(prefix)
	return r.remains.Scan(lower, upper, visit)
}

// lostVersions is more than the transactions that a log can hold. Skipping them keeps a running
// program from taking a new state for one that it knows.
const lostVersions = 1 << 20

func (r *rebuilding) findHeader() error {
	err := r.scan(headerPrefix, func(_, value []byte) error {
		var h header
		if json.Unmarshal(value, &h) == nil && h.Version > r.old.Version {
			r.old = h
		}
		return nil
	})
	if err == nil && r.old.Version == 0 {
		return errors.New("no copy of the store's header can be read, so its languages are unknown; nothing was changed; restore a backup")
	}
	r.header.Version, r.header.LastExample, r.header.LastBlob = r.old.Version+lostVersions, r.old.LastExample, r.old.LastBlob
	r.removed = map[uint32]*roaring.Bitmap{}
	for _, m := range r.old.Memories {
		m.Examples, m.Blobs = 0, nil
		r.header.Memories, r.removedFrom = append(r.header.Memories, m), append(r.removedFrom, m.ID)
		r.removed[m.ID] = roaring.New()
	}
	return err
}

func (r *rebuilding) findRemovals() error {
	err := r.scan(removedPrefix, func(key, value []byte) error {
		ids := roaring.New()
		if removed := r.removed[binary.BigEndian.Uint32(key[1:])]; removed != nil && ids.UnmarshalBinary(value) == nil {
			removed.Or(ids)
			r.gone.Or(ids)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.scan(examplePrefix, func(key, record []byte) error {
		if record == nil {
			r.gone.Add(binary.BigEndian.Uint32(key[1:]))
		}
		return nil
	})
}

func (r *rebuilding) saveExamples() error {
	return r.scan(examplePrefix, func(key, record []byte) error {
		id := binary.BigEndian.Uint32(key[1:])
		_, unreadable := decodeRecord(id, record)
		m, homeless := r.memory(recordMemory(record))
		if unreadable != nil || homeless != nil || r.gone.Contains(id) || !r.saved.CheckedAdd(id) {
			return nil
		}
		if m.First == 0 || id < m.First {
			m.First = id
		}
		m.Last, m.Examples, r.header.LastExample = max(m.Last, id), m.Examples+1, max(r.header.LastExample, id)
		return errors.Join(r.ctx.Err(), r.writer.Set(key, bytes.Clone(record)))
	})
}

func (r *rebuilding) indexSources() error {
	return r.each(r.ctx, examplePrefix, func(key, record []byte) error {
		example, err := decodeRecord(binary.BigEndian.Uint32(key[1:]), record)
		if err != nil {
			return err
		}
		identity := identify(example)
		sourceKey := identity.sourceKey(recordMemory(record))
		list, _, err := r.reader.Get(sourceKey)
		if err != nil {
			return err
		}
		return r.writer.Set(sourceKey, sourceList(list).with(example.ID, identity.hash()))
	})
}

// countLosses marks all that is not there as removed, so that no model cites it.
func (r *rebuilding) countLosses() error {
	r.loss.IDs = roaring.New()
	for i, m := range r.header.Memories {
		missing := roaring.New()
		missing.AddRange(uint64(max(m.First, 1)), uint64(m.Last)+1)
		missing.AndNot(r.saved)
		if lost := r.old.Memories[i].Examples - m.Examples; lost > 0 {
			r.loss.Examples[m.ID] = lost
			r.loss.IDs.Or(roaring.AndNot(missing, r.gone))
		}
		r.removed[m.ID].Or(missing)
	}
	if r.loss.Recent { // its ids may have been given out
		r.header.LastExample += min(kv.MaxLogKeys, ^r.header.LastExample)
	}
	return nil
}

func (r *rebuilding) saveBlobs() error {
	old := &View{header: &r.old}
	for memory := range uint32(len(r.old.Memories) + 1) {
		for _, name := range old.Blobs(memory, "") {
			data, found, err := r.findOldBlob(memory, name)
			if err == nil && found {
				err = r.PutBlob(memory, name, data)
			} else {
				r.loss.Blobs[memory] = append(r.loss.Blobs[memory], name)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

func (r *rebuilding) findOldBlob(memory uint32, name string) (data []byte, found bool, err error) {
	sum, known := r.old.Checksums[checksumKey(memory, name)]
	var versions [][]byte
	key := blobKey(memory, name)
	err = r.remains.Scan(key, append(slices.Clip(key), 0), func(_, value []byte) error {
		same := func(other []byte) bool { return bytes.Equal(value, other) }
		if value != nil && (!known || blobcache.Checksum(value) == sum) && !slices.ContainsFunc(versions, same) {
			versions = append(versions, bytes.Clone(value))
		}
		return nil
	})
	if err != nil || len(versions) != 1 {
		return nil, false, err
	}
	small, large, undecodable := decodeBlob(versions[0])
	if large == nil {
		return small, undecodable == nil, nil
	}
	if data = r.store.blobs.Read(*large); data != nil {
		return data, true, nil
	}
	data = make([]byte, large.Size)
	err = r.remains.Scan(chunkKey(large.Serial, 0), chunkKey(large.Serial, large.Size), func(key, chunk []byte) error {
		copy(data[binary.BigEndian.Uint64(key[len(key)-8:]):], chunk)
		return nil
	})
	return data, blobcache.NewStamp(large.Serial, data) == *large, err
}

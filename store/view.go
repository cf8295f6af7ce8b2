package store

import (
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
	"github.com/precedent-mt/precedent/store/internal/kv"
)

// A Memory is the examples of one language direction.
type Memory struct {
	ID        uint32
	From, To  string
	Tokenized bool // its text is already split into words
	Examples  int  // not counting removed ones
}

// A View has the reading methods of a Snapshot and of a Tx.
type View struct {
	store  *Store
	reader *kv.Reader
	header *header

	mutex    sync.Mutex
	removed  map[uint32]*roaring.Bitmap // by memory, those read so far
	acquired []blobcache.Stamp          // the large blobs read so far
}

// Version grows with each Update. In a Tx it is the version being written.
func (v *View) Version() uint64 { return v.header.Version }

// Memories returns the memories in the order of their creation.
func (v *View) Memories() []Memory {
	memories := make([]Memory, len(v.header.Memories))
	for i, memory := range v.header.Memories {
		memories[i] = memory.Memory
	}
	return memories
}

func (v *View) memory(id uint32) (*memoryHeader, error) {
	if id == 0 || uint64(id) > uint64(len(v.header.Memories)) {
		return nil, fmt.Errorf("memory %d: %w", id, ErrNotFound)
	}
	return &v.header.Memories[id-1], nil
}

// Example returns the example with an id, or ErrNotFound if there is none or it
// has been removed.
func (v *View) Example(id uint32) (Example, error) {
	record, err := v.record(id)
	if err != nil {
		return Example{}, err
	}
	return decodeRecord(id, record)
}

func (v *View) record(id uint32) ([]byte, error) {
	record, found, err := v.reader.Get(numberKey(examplePrefix, id))
	if err == nil && !found {
		err = fmt.Errorf("example %d: %w", id, ErrNotFound)
	}
	return record, err
}

// Examples yields a memory's examples from an id on, ascending. An error ends the
// sequence. In a Tx, writes made during the loop do not show in it.
func (v *View) Examples(memory, fromID uint32) iter.Seq2[Example, error] {
	return func(yield func(Example, error) bool) {
		m, err := v.memory(memory)
		if err != nil {
			yield(Example{}, err)
			return
		}
		if m.Examples == 0 || fromID > m.Last {
			return
		}
		lower, upper := numberKey(examplePrefix, max(fromID, m.First)), append(numberKey(examplePrefix, m.Last), 0)
		err = v.reader.Scan(lower, upper, func(key, record []byte) bool {
			if recordMemory(record) != memory {
				return true
			}
			example, err := decodeRecord(binary.BigEndian.Uint32(key[1:]), record)
			return yield(example, err) && err == nil
		})
		if err != nil {
			yield(Example{}, err)
		}
	}
}

// Removed returns the ids of the examples removed from a memory. The bitmap must
// not be altered; in a Tx it follows later removals.
func (v *View) Removed(memory uint32) (*roaring.Bitmap, error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if removed := v.removed[memory]; removed != nil {
		return removed, nil
	}
	value, found, err := v.reader.Get(numberKey(removedPrefix, memory))
	if err != nil {
		return nil, err
	}
	removed := roaring.New()
	if found {
		if err := removed.UnmarshalBinary(value); err != nil {
			return nil, kv.Damaged(err)
		}
	}
	if v.removed == nil {
		v.removed = map[uint32]*roaring.Bitmap{}
	}
	v.removed[memory] = removed
	return removed, nil
}

// backwardWindow is how many ids ExamplesBefore reads at a time, since keys can be
// scanned only upwards. It holds a usual page, and little is decoded in vain.
const backwardWindow = 256

// ExamplesBefore yields a memory's examples below an id, or all of them for 0,
// descending. An error ends the sequence.
func (v *View) ExamplesBefore(memory, id uint32) iter.Seq2[Example, error] {
	return func(yield func(Example, error) bool) {
		m, err := v.memory(memory)
		if err != nil {
			yield(Example{}, err)
			return
		}
		for last := min(id-1, m.Last); last >= max(m.First, 1); last -= min(last, backwardWindow) {
			window, err := v.examplesBetween(memory, last-min(last, backwardWindow)+1, last)
			if err != nil {
				yield(Example{}, err)
				return
			}
			for _, example := range slices.Backward(window) {
				if !yield(example, nil) {
					return
				}
			}
		}
	}
}

func (v *View) examplesBetween(memory, first, last uint32) (examples []Example, failure error) {
	err := v.reader.Scan(numberKey(examplePrefix, first), append(numberKey(examplePrefix, last), 0), func(key, record []byte) bool {
		if recordMemory(record) == memory {
			var example Example
			example, failure = decodeRecord(binary.BigEndian.Uint32(key[1:]), record)
			examples = append(examples, example)
		}
		return failure == nil
	})
	if err != nil {
		return nil, err
	}
	return examples, failure
}

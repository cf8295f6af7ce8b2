package store

import (
	"encoding/binary"
	"encoding/json"
	"fmt"

	"github.com/precedent-mt/precedent/store/internal/blobcache"
	"github.com/precedent-mt/precedent/store/internal/kv"
)

// A key's first byte says what it holds. Examples and chunks come last: their keys
// only ascend, so their tables overlap nothing and are rarely rewritten.
const (
	blobPrefix    = 'b' // memory, name: a small blob, or the stamp of a large one
	headerPrefix  = 'h' // the header
	removedPrefix = 'r' // memory: a Roaring bitmap of removed examples
	sourcePrefix  = 's' // memory, hash of a source text: the examples that have it
	examplePrefix = 'x' // id: an example
	chunkPrefix   = 'z' // serial of a large blob, offset: part of its bytes
)

func numberKey(prefix byte, number uint32) []byte {
	const longestFixedKey = 13
	return binary.BigEndian.AppendUint32(append(make([]byte, 0, longestFixedKey), prefix), number)
}

func blobKey(memory uint32, name string) []byte {
	return append(numberKey(blobPrefix, memory), name...)
}

func checksumKey(memory uint32, name string) string { return fmt.Sprint(memory, "/", name) }

// keysOf returns the bounds of the keys that have a first byte.
func keysOf(prefix byte) (lower, upper []byte) { return []byte{prefix}, []byte{prefix + 1} }

func chunkKey(serial, offset uint64) []byte {
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64([]byte{chunkPrefix}, serial), offset)
}

// upgrades returns the steps that lead from format 1 to the present format. A change that an
// earlier version would misread adds one, which rewrites the keys concerned.
func upgrades() []func(*kv.Tx) error { return nil }

// The header is all that a snapshot reads in advance. Its field names are part of
// the format.
type header struct {
	Version     uint64
	LastExample uint32
	LastBlob    uint64
	Memories    []memoryHeader // memory i has the ID i+1
	LargeBlobs  []blobcache.Stamp
	Blobs       []string `json:",omitempty"` // the shared ones, sorted
	// Checksums has that of each blob's value, by checksumKey. It tells the present value from
	// earlier ones where the order of Pebble's tables has been lost.
	Checksums map[string]uint32 `json:",omitempty"`
}

type memoryHeader struct {
	Memory
	// First and Last enclose the ids of the memory's examples, so that reading one
	// memory can skip those imported before and after it.
	First, Last uint32
	Blobs       []string // sorted
}

func readHeader(reader *kv.Reader) (*header, error) {
	h := &header{}
	value, found, err := reader.Get([]byte{headerPrefix})
	if !found {
		return h, err
	}
	if err := json.Unmarshal(value, h); err != nil {
		return nil, kv.Damaged(err)
	}
	return h, nil
}

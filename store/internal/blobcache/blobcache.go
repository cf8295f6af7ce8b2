// Package blobcache serves large blobs from memory-mapped files, so that a model
// costs no heap, loads without being copied, and is shared between processes.
//
// A file holds the blob's bytes and is named after its stamp. It is checked
// against the stamp whenever it is mapped, so it needs no sync, and whatever
// happens to it costs only the time to write it again.
package blobcache

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/blevesearch/mmap-go"
)

// A Stamp identifies the content of a blob.
type Stamp struct {
	Serial   uint64 // ascends as blobs are written
	Size     uint64
	Checksum uint32 // CRC32C
}

// NewStamp returns the stamp of data.
func NewStamp(serial uint64, data []byte) Stamp {
	return Stamp{serial, uint64(len(data)), Checksum(data)}
}

// Checksum returns the CRC32C of data.
func Checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

func (s Stamp) matches(data []byte) bool { return s == NewStamp(s.Serial, data) }

func (s Stamp) fileName() string { return fmt.Sprintf("%d-%08x", s.Serial, s.Checksum) }

// ErrMismatch reports a source that does not deliver what the stamp describes.
var ErrMismatch = errors.New("a blob does not match its checksum")

// A Source writes out a blob's true content.
type Source func(io.Writer) error

// A Cache is safe for concurrent use.
type Cache struct {
	dir   string
	mutex sync.Mutex
	blobs map[Stamp]*blob
}

type blob struct {
	users   int  // guarded by the cache's mutex
	retired bool // likewise; the last user unloads it

	loading sync.Mutex
	data    []byte
	mapping mmap.MMap // nil if data is on the heap
}

// New returns a cache that keeps its files in dir, or has none if dir is empty.
func New(dir string) *Cache { return &Cache{dir: dir, blobs: map[Stamp]*blob{}} }

// Acquire returns a blob's bytes. Unless it fails, Release must follow. The bytes
// stay valid until the blob has been both released and retired.
func (c *Cache) Acquire(stamp Stamp, source Source) ([]byte, error) {
	c.mutex.Lock()
	b := c.blobs[stamp]
	if b == nil {
		b = &blob{}
		c.blobs[stamp] = b
	}
	b.users++
	c.mutex.Unlock()

	b.loading.Lock()
	defer b.loading.Unlock()
	if b.data == nil {
		if err := c.load(b, stamp, source); err != nil {
			c.Release(stamp)
			return nil, err
		}
	}
	return b.data, nil
}

func (c *Cache) load(b *blob, stamp Stamp, source Source) error {
	if b.mapping = c.mapFile(stamp); b.mapping == nil && c.Write(stamp, source) {
		b.mapping = c.mapFile(stamp)
	}
	if b.mapping != nil {
		b.data = b.mapping
		return nil
	}
	heap := bytes.NewBuffer(make([]byte, 0, stamp.Size))
	if err := source(heap); err != nil {
		return err
	}
	if !stamp.matches(heap.Bytes()) {
		return ErrMismatch
	}
	b.data = heap.Bytes()
	return nil
}

// mapFile returns nil unless the blob's file is there and sound.
func (c *Cache) mapFile(stamp Stamp) mmap.MMap {
	if c.dir == "" {
		return nil
	}
	file, err := os.Open(filepath.Join(c.dir, stamp.fileName()))
	if err != nil {
		return nil
	}
	defer file.Close()
	mapping, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil
	}
	if !stamp.matches(mapping) {
		_ = mapping.Unmap()
		return nil
	}
	return mapping
}

// Read returns a copy of the blob's file, or nil unless it is there and sound.
func (c *Cache) Read(stamp Stamp) []byte {
	mapping := c.mapFile(stamp)
	if mapping == nil {
		return nil
	}
	defer mapping.Unmap() //nolint:errcheck // it was only read
	return bytes.Clone(mapping)
}

// Damaged returns the paths of those of the blobs' files that are there, but not sound.
func (c *Cache) Damaged(stamps []Stamp) (paths []string) {
	for _, stamp := range stamps {
		path := filepath.Join(c.dir, stamp.fileName())
		if mapping := c.mapFile(stamp); mapping != nil {
			_ = mapping.Unmap()
		} else if _, err := os.Stat(path); err == nil && c.dir != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

// Write makes the blob's file and reports whether it could. It renames a new file
// into place, because altering one would fault a process that has it mapped.
func (c *Cache) Write(stamp Stamp, source Source) bool {
	if c.dir == "" || os.MkdirAll(c.dir, os.ModePerm) != nil {
		return false
	}
	path := filepath.Join(c.dir, stamp.fileName())
	temporary := path + "." + rand.Text()
	file, err := os.Create(temporary) // unlike CreateTemp, readable by whoever reads the store
	if err != nil {
		return false
	}
	if errors.Join(source(file), file.Close()) != nil || os.Rename(temporary, path) != nil {
		_ = os.Remove(temporary)
		return false
	}
	return true
}

// Release undoes one Acquire.
func (c *Cache) Release(stamp Stamp) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.blobs[stamp].users--
	c.unloadIfDone(stamp)
}

// Retire unloads the blobs that are not live, each when its last user is done.
func (c *Cache) Retire(live func(Stamp) bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for stamp, b := range c.blobs {
		b.retired = !live(stamp)
		c.unloadIfDone(stamp)
	}
}

func (c *Cache) unloadIfDone(stamp Stamp) {
	if b := c.blobs[stamp]; b.retired && b.users == 0 {
		if b.mapping != nil {
			_ = b.mapping.Unmap()
		}
		delete(c.blobs, stamp)
	}
}

// Sweep removes the files of blobs that are not live and whose serial is below
// limit; later ones may be another writer's. A process that has one mapped keeps
// its content.
func (c *Cache) Sweep(limit uint64, live []Stamp) {
	if c.dir == "" {
		return
	}
	keep := map[string]bool{}
	for _, stamp := range live {
		keep[stamp.fileName()] = true
	}
	files, _ := os.ReadDir(c.dir)
	for _, file := range files {
		var serial uint64
		if _, err := fmt.Sscanf(file.Name(), "%d-", &serial); err == nil && serial < limit && !keep[file.Name()] {
			_ = os.Remove(filepath.Join(c.dir, file.Name()))
		}
	}
}

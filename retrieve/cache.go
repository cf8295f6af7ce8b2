package retrieve

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/precedent-mt/precedent/retrieve/internal/cachefile"
	"github.com/precedent-mt/precedent/store"
)

// A Cache keeps the word classes and word graphs of one store's memories, in
// memory from one version of the store to the next and in files from one process to
// the next. It saves time and changes no result. It is safe for concurrent use.
type Cache struct {
	store *store.Store // nil if no files are kept

	mutex  sync.Mutex
	pieces map[uint32]map[uint64][]byte // by memory and stamp
}

// NewCache returns a cache that keeps its files in the store's cache folder, if it
// has one. Nothing is read or written until a Retriever is prepared with it.
func NewCache(s *store.Store) *Cache { return &Cache{store: s} }

// Damaged returns the paths of a memory's files that are not sound.
func (c *Cache) Damaged(memory uint32) []string { return c.folderOf(memory).Damaged() }

func (c *Cache) folderOf(memory uint32) cachefile.Folder {
	if c.store == nil {
		return ""
	}
	if dir := c.store.CacheDir(); dir != "" {
		return cachefile.Folder(filepath.Join(dir, fmt.Sprint("semantic-", memory)))
	}
	return ""
}

// A cacheVisit fetches all the pieces that one version of a memory needs, and then
// lets go of the rest. It has the cache to itself meanwhile.
type cacheVisit struct {
	*Cache
	memory uint32
	folder func() cachefile.Folder
	used   map[uint64][]byte
	wrote  bool
}

func (c *Cache) visit(memory uint32) *cacheVisit {
	c.mutex.Lock()
	folder := sync.OnceValue(func() cachefile.Folder { return c.folderOf(memory) })
	return &cacheVisit{Cache: c, memory: memory, folder: folder, used: map[uint64][]byte{}}
}

// fetch returns the piece that has a stamp, and derives it if need be. It gets a
// file only if it is costly.
func (v *cacheVisit) fetch(stamp uint64, costly bool, derive func() ([]byte, error)) (data []byte, err error) {
	if data = v.pieces[v.memory][stamp]; data == nil && costly {
		data = v.folder().Read(stamp)
	}
	if data == nil {
		if data, err = derive(); err != nil {
			return nil, err
		}
		if costly {
			v.folder().Write(stamp, data)
			v.wrote = true
		}
	}
	v.used[stamp] = data
	return data, nil
}

// end closes the visit. One that was cut short does not know what is stale.
func (v *cacheVisit) end(complete bool) {
	defer v.mutex.Unlock()
	if !complete {
		return
	}
	if v.pieces == nil {
		v.pieces = map[uint32]map[uint64][]byte{}
	}
	if v.pieces[v.memory] = v.used; v.wrote {
		v.folder().Keep(slices.Collect(maps.Keys(v.used)))
	}
}

package phrase

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// cacheFrom is the number of occurrences from which a fragment is cached. Rarer
	// ones are quick to extract, and seldom come again.
	cacheFrom = 8
	// generationSize is the number of candidates in one generation, about 25 MB.
	generationSize = 100_000
)

// A cache keeps the fragments in recent use. When the young generation is full the
// old one is dropped, so memory stays bounded at no cost to a hit.
type cache struct {
	mutex      sync.RWMutex
	young, old map[uint64]fragment
	size       int
}

func (c *cache) get(words []uint32, extract func() fragment) fragment {
	key := numeric.HashWords(words)
	c.mutex.RLock()
	f, young := c.young[key]
	old := false
	if !young {
		f, old = c.old[key]
	}
	c.mutex.RUnlock()
	if young {
		return f
	}
	if !old {
		f = extract()
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.young == nil || c.size > generationSize {
		c.old, c.young, c.size = c.young, map[uint64]fragment{}, 0
	}
	c.young[key] = f
	c.size += len(f.candidates) + 1
	return f
}

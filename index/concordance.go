package index

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/store"
)

// A Side says where a phrase is looked for.
type Side uint8

// The sides of an example.
const (
	BothSides Side = iota
	SourceSide
	TargetSide
)

// SearchOptions limit a search of the concordance. The zero value finds every
// example that has the phrase on either side.
type SearchOptions struct {
	Side Side
	// Limit, if positive, is the most examples to return.
	Limit int
	// Threads is for catching up; 0 means all cores.
	Threads int
	// Progress, if set, is called while the concordance catches up with new examples.
	Progress func(done, total int)
}

// A Range is the bytes from Start up to End of a text.
type Range struct{ Start, End int }

// A Hit is an example that has the phrase, with its places on each side searched.
type Hit struct {
	Example        store.Example
	Source, Target []Range
}

// A Concordance finds phrases in a store's examples. It is safe for concurrent
// use, and any number of processes may search one store at once: none holds the
// cache's files between searches.
type Concordance struct {
	store *store.Store

	mutex    sync.Mutex
	inMemory map[uint32]*termIndex // by memory, for a store that has no cache folder
	verified sync.Map              // by folder, the manifest whose checksums were last found right
}

// NewConcordance returns the concordance of a store. Nothing is read or built
// before the first search.
func NewConcordance(s *store.Store) *Concordance {
	return &Concordance{store: s, inMemory: map[uint32]*termIndex{}}
}

// Close frees what the concordance keeps in memory.
func (c *Concordance) Close() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var err error
	for _, terms := range c.inMemory {
		err = errors.Join(err, terms.close())
	}
	clear(c.inMemory)
	return err
}

// Search returns the examples that have the phrase, newest first, as of the
// store's latest state. The phrase is plain text. Case, spacing and menu keys are
// ignored; every word, number, placeholder and punctuation mark counts.
func (c *Concordance) Search(ctx context.Context, memory store.Memory, phrase string, options SearchOptions) ([]Hit, error) {
	if options.Side > TargetSide {
		return nil, fmt.Errorf("search: there is no side %d", options.Side)
	}
	q := newPhraseQuery(memory, phrase, options)
	if len(q.phrases[sourceField])+len(q.phrases[targetField]) == 0 {
		return nil, nil
	}
	if dir := c.cacheDir(memory.ID); dir != "" {
		return c.searchCache(ctx, dir, q)
	}
	return c.searchInMemory(ctx, q)
}

func (c *Concordance) searchInMemory(ctx context.Context, q *phraseQuery) (hits []Hit, err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	terms := c.inMemory[q.memory.ID]
	if terms == nil {
		if terms, err = openTermIndex("", coverage{}, true, q.Threads); err != nil {
			return nil, err
		}
		c.inMemory[q.memory.ID] = terms
	}
	snapshot, err := c.store.Snapshot()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, snapshot.Close()) }()
	if err := terms.catchUp(ctx, snapshot.View, q); err != nil {
		return nil, err
	}
	return q.run(ctx, snapshot.View, terms)
}

// A phraseQuery is one search, prepared for each field.
type phraseQuery struct {
	SearchOptions
	memory    store.Memory
	splitters [fields]termSplitter
	phrases   [fields][]term // empty for a side that is not searched
}

func newPhraseQuery(memory store.Memory, phrase string, options SearchOptions) *phraseQuery {
	q := &phraseQuery{SearchOptions: options, memory: memory, splitters: newTermSplitters(memory)}
	if options.Side != TargetSide {
		q.phrases[sourceField] = q.splitters[sourceField].split(phrase)
	}
	if options.Side != SourceSide {
		q.phrases[targetField] = q.splitters[targetField].split(phrase)
	}
	return q
}

// run asks bleve for the examples that have all of the phrase's terms, and checks
// their order in the text itself. The text is needed anyway for the places, and the
// index is much smaller and quicker to build without positions.
func (q *phraseQuery) run(ctx context.Context, view *store.View, terms *termIndex) ([]Hit, error) {
	candidates := roaring.New()
	for field, phrase := range q.phrases {
		if err := terms.addHolders(ctx, candidates, fieldNames[field], indexedTerms(phrase)); err != nil {
			return nil, fmt.Errorf("searching the concordance: %w", err)
		}
	}
	var hits []Hit
	for _, id := range slices.Backward(candidates.ToArray()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		example, err := view.Example(id)
		if err != nil {
			return nil, fmt.Errorf("example %d of the concordance: %w", id, err)
		}
		hit := Hit{Example: example, Source: q.places(sourceField, example.Source), Target: q.places(targetField, example.Target)}
		if len(hit.Source)+len(hit.Target) == 0 {
			continue
		}
		if hits = append(hits, hit); len(hits) == q.Limit {
			break
		}
	}
	return hits, nil
}

// places returns where a text has the phrase, without overlaps.
func (q *phraseQuery) places(field int, raw string) (places []Range) {
	phrase := q.phrases[field]
	if len(phrase) == 0 {
		return nil
	}
	for rest := q.splitters[field].split(raw); len(rest) >= len(phrase); {
		if !slices.EqualFunc(rest[:len(phrase)], phrase, func(a, b term) bool { return a.text == b.text }) {
			rest = rest[1:]
			continue
		}
		places = append(places, Range{rest[0].Start, rest[len(phrase)-1].End})
		rest = rest[len(phrase):]
	}
	return places
}

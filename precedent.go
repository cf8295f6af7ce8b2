// Package precedent translates by precedent: it keeps past translations in one
// indexed store, and finds the ones that bear on a new text.
//
// [Open] a [Store], and choose one of its language directions with [Store.Memory].
// A [Memory] takes examples from files or one by one, and they can be looked up
// as soon as the call returns.
//
// Handles are safe for concurrent use, and any number of processes may have one
// store open. Each call sees all that was written before it began, by any of them.
// Each write is durable, and is all or nothing.
package precedent

import (
	"context"
	"errors"
	"sync"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// Errors to test for with errors.Is.
var (
	// ErrNoStore reports that a directory is missing or empty.
	ErrNoStore = store.ErrNoStore
	// ErrNotFound reports an id that no example has.
	ErrNotFound = store.ErrNotFound
	// ErrNoMemory reports that no memory has the language direction asked for.
	ErrNoMemory = errors.New("no memory")
	// ErrDirection reports languages that are not well-formed, or that leave doubt
	// about the memory meant.
	ErrDirection = errors.New("the language direction is unclear")
)

// Options are the settings of [Open]. The zero value opens an existing store.
type Options struct {
	// Create accepts a missing or empty directory. The store appears on disk with
	// the first write that succeeds.
	Create bool
	// Threads limits the cores that one call uses; 0 means all. At most 1,024 are
	// used. It never changes a result.
	Threads int
	// OnWait, if set, is called when a write has to wait for another writer.
	OnWait func()
}

// A Progress function hears how far a step of some long work has come, in a unit
// of the step's choosing. The total is 0 if it is not known.
type Progress func(step string, done, total int64)

func (p Progress) report(step string, done, total int64) {
	if p != nil {
		p(step, done, total)
	}
}

// A Store holds one memory for each language direction.
type Store struct {
	store       *store.Store
	concordance *index.Concordance
	graphs      *retrieve.Cache
	threads     int

	mutex   sync.Mutex
	current *state // nil before the first read and after Close
}

// Open opens the store in a directory. It takes a few milliseconds at any size.
func Open(dir string, o Options) (*Store, error) {
	opened, err := store.Open(dir, store.Options{Create: o.Create, OnWait: o.OnWait})
	if err != nil {
		return nil, err
	}
	return newStore(opened, o), nil
}

func newStore(opened *store.Store, o Options) *Store {
	return &Store{store: opened, concordance: index.NewConcordance(opened), graphs: retrieve.NewCache(opened), threads: o.Threads}
}

// Close closes the store. Later calls on it and on its memories fail.
func (s *Store) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.replaceState(nil)
	return errors.Join(s.concordance.Close(), s.store.Close())
}

// Info describes a store.
type Info struct {
	Memories []MemoryInfo `json:"memories"`
	Syntax   []SyntaxInfo `json:"syntax,omitzero"`
	// Dictionaries have only their names, kinds and languages.
	Dictionaries []DictionaryInfo `json:"dictionaries,omitzero"`
}

// Info lists the memories in the order in which they were made.
func (s *Store) Info() (Info, error) {
	current, err := s.acquire()
	if err != nil {
		return Info{}, err
	}
	defer current.release()
	info := Info{Memories: []MemoryInfo{}, Dictionaries: listDictionaries(current.snapshot.View)}
	for _, memory := range current.snapshot.Memories() {
		info.Memories = append(info.Memories, describe(current.snapshot.View, memory))
	}
	for _, language := range model.SyntaxLanguages(current.snapshot.View) {
		info.Syntax = append(info.Syntax, describeSyntax(current.snapshot.View, language))
	}
	return info, nil
}

// Backup copies the store, as it is now, to a new or empty directory. Others may
// go on writing meanwhile. The copy is a store like any other.
func (s *Store) Backup(ctx context.Context, dir string) error { return s.store.Backup(ctx, dir) }

package precedent

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/glossary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/internal/sentence"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// A state is one version of the store and what has been loaded from it. Calls
// share it until the version changes, and the last one to finish closes it.
type state struct {
	snapshot *store.Snapshot
	memories map[uint32]*loadedMemory
	users    atomic.Int64
}

// A loadedMemory is one memory in a state. Its parts load when first asked for.
type loadedMemory struct {
	store.Memory
	view           *store.View
	backup         func(ctx context.Context, dir string) error // of what the view shows
	source, target *text.Tokenizer
	retriever      func() (*retrieve.Retriever, error)
	model          func() (*model.Model, error)
	glossary       func() (*glossary.Glossary, error)
	penalties      func() (*penalty.Table, error)
	abbreviations  func() (sentence.Abbreviations, error)
	parts          *engine.Parts
	engines        sync.Map // see idleEngines
}

func loadMemory(snapshot *store.Snapshot, memory store.Memory) *loadedMemory {
	view := snapshot.View
	return &loadedMemory{
		Memory:        memory,
		view:          view,
		backup:        snapshot.Backup,
		parts:         engine.OpenParts(view, memory.ID),
		source:        text.NewTokenizer(memory.From, memory.Tokenized),
		target:        text.NewTokenizer(memory.To, memory.Tokenized),
		retriever:     sync.OnceValues(func() (*retrieve.Retriever, error) { return retrieve.Open(view, memory) }),
		model:         sync.OnceValues(func() (*model.Model, error) { return loadModel(view, memory) }),
		glossary:      sync.OnceValues(func() (*glossary.Glossary, error) { return openGlossary(view, memory.ID) }),
		penalties:     sync.OnceValues(func() (*penalty.Table, error) { return penalty.Open(view, memory.ID) }),
		abbreviations: sync.OnceValues(func() (sentence.Abbreviations, error) { return learnAbbreviations(view, memory) }),
	}
}

// loadModel asks about the tokeniser first, since training again is no remedy for that.
func loadModel(view *store.View, memory store.Memory) (*model.Model, error) {
	if err := index.CheckTokenizer(view, memory.ID); err != nil {
		return nil, err
	}
	return model.Load(view, memory)
}

// trained returns the model, or an error that names the memory.
func (l *loadedMemory) trained() (*model.Model, error) {
	trained, err := l.model()
	if errors.Is(err, ErrUntrained) {
		err = fmt.Errorf("the memory from %s to %s is %w", l.From, l.To, err)
	}
	return trained, err
}

// modelIfTrained returns nil for a memory that has none.
func (l *loadedMemory) modelIfTrained() (*model.Model, error) {
	trained, err := l.model()
	if errors.Is(err, ErrUntrained) {
		return nil, nil
	}
	return trained, err
}

// acquire returns the latest state, which the caller must release.
func (s *Store) acquire() (*state, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	snapshot, err := s.store.Snapshot()
	if err != nil {
		return nil, err
	}
	if s.current != nil && s.current.snapshot.Version() == snapshot.Version() {
		_ = snapshot.Close()
	} else {
		next := &state{snapshot: snapshot, memories: map[uint32]*loadedMemory{}}
		for _, memory := range snapshot.Memories() {
			next.memories[memory.ID] = loadMemory(snapshot, memory)
		}
		next.users.Store(1)
		s.replaceState(next)
	}
	s.current.users.Add(1)
	return s.current, nil
}

// replaceState needs the store's mutex held.
func (s *Store) replaceState(next *state) {
	if s.current != nil {
		s.current.release()
	}
	s.current = next
}

func (s *state) release() {
	if s.users.Add(-1) == 0 {
		_ = s.snapshot.Close()
	}
}

// acquire returns the memory in the latest state, valid until release is called.
func (m *Memory) acquire() (loaded *loadedMemory, release func(), err error) {
	current, err := m.store.acquire()
	if err != nil {
		return nil, nil, err
	}
	if loaded = current.memories[m.id.Load()]; loaded == nil {
		memory, err := m.find(current.snapshot.View)
		if err != nil {
			current.release()
			return nil, nil, err
		}
		loaded = current.memories[memory.ID]
		m.id.Store(memory.ID)
	}
	return loaded, current.release, nil
}

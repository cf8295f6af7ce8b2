package precedent

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

// An Example is a text and its translation, as they were written.
type Example struct {
	// ID is unique in the store and never reused. A newer example has a higher one.
	ID     uint32 `json:"id"`
	Source string `json:"source"`
	Target string `json:"target"`
	// Origin names where the example came from, such as a file or a project.
	Origin   string `json:"origin"`
	Document string `json:"document,omitzero"`
	// Context is a key that tells apart the uses of one source text.
	Context string `json:"context,omitzero"`
	// Position is the example's place in its document.
	Position int       `json:"position,omitzero"`
	Date     time.Time `json:"date,omitzero"`
	Weight   float32   `json:"weight,omitzero"`
	// Details holds authors, notes, properties and inline codes. It is nil if there are none.
	Details *Details `json:"details,omitzero"`
}

type (
	// Details are what a file says of an example beyond its text.
	Details = store.Details
	// A Property is a named value among an example's details.
	Property = store.Property
	// A Code is what a neutral tag in an example's text, such as <g1>, stands for.
	Code = store.Code
)

// A Memory is a handle on the examples of one language direction.
type Memory struct {
	store     *Store
	direction direction
	// id is set by the first read, so that memories made later cannot change what
	// the handle means.
	id atomic.Uint32
}

// Memory returns the memory from one language to another. Languages are BCP 47
// tags in any letter case, with - or _. "de" finds "de-DE" and the reverse, and
// an exact tag wins. Either may be "" if the store, or a file that is imported,
// leaves no doubt.
//
// The memory need not exist: [Memory.Import] and [Memory.Add] make it, and until
// then other methods return [ErrNoMemory].
func (s *Store) Memory(from, to string) (*Memory, error) {
	direction, err := parseDirection(from, to)
	if err != nil {
		return nil, err
	}
	return &Memory{store: s, direction: direction}, nil
}

func (m *Memory) find(view *store.View) (store.Memory, error) {
	memories, id := view.Memories(), m.id.Load()
	if i := slices.IndexFunc(memories, func(memory store.Memory) bool { return memory.ID == id }); i >= 0 {
		return memories[i], nil
	}
	return m.direction.choose(memories, langtag.Compatible)
}

// MemoryInfo describes a memory.
type MemoryInfo struct {
	From     string `json:"from"`
	To       string `json:"to"`
	Examples int    `json:"examples"`
	// Trained reports whether it has the models that translation needs.
	Trained bool `json:"trained"`
	// Tokenized reports whether its text is already split into words, in and out.
	Tokenized bool `json:"tokenized"`
}

// Info describes the memory, or says why the store has none that fits.
func (m *Memory) Info() (MemoryInfo, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return MemoryInfo{}, err
	}
	defer release()
	return describe(loaded.view, loaded.Memory), nil
}

func describe(view *store.View, memory store.Memory) MemoryInfo {
	return MemoryInfo{
		From: memory.From, To: memory.To, Examples: memory.Examples, Tokenized: memory.Tokenized,
		Trained: model.Trained(view, memory.ID),
	}
}

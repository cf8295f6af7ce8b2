package engine

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

// partBlobs begins the names of the blobs that hold parts.
const partBlobs = "engine/"

// Parts are the models that engines have beyond the default ones. A part's name begins
// with that of its engine and a slash. Reading is safe for concurrent use.
type Parts struct {
	view    *store.View
	memory  uint32
	fresh   map[string][]byte // made by training, and not yet stored
	dropped []string          // the engines whose stored parts no longer count
	opened  sync.Map          // for openOnce
}

// OpenParts returns the parts that a memory has. They are read when first asked for.
func OpenParts(view *store.View, memory uint32) *Parts {
	return &Parts{view: view, memory: memory, fresh: map[string][]byte{}}
}

// Clone returns parts that can be changed apart from these.
func (p *Parts) Clone() *Parts {
	return &Parts{view: p.view, memory: p.memory, fresh: maps.Clone(p.fresh), dropped: slices.Clone(p.dropped)}
}

// Drop forgets the parts of an engine.
func (p *Parts) Drop(engine string) {
	p.dropped = append(p.dropped, engine)
	maps.DeleteFunc(p.fresh, func(name string, _ []byte) bool { return ownerOf(name) == engine })
	p.opened.Clear()
}

// Save stores what has been made and dropped.
func (p *Parts) Save(tx *store.Tx) error {
	for _, engine := range p.dropped {
		if err := tx.DeleteBlobs(p.memory, partBlobs+engine+"/"); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p.fresh)) {
		if err := tx.PutBlob(p.memory, partBlobs+name, p.fresh[name]); err != nil {
			return err
		}
	}
	return nil
}

func ownerOf(part string) string {
	engine, _, _ := strings.Cut(part, "/")
	return engine
}

func (p *Parts) put(name string, data []byte) {
	p.fresh[name] = data
	p.opened.Delete(name)
}

// has reports whether there is a part.
func (p *Parts) has(name string) bool {
	_, err := p.bytes(name)
	return !errors.Is(err, store.ErrNotFound)
}

func (p *Parts) bytes(name string) ([]byte, error) {
	if data, ok := p.fresh[name]; ok {
		return data, nil
	}
	if slices.Contains(p.dropped, ownerOf(name)) {
		return nil, store.ErrNotFound
	}
	return p.view.Blob(p.memory, partBlobs+name)
}

// openOnce returns what open does, which is called once for all goroutines. A key that is not
// the name of a part must not begin like one.
func openOnce[T any](p *Parts, key string, open func() (T, error)) (T, error) {
	once, _ := p.opened.LoadOrStore(key, sync.OnceValues(open))
	return once.(func() (T, error))()
}

// part returns a part, which is decoded once for all goroutines. It may borrow the buffer.
func part[T any](s *System, name string, decode func(*flat.Reader) T) (T, error) {
	return openOnce(s.Parts, name, func() (value T, err error) {
		data, err := s.Parts.bytes(name)
		if errors.Is(err, store.ErrNotFound) {
			return value, Untrained(ownerOf(name))
		}
		if err == nil {
			r := flat.NewReader(data)
			value = decode(r)
			err = r.Err()
		}
		if err != nil {
			err = fmt.Errorf(`%s: %w; run "precedent train --engine %s" to rebuild it`, partBlobs+name, err, ownerOf(name))
		}
		return value, err
	})
}

// An attachable is a part with examples of its own, which must be told the default models and
// what has since been removed or penalised.
type attachable interface {
	Open(m *model.Model, removed *roaring.Bitmap, penalties map[string]int) error
}

// attachedPart is part for one that is attachable.
func attachedPart[T attachable](s *System, name string, decode func(*flat.Reader) T) (none T, _ error) {
	removed, err := s.View.Removed(s.Memory.ID)
	if err != nil {
		return none, err
	}
	var penalties map[string]int
	if s.Penalties != nil {
		penalties = s.Penalties.Origins
	}
	return part(s, name, func(r *flat.Reader) T {
		m := decode(r)
		r.Require(r.Err() == nil && m.Open(s.Model, removed, penalties) == nil)
		return m
	})
}

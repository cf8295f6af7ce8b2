package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/glossary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

// A Term is an entry of a memory's glossary. Wherever an engine builds a translation of a
// text that has Source, it uses one of Targets. Case does not matter, unless Source is
// all in capitals.
type Term struct {
	Source string `json:"source"`
	// Targets is empty for a term that is not to be translated.
	Targets []string `json:"targets"`
}

func openGlossary(view *store.View, memory uint32) (*glossary.Glossary, error) {
	data, err := view.Blob(memory, glossary.BlobName)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return glossary.Decode(data)
}

func changeGlossary(tx *store.Tx, memory store.Memory, change func(*glossary.Builder) error) (glossary.Changes, error) {
	old, err := openGlossary(tx.View, memory.ID)
	if err != nil {
		return glossary.Changes{}, err
	}
	languages := model.LanguagesOf(memory)
	builder := glossary.NewBuilder(old, languages.Source, languages.Target)
	if err := change(builder); err != nil {
		return glossary.Changes{}, err
	}
	data, changes := builder.Bytes()
	return changes, tx.PutBlob(memory.ID, glossary.BlobName, data)
}

// Glossary returns the memory's terms, sorted by source.
func (m *Memory) Glossary() ([]Term, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	stored, err := loaded.glossary()
	terms := []Term{}
	for term := range stored.Terms() {
		terms = append(terms, Term(term))
	}
	slices.SortFunc(terms, func(a, b Term) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Source), strings.ToLower(b.Source)), cmp.Compare(a.Source, b.Source))
	})
	return terms, err
}

// RemoveTerms removes the terms with the given sources, and returns how many. If one is
// unknown it removes none.
func (m *Memory) RemoveTerms(ctx context.Context, sources ...string) (int, error) {
	var changes glossary.Changes
	err := m.store.store.Update(ctx, func(tx *store.Tx) error {
		memory, err := m.find(tx.View)
		if err != nil {
			return err
		}
		changes, err = changeGlossary(tx, memory, func(b *glossary.Builder) error {
			for _, source := range sources {
				if !b.Remove(source) {
					return fmt.Errorf("the glossary has no term %q; nothing was removed", source)
				}
			}
			return nil
		})
		return err
	})
	if err != nil {
		return 0, err
	}
	return changes.Removed, nil
}

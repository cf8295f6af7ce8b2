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

// The defaults of [ExtractOptions].
const (
	DefaultProposals = 200
	DefaultMinCount  = 3
)

// ExtractOptions are the settings of [Memory.ExtractTerms].
type ExtractOptions struct {
	// Top is the most pairs to return; 0 means DefaultProposals.
	Top int
	// MinCount is how often a pair must occur, at least twice; 0 means DefaultMinCount.
	MinCount int
}

// A Proposal is a term pair that the examples suggest.
type Proposal struct {
	Source string `json:"source"`
	Target string `json:"target"`
	// Occurrences counts the source in the examples, and Count those that have the target.
	// Above a few hundred, Count is estimated from a sample.
	Count       int `json:"count"`
	Occurrences int `json:"occurrences"`
	// Score only orders the proposals.
	Score float64 `json:"score"`
	// Example is the id of one that has the pair.
	Example uint32 `json:"example"`
}

// ExtractTerms proposes term pairs from a trained memory, the best first: runs of content
// words that are mostly translated in one way. Terms that the glossary has are left out.
func (m *Memory) ExtractTerms(ctx context.Context, o ExtractOptions) ([]Proposal, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	trained, err := loaded.trained()
	if err != nil {
		return nil, err
	}
	known, err := loaded.glossary()
	if err != nil {
		return nil, err
	}
	source, target := trained.Words()
	corpus, err := trained.CorpusAsWritten(ctx, m.store.threads)
	if err != nil {
		return nil, err
	}
	found, err := glossary.Extract(ctx, corpus, source, target, max(2, cmp.Or(o.MinCount, DefaultMinCount)), m.store.threads)
	if err != nil {
		return nil, err
	}
	proposals, seen := []Proposal{}, map[string]bool{}
	for _, p := range found {
		if len(proposals) >= cmp.Or(o.Top, DefaultProposals) {
			break
		}
		example, err := loaded.view.Example(p.Example)
		if err != nil {
			return nil, err
		}
		layout, ok := trained.Layout(&example)
		if !ok {
			continue
		}
		from, to, whole := layout.Tokens(p.Box)
		if spelled := glossary.Spell(from); whole && !seen[spelled] && !known.Has(loaded.source.Split(spelled)) {
			seen[spelled] = true
			proposals = append(proposals, Proposal{spelled, glossary.Spell(to), p.Count, p.Occurrences, p.Score, p.Example})
		}
	}
	return proposals, nil
}

// trained returns the model, or an error that names the memory.
func (l *loadedMemory) trained() (*model.Model, error) {
	trained, err := l.model()
	if errors.Is(err, ErrUntrained) {
		err = fmt.Errorf("the memory from %s to %s is %w", l.From, l.To, err)
	}
	return trained, err
}

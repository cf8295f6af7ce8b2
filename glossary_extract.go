package precedent

import (
	"cmp"
	"context"

	"github.com/precedent-mt/precedent/internal/glossary"
)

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

package ngram

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// mostDrafts bounds what generation has to inflect.
const mostDrafts = 30

// A detour is the path to a finished hypothesis, with a rival in the place of one of its own.
type detour struct {
	last, replaced, rival *hypothesis
	score                 float32
}

// drafts returns the best distinct paths that take at most one detour.
func drafts(finished []*hypothesis) (best []monolingual.Draft) {
	var detours []detour
	for _, last := range finished {
		detours = append(detours, detour{last: last, score: last.score})
		for h := last; h != nil; h = h.previous {
			for rival := h.rival; rival != nil; rival = rival.rival {
				detours = append(detours, detour{last, h, rival, last.score - h.score + rival.score})
			}
		}
	}
	slices.SortStableFunc(detours, func(a, b detour) int { return cmp.Compare(b.score, a.score) })
	seen := map[uint64]bool{}
	// Many detours spell the same words, so more are looked at than are wanted.
	for _, d := range detours[:min(len(detours), 4*mostDrafts)] {
		if draft, hash := d.draft(); !seen[hash] && len(best) < mostDrafts {
			seen[hash], best = true, append(best, draft)
		}
	}
	return best
}

// draft returns the path's choices, and a hash of their words.
func (d detour) draft() (draft monolingual.Draft, hash uint64) {
	var values Weights
	for h := d.last; h.previous != nil; h = h.previous {
		if h == d.replaced {
			h = d.rival
		}
		values.add(&h.values)
		values.add(&h.step.values)
		if h.step.choice.Option != nil {
			draft.Choices = append(draft.Choices, h.step.choice)
		}
		for i, lemma := range slices.Backward(h.step.lemmas) {
			hash = numeric.Mix(hash, uint64(lemma)<<32|uint64(h.step.symbols[i]))
		}
	}
	slices.Reverse(draft.Choices)
	draft.Score, draft.Features = d.score, values[:]
	return draft, hash
}

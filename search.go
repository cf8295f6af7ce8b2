package precedent

import (
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/index"
)

// SearchOptions are the settings of [Memory.Search].
type SearchOptions struct {
	// Side is "source", "target" or "both", the default.
	Side string
	// Top, if positive, is the most examples to return.
	Top int
	// Progress hears of the indexing that the first search after an import has to do.
	Progress Progress
}

// A Hit is an example that has the phrase searched for.
type Hit struct {
	Example
	// SourceMarks and TargetMarks are the places of the phrase.
	SourceMarks []Range `json:"source_marks,omitempty"`
	TargetMarks []Range `json:"target_marks,omitempty"`
	// SourceAligned and TargetAligned are the words that answer to the phrase, on a side
	// that does not have it. They come from the word alignment, so only a trained memory
	// gives them.
	SourceAligned []Range `json:"source_aligned,omitempty"`
	TargetAligned []Range `json:"target_aligned,omitempty"`
}

// A Range is the bytes of a text from Start up to End.
type Range struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// Search is the concordance: it returns the examples that have a phrase, newest
// first. The phrase is plain text; case, spacing and menu keys do not matter.
func (m *Memory) Search(ctx context.Context, phrase string, o SearchOptions) ([]Hit, error) {
	options := index.SearchOptions{
		Limit: o.Top, Threads: m.store.threads,
		Progress: func(done, total int) { o.Progress.report("indexing for search", int64(done), int64(total)) },
	}
	switch o.Side {
	case "", "both":
	case "source":
		options.Side = index.SourceSide
	case "target":
		options.Side = index.TargetSide
	default:
		return nil, fmt.Errorf("there is no side %q; use source, target or both", o.Side)
	}
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	found, err := m.store.concordance.Search(ctx, loaded.Memory, phrase, options)
	if err != nil {
		return nil, err
	}
	trained, err := loaded.modelIfTrained()
	if err != nil {
		return nil, err
	}
	hits := make([]Hit, len(found))
	for i, hit := range found {
		hits[i] = Hit{Example: Example(hit.Example), SourceMarks: ranges(hit.Source), TargetMarks: ranges(hit.Target)}
		if trained == nil {
			continue
		}
		switch layout, aligned := trained.Layout(&hit.Example); {
		case aligned && len(hit.Target) == 0:
			hits[i].TargetAligned = ranges(layout.InTarget(hit.Source))
		case aligned && len(hit.Source) == 0:
			hits[i].SourceAligned = ranges(layout.InSource(hit.Target))
		}
	}
	return hits, nil
}

func ranges(places []index.Range) (converted []Range) {
	for _, place := range places {
		converted = append(converted, Range(place))
	}
	return converted
}

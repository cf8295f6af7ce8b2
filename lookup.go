package precedent

import (
	"cmp"
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/retrieve"
)

// The defaults of [LookupOptions]. Translators rarely find a match below 70% worth editing.
const (
	DefaultTop      = 5
	DefaultMinScore = 70
)

// LookupOptions are the settings of [Memory.Lookup].
type LookupOptions struct {
	// Top is the most matches to return; 0 means DefaultTop.
	Top int
	// MinScore is the least score of a match, up to 100. 0 means DefaultMinScore,
	// and a negative value sets no limit.
	MinScore int
	// Measure is how similarity is judged: "words", the default, is word edit distance,
	// and "semantic" charges less for a word that is replaced by a related one.
	Measure string
	// Method is how matches are found, and changes no result: "auto", the default,
	// "graph", which searches word graphs, or "scan", which compares with every example
	// and serves as a reference.
	Method string
}

// A Match is an example whose source resembles a text.
type Match struct {
	Example
	// Score is the similarity in percent, rounded down, less Penalty. It is 100 only
	// when the texts are identical.
	Score int `json:"score"`
	// Penalty is that of the example's origin: see [Memory.Penalise].
	Penalty int    `json:"penalty,omitzero"`
	Edits   []Edit `json:"edits"`
}

// An Edit is one stretch in which an example's source and the text differ.
type Edit struct {
	// Op is "substitute", "insert" or "delete" for other words, "related" for words that
	// the semantic measure finds alike, and "case", "number", "placeholder" or "layout"
	// for the differences that cost only a small penalty.
	Op string `json:"op"`
	// Source and Query are the stretch as the example and the text have it.
	Source string `json:"source"`
	Query  string `json:"query"`
	// SourceAt and QueryAt are the byte offsets at which they start.
	SourceAt int `json:"source_at"`
	QueryAt  int `json:"query_at"`
}

// Lookup returns the examples whose sources are nearest to a text: the best
// first, and the newest first among equals. It misses none.
func (m *Memory) Lookup(text string, o LookupOptions) ([]Match, error) {
	options, err := o.forRetriever()
	if err != nil {
		return nil, err
	}
	loaded, release, err := m.acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	retriever, err := m.retrieverFor(context.Background(), loaded, options, nil)
	if err != nil {
		return nil, err
	}
	found, err := retriever.Lookup(text, options)
	if err != nil {
		return nil, err
	}
	matches := make([]Match, len(found))
	for i, match := range found {
		edits := make([]Edit, len(match.Edits))
		for j, e := range match.Edits {
			edits[j] = Edit{Op: string(e.Op), Source: e.Source, Query: e.Query, SourceAt: e.SourceAt, QueryAt: e.QueryAt}
		}
		matches[i] = Match{Example: Example(match.Example), Score: match.Score, Penalty: match.Penalty, Edits: edits}
	}
	return matches, nil
}

// PrepareLookup does ahead of time what the first [Memory.Lookup] with these options
// would do, so that it can be watched and cancelled. The semantic measure and the
// graph method need word classes and graphs, which take seconds to build for a large
// memory and are then kept in the store's cache. Progress may be nil.
func (m *Memory) PrepareLookup(ctx context.Context, o LookupOptions, progress Progress) error {
	options, err := o.forRetriever()
	if err != nil {
		return err
	}
	loaded, release, err := m.acquire()
	if err != nil {
		return err
	}
	defer release()
	_, err = m.retrieverFor(ctx, loaded, options, progress)
	return err
}

func (m *Memory) retrieverFor(ctx context.Context, loaded *loadedMemory, o retrieve.Options, progress Progress) (*retrieve.Retriever, error) {
	retriever, err := loaded.retriever()
	if err == nil && (o.Semantic || o.Graph) {
		err = retriever.Prepare(ctx, m.store.graphs, progress)
	}
	return retriever, err
}

func (o LookupOptions) forRetriever() (retrieve.Options, error) {
	options := retrieve.Options{Top: cmp.Or(o.Top, DefaultTop), MinScore: max(0, cmp.Or(o.MinScore, DefaultMinScore))}
	switch o.Measure {
	case "", "words":
	case "semantic":
		options.Semantic = true
	default:
		return options, fmt.Errorf("there is no measure %q; use words or semantic", o.Measure)
	}
	switch o.Method {
	case "", "auto":
	case "graph":
		options.Graph = true
	case "scan":
		options.Scan = true
	default:
		return options, fmt.Errorf("there is no method %q; use auto, graph or scan", o.Method)
	}
	return options, nil
}

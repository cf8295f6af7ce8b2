// Package retrieve finds the examples whose sources are nearest to a text, by
// word edit distance. The result is exact: the same as comparing with every one.
//
// It filters in the manner of Koehn and Senellart (2010) and Li, Lu and Lu (2008).
// A near example has about the query's length, and shares most of its words.
// Shared rare words are counted over their postings and shared common words by
// signature; the few examples that pass are compared bit-parallel, and only those
// that may still win are charged for case, spacing and literals. Each time the best
// list fills or improves, all filters tighten.
//
// The semantic measure of Doi, Yamamoto and Sumita (2005) charges less for a word
// that is replaced by a related one. A near example then need share few words, so
// counting them filters little, and that paper's word graphs are searched instead.
package retrieve

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// Options limit a look-up.
type Options struct {
	// Top is the most matches to return, at least 1.
	Top int
	// MinScore is the least score of a match, from 0 to 100.
	MinScore int
	// Semantic measures by meaning: see [Retriever.Prepare]. Its matches are found
	// in the word graphs, unless Scan is set.
	Semantic bool
	// Graph searches the word graphs instead of filtering, and finds the same matches.
	Graph bool
	// Scan compares the query with every example instead of filtering. It is the
	// slow reference, and finds the same matches.
	Scan bool
	// Exclude holds the ids of examples to leave out. It may be nil.
	Exclude *roaring.Bitmap
}

// A Match is an example that resembles the query.
type Match struct {
	Example store.Example
	// Score is the similarity in percent, rounded down, less Penalty. It is 100 only
	// when the query and the source are the same text in NFC.
	Score int
	// Penalty is that of the example's origin.
	Penalty int
	// Edits lists where the source and the query differ. It is never nil.
	Edits []Edit
}

// A Neighbor names an example that resembles the query.
type Neighbor struct {
	ID uint32
	// Similarity lies in 0..1, and is 1 only for the same text with no penalty.
	Similarity float64
}

// A Retriever looks texts up in one memory. It is safe for concurrent use, and
// valid for as long as its view.
type Retriever struct {
	view      *store.View
	index     *index.Index
	penalties *penalty.Table
	tokenizer *text.Tokenizer
	searches  sync.Pool

	memory    uint32
	language  string
	preparing sync.Mutex
	semantics atomic.Pointer[semantics] // nil until prepared
}

// Open prepares look-ups among the examples that index.Update has covered.
func Open(view *store.View, memory store.Memory) (*Retriever, error) {
	x, err := index.Open(view, memory)
	if err != nil {
		return nil, err
	}
	penalties, err := penalty.Open(view, memory.ID)
	if err != nil {
		return nil, err
	}
	r := &Retriever{view: view, index: x, penalties: penalties, tokenizer: text.NewTokenizer(memory.From, memory.Tokenized), memory: memory.ID, language: memory.From}
	r.searches.New = func() any { return newSearch(x, penalties) }
	return r, nil
}

// Index returns the index that r searches.
func (r *Retriever) Index() *index.Index { return r.index }

// Lookup returns the best matches: the most similar first, and the newest first
// among equals. A query with no tokens matches nothing.
func (r *Retriever) Lookup(query string, options Options) ([]Match, error) {
	s := r.searches.Get().(*search)
	defer r.searches.Put(s)
	s.query = r.tokenizer.SplitInto(s.query.Tokens, query)
	found, err := r.run(s, s.query, options)
	if err != nil {
		return nil, err
	}
	matches := make([]Match, len(found))
	for i, candidate := range found {
		example, err := r.view.Example(candidate.id)
		if err != nil {
			return nil, fmt.Errorf("example %d of the index: %w", candidate.id, err)
		}
		matches[i] = Match{Example: example, Score: candidate.score(), Penalty: r.penalties.Of(candidate.id), Edits: []Edit{}}
		if candidate.cost > matches[i].Penalty*candidate.length {
			s.source = r.tokenizer.SplitInto(s.source.Tokens, example.Source)
			matches[i].Edits = s.describe(s.source, s.query)
		}
	}
	return matches, nil
}

// Nearest is Lookup for a sentence that is already split, without the cost of
// fetching the examples and describing their differences.
func (r *Retriever) Nearest(sentence text.Sentence, options Options) ([]Neighbor, error) {
	s := r.searches.Get().(*search)
	defer r.searches.Put(s)
	found, err := r.run(s, sentence, options)
	if err != nil {
		return nil, err
	}
	neighbors := make([]Neighbor, len(found))
	for i, candidate := range found {
		neighbors[i] = Neighbor{ID: candidate.id, Similarity: candidate.similarity()}
	}
	return neighbors, nil
}

func (r *Retriever) run(s *search, sentence text.Sentence, options Options) ([]candidate, error) {
	if s.semantics = nil; options.Semantic || options.Graph {
		if r.semantics.Load() == nil {
			if err := r.Prepare(context.Background(), new(Cache), nil); err != nil {
				return nil, err
			}
		}
		s.semantics = r.semantics.Load()
	}
	return s.run(sentence, options)
}

func (o Options) check() error {
	if o.Top < 1 {
		return errors.New("the number of matches to return must be at least 1")
	}
	if o.MinScore < 0 || o.MinScore > perfectScore {
		return fmt.Errorf("the least score must lie between 0 and %d, not %d", perfectScore, o.MinScore)
	}
	return nil
}

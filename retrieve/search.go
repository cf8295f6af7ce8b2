package retrieve

import (
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/retrieve/internal/wordgraph"
)

// unknownKey stands for a key that the segment lacks. It equals none of its keys.
const unknownKey = math.MaxUint32

// A search is the state of one look-up. Its memory is reused by the next.
type search struct {
	index     *index.Index
	penalties *penalty.Table
	exclude   *roaring.Bitmap
	forms     []inverted.Form // the query's
	best      ranking

	segment *inverted.Segment
	keys    []uint32 // the query's, as the segment numbers them
	pattern edit.Pattern
	filter  filter

	semantic  bool
	semantics *semantics // nil unless the measure or the method needs it
	meaning   meaning
	graphs    wordgraph.Searcher

	entry     uint32 // the entry being charged
	entryKeys []uint32
	aligner   edit.Aligner
	// The costs of the two measures, and of the semantic one between keys alone.
	wordCosts, semanticCosts, keyCosts edit.Costs

	// What Lookup needs to describe a match.
	query, source text.Sentence
	sourceForms   []inverted.Form
}

func newSearch(x *index.Index, penalties *penalty.Table) *search {
	s := &search{index: x, penalties: penalties}
	s.wordCosts = edit.Costs{Gap: wordCost, Pair: s.pairCost}
	s.semanticCosts = edit.Costs{Gap: wordCost, Pair: s.semanticPairCost}
	s.keyCosts = edit.Costs{Gap: wordCost, Pair: s.semanticKeyCost}
	return s
}

// run returns the best candidates, which are valid until the next run.
func (s *search) run(sentence text.Sentence, options Options) ([]candidate, error) {
	if err := options.check(); err != nil || len(sentence.Tokens) == 0 {
		return nil, err
	}
	s.begin(sentence, options)
	// Ties go to the newest, so starting there replaces the fewest candidates.
	for i := range slices.Backward(s.index.Segments()) {
		s.enter(i, sentence.Tokens)
		if options.Scan {
			s.scanSegment()
		} else if s.semantics != nil {
			s.searchGraph()
		} else if err := s.filterSegment(); err != nil {
			return nil, err
		}
	}
	return s.best.sorted(), nil
}

func (s *search) begin(sentence text.Sentence, options Options) {
	s.exclude, s.forms = options.Exclude, inverted.AppendForms(s.forms[:0], sentence)
	s.best.reset(options.Top, options.MinScore)
	if s.semantic = options.Semantic; s.semantics != nil {
		s.meaning.reset(s.semantics.thesaurus, sentence.Tokens, s.semantic)
	}
}

// enter turns to one of the index's segments.
func (s *search) enter(segment int, tokens []text.Token) {
	s.segment, s.keys = s.index.Segments()[segment], s.keys[:0]
	for i := range tokens {
		key, known := s.segment.Key(tokens[i])
		if !known {
			key = unknownKey
		}
		s.keys = append(s.keys, key)
	}
	s.pattern.Reset(s.keys)
	if s.semantics != nil {
		s.meaning.enter(s.semantics.segments[segment], s.keys)
	}
}

// scanSegment compares the query with every entry that has any tokens.
func (s *search) scanSegment() {
	for entry := s.segment.Shorter(1); int(entry) < s.segment.Len(); entry++ {
		s.compare(entry)
	}
}

// divisor returns what the cost of a source of some length is divided by: the tokens
// in the longer of it and the query, or under the semantic measure in both.
func (s *search) divisor(length int) int {
	if s.semantic {
		return length + len(s.keys)
	}
	return max(length, len(s.keys))
}

// compare offers an entry to the ranking, and reports whether it came near enough
// that the bar may have risen. The distance between the keys comes first, since it
// is cheap and the full cost is never below it.
func (s *search) compare(entry uint32) bool {
	keys := s.segment.Keys(entry)
	limit := s.best.costLimit(s.divisor(len(keys)))
	var cost int
	if s.semantic {
		s.entryKeys = keys
		cost = s.aligner.Cost(keys, s.keys, s.keyCosts, limit)
	} else {
		cost = wordCost * s.pattern.Distance(keys, limit/wordCost)
	}
	return cost <= limit && s.charge(entry, cost)
}

// charge is the rest of compare, once the cost between the keys is known.
func (s *search) charge(entry uint32, cost int) bool {
	keys := s.segment.Keys(entry)
	c := candidate{id: s.segment.ID(entry), cost: cost, length: s.divisor(len(keys))}
	if !s.best.admits(c) || s.index.Removed(c.id) || s.exclude != nil && s.exclude.Contains(c.id) {
		return false
	}
	costs := s.wordCosts
	if s.semantic {
		costs = s.semanticCosts
	}
	s.entry, s.entryKeys = entry, keys
	c.cost = s.aligner.Cost(keys, s.keys, costs, min(s.best.costLimit(c.length), cost+spellingCost*c.length))
	// A penalty only adds to the cost, so every filter's bound still holds.
	c.cost += s.penalties.Of(c.id) * c.length
	s.best.offer(c)
	return true
}

func (s *search) pairCost(i, j int) int {
	if s.entryKeys[i] != s.keys[j] {
		return wordCost
	}
	return formCost(s.segment.Form(s.entry, i), s.forms[j])
}

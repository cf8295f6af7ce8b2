package retrieve

import (
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/text"
)

// unknownKey stands for a key that the segment lacks. It equals none of its keys.
const unknownKey = math.MaxUint32

// A search is the state of one look-up. Its memory is reused by the next.
type search struct {
	index   *index.Index
	exclude *roaring.Bitmap
	forms   []index.Form // the query's
	best    ranking

	segment *index.Segment
	keys    []uint32 // the query's, as the segment numbers them
	pattern edit.Pattern
	filter  filter

	entry     uint32 // the entry being charged
	entryKeys []uint32
	aligner   edit.Aligner
	costs     edit.Costs
}

func newSearch(x *index.Index) *search {
	s := &search{index: x}
	s.costs = edit.Costs{Gap: wordCost, Pair: s.pairCost}
	return s
}

// run returns the best candidates, which are valid until the next run.
func (s *search) run(sentence text.Sentence, options Options) ([]candidate, error) {
	if err := options.check(); err != nil || len(sentence.Tokens) == 0 {
		return nil, err
	}
	s.exclude, s.forms = options.Exclude, index.AppendForms(s.forms[:0], sentence)
	s.best.reset(options.Top, options.MinScore)
	// Ties go to the newest, so starting there replaces the fewest candidates.
	for _, segment := range slices.Backward(s.index.Segments()) {
		s.enter(segment, sentence.Tokens)
		if options.Scan {
			s.scanSegment()
		} else if err := s.filterSegment(); err != nil {
			return nil, err
		}
	}
	return s.best.sorted(), nil
}

func (s *search) enter(segment *index.Segment, tokens []text.Token) {
	s.segment, s.keys = segment, s.keys[:0]
	for i := range tokens {
		key, known := segment.Key(tokens[i])
		if !known {
			key = unknownKey
		}
		s.keys = append(s.keys, key)
	}
	s.pattern.Reset(s.keys)
}

// scanSegment compares the query with every entry that has any tokens.
func (s *search) scanSegment() {
	for entry := s.segment.Shorter(1); int(entry) < s.segment.Len(); entry++ {
		s.compare(entry)
	}
}

// compare offers an entry to the ranking, and reports whether it came near enough
// that the bar may have risen. The plain distance between the keys comes first,
// since it is cheap and the full cost is never below it.
func (s *search) compare(entry uint32) bool {
	keys := s.segment.Keys(entry)
	length := max(len(keys), len(s.keys))
	limit := s.best.costLimit(length)
	cost := wordCost * s.pattern.Distance(keys, limit/wordCost)
	if cost > limit {
		return false
	}
	c := candidate{id: s.segment.ID(entry), cost: cost, length: length}
	if !s.best.admits(c) || s.index.Removed(c.id) || s.exclude != nil && s.exclude.Contains(c.id) {
		return false
	}
	s.entry, s.entryKeys = entry, keys
	c.cost = s.aligner.Cost(keys, s.keys, s.costs, min(limit, cost+spellingCost*length))
	s.best.offer(c)
	return true
}

func (s *search) pairCost(i, j int) int {
	if s.entryKeys[i] != s.keys[j] {
		return wordCost
	}
	return formCost(s.segment.Form(s.entry, i), s.forms[j])
}

package bitext

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Corpus is a list of segments, oldest first, less the examples removed from
// them. It is safe for concurrent use.
type Corpus struct {
	Segments []*Segment
	removed  *roaring.Bitmap
	// gone holds the removed pairs once more, so that their counts can be taken off.
	// It is nil when there are none.
	gone      *Segment
	penalties map[uint32]penalty // by origin
}

// A Place names a pair in a Corpus.
type Place struct{ Segment, Pair int32 }

// Learned reports whether the pair was added after the first segment, which is the one
// that training saw.
func (p Place) Learned() bool { return p.Segment > 0 }

// Hash returns a hash of the place.
func (p Place) Hash() uint64 { return numeric.Mix(0, uint64(p.Segment)<<32|uint64(p.Pair)) }

// NewCorpus joins segments. The ids in removed, which may be nil, need not be in them.
func NewCorpus(segments []*Segment, removed *roaring.Bitmap) (*Corpus, error) {
	c := &Corpus{Segments: segments}
	if removed == nil {
		return c, nil
	}
	var gone []Pair
	for id := range roaring.Values(removed) {
		if place, ok := c.Find(id); ok {
			gone = append(gone, Pair{})
			c.Pair(place, &gone[len(gone)-1])
		}
	}
	if len(gone) == 0 {
		return c, nil
	}
	var err error
	c.removed = removed
	c.gone, err = Build(context.Background(), gone, 1)
	return c, err
}

// Removed reports whether a pair is to be passed over.
func (c *Corpus) Removed(facts *Facts) bool {
	return c.gone != nil && c.removed.Contains(facts.Example)
}

// Find returns the place of an example, unless it is removed or was never aligned.
func (c *Corpus) Find(example uint32) (Place, bool) {
	for i, s := range c.Segments {
		pair, ok := slices.BinarySearchFunc(s.facts, example, func(f Facts, id uint32) int { return cmp.Compare(f.Example, id) })
		if ok && !c.Removed(&s.facts[pair]) {
			return Place{int32(i), int32(pair)}, true
		}
	}
	return Place{}, false
}

// Pair sets p to the pair at a place.
func (c *Corpus) Pair(at Place, p *Pair) { c.Segments[at.Segment].Pair(int(at.Pair), p) }

// Pairs returns the pairs that are not removed, in ascending order of example. They
// share the corpus's memory.
func (c *Corpus) Pairs() []Pair {
	var pairs []Pair
	for _, s := range c.Segments {
		for i := range s.Len() {
			if !c.Removed(s.Facts(i)) {
				pairs = append(pairs, Pair{})
				s.Pair(i, &pairs[len(pairs)-1])
			}
		}
	}
	return pairs
}

// Facts returns the facts of the pair at a place.
func (c *Corpus) Facts(at Place) *Facts { return c.Segments[at.Segment].Facts(int(at.Pair)) }

// Neighbour returns the pair some way before or after another in the same document.
func (c *Corpus) Neighbour(of Place, distance int) (Place, bool) {
	at := Place{of.Segment, of.Pair + int32(distance)}
	if at.Pair < 0 || int(at.Pair) >= c.Segments[at.Segment].Len() {
		return at, false
	}
	return at, c.Facts(at).Document == c.Facts(of).Document && !c.Removed(c.Facts(at))
}

func (c *Corpus) sum(count func(*Segment) int) int {
	total := 0
	for _, s := range c.Segments {
		total += count(s)
	}
	if c.gone != nil {
		total -= count(c.gone)
	}
	return total
}

// Len returns the number of pairs that have not been removed.
func (c *Corpus) Len() int { return c.sum((*Segment).Len) }

// Sample yields the pairs that have a run of words in their source, or their target, with
// the place where it begins. It looks at up to most occurrences in each segment, the newest
// segment first, and passes over removed pairs. Each pair overwrites the one before.
func (c *Corpus) Sample(inTarget bool, words []uint32, most int) iter.Seq2[*Pair, int] {
	return func(yield func(*Pair, int) bool) {
		var pair Pair
		for _, segment := range slices.Backward(c.Segments) {
			side := &segment.Source
			if inTarget {
				side = &segment.Target
			}
			found := side.Find(words)
			n := min(found.Len(), most)
			for i := range n {
				sentence, offset := side.Locate(side.Position(found, i, n))
				if segment.Pair(sentence, &pair); !c.Removed(&pair.Facts) && !yield(&pair, offset) {
					return
				}
			}
		}
	}
}

// SourceCount returns how often a run of words occurs on the source side.
func (c *Corpus) SourceCount(words ...uint32) int {
	return c.sum(func(s *Segment) int { return s.Source.Find(words).Len() })
}

// TargetCount returns how often a run of words occurs on the target side.
func (c *Corpus) TargetCount(words ...uint32) int {
	return c.sum(func(s *Segment) int { return s.Target.Find(words).Len() })
}

// Links returns how often two words are linked. Either may be NoWord or AnyWord.
func (c *Corpus) Links(source, target uint32) int {
	return c.sum(func(s *Segment) int { return int(s.lexicon.find(source, target).count) })
}

// Changed reports whether a run of source words occurs in a pair added to or
// removed from the first segment, or may occur in one that is penalised.
func (c *Corpus) Changed(words []uint32) bool {
	occurs := func(s *Segment) bool { return s != nil && s.Source.Find(words).Len() > 0 }
	return len(c.penalties) > 0 || occurs(c.gone) || slices.ContainsFunc(c.Segments[1:], occurs)
}

// AppendSources appends, for each target word of a pair, the position of the linked
// source word that most often gives it, or -1.
func (c *Corpus) AppendSources(from []int, p *Pair) []int {
	for j, span := range p.Target.Spans {
		source := -1
		if span.First == span.Last {
			source = int(span.First)
		}
		strongest := float32(0)
		for i := int(span.First); i <= int(span.Last) && span.First < span.Last; i++ {
			if word := p.Source.Words[i]; p.Linked(i, j) {
				if share := float32(c.Links(word, p.Target.Words[j])) / float32(c.Links(word, AnyWord)); share > strongest {
					source, strongest = i, share
				}
			}
		}
		from = append(from, source)
	}
	return from
}

// Following returns, in ascending order, the source words that come after a run of them,
// or all source words after the empty run. Removed pairs are not left out.
func (c *Corpus) Following(run []uint32) (words []uint32) {
	for _, segment := range c.Segments {
		s := &segment.Source
		r := Range{0, int32(len(s.suffixes))}
		if len(run) > 0 {
			r = s.Find(run)
		}
		for r.Len() > 0 {
			word := s.wordAt(r.start, len(run))
			if r.start = s.firstAbove(r, len(run), word); word > Boundary {
				words = append(words, word)
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// Package bitext holds word-aligned examples with a suffix array on each side, so
// that the translations of any run of words can be read off when they are asked
// for, with no phrase table (Callison-Burch, Bannard and Schroeder 2005; Lopez 2007).
//
// A Segment is immutable and made of flat arrays. A Corpus is a few segments, less
// the examples removed since. Finding a run of m words among n costs O(m log n).
package bitext

import (
	"context"
	"math"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// MaxWords is the longest side of a pair. Positions in it must fit a byte.
const MaxWords = align.MaxWords

// A Form is what a word's id leaves out: its capitals, and two flags.
type Form uint16

// The parts of a Form.
const (
	Capitals Form = 1<<CapitalBits - 1 // bit i: letter i is a capital; the top bit stands for all later letters
	Initial  Form = 1 << CapitalBits   // it begins a sentence, so its first capital says nothing
	Literal  Form = Initial << 1       // a number or placeholder, linked to its twin or to nothing

	CapitalBits = 14
)

// A Span gives the first and last of the words that a word is linked to.
type Span struct{ First, Last uint8 }

// unaligned is the span of a word with no links. It is neutral under min and max.
var unaligned = Span{First: math.MaxUint8}

// Aligned reports whether the word has a link.
func (s Span) Aligned() bool { return s.First <= s.Last }

func (s Span) has(position int) bool { return int(s.First) <= position && position <= int(s.Last) }

func (s Span) union(t Span) Span { return Span{min(s.First, t.First), max(s.Last, t.Last)} }

// A Sentence is one side of a pair. Its slices are equally long.
type Sentence struct {
	Words []uint32
	Forms []Form
	Spans []Span
}

// Facts are what is known of a pair besides its words.
type Facts struct {
	Example  uint32 // its id in the store
	Document uint32 // equal for the pairs of one document
	Origin   uint32 // likewise
	Weight   float32
}

// A Pair is an aligned example.
type Pair struct {
	Facts
	Source, Target Sentence
	// Places has, for each source word, its position as written. It is nil unless they were pre-ordered.
	Places []uint8
}

// SetLinks records the alignment. Only each word's outermost links are kept, which
// is all that consistency depends on; see Linked for the others.
func (p *Pair) SetLinks(links []align.Link) {
	spans := make([]Span, len(p.Source.Words)+len(p.Target.Words))
	for i := range spans {
		spans[i] = unaligned
	}
	source, target := spans[:len(p.Source.Words)], spans[len(p.Source.Words):]
	for _, link := range links {
		i, j := uint8(link.Source), uint8(link.Target)
		source[i], target[j] = source[i].union(Span{j, j}), target[j].union(Span{i, i})
	}
	p.Source.Spans, p.Target.Spans = source, target
}

// Linked reports whether two words each lie in the other's span.
func (p *Pair) Linked(source, target int) bool {
	return p.Source.Spans[source].has(target) && p.Target.Spans[target].has(source)
}

// A Segment is a run of pairs in ascending order of example.
type Segment struct {
	Source, Target Side
	facts          []Facts
	lexicon        lexicon
	places         []uint8 // beside the source text, or nil
}

// Build indexes pairs, which must have 1 to MaxWords words on each side.
func Build(ctx context.Context, pairs []Pair, threads int) (*Segment, error) {
	s := &Segment{facts: make([]Facts, len(pairs))}
	for i := range pairs {
		s.facts[i] = pairs[i].Facts
	}
	return s, parallel.Do(ctx, threads,
		func() error {
			s.Source = buildSide(len(pairs), func(i int) *Sentence { return &pairs[i].Source })
			s.places = joinPlaces(pairs, &s.Source)
			return nil
		},
		func() error {
			s.Target = buildSide(len(pairs), func(i int) *Sentence { return &pairs[i].Target })
			return nil
		},
		func() error { s.lexicon = countLinks(pairs); return nil },
	)
}

// Len returns the number of pairs.
func (s *Segment) Len() int { return len(s.facts) }

// Facts returns the facts of the i-th pair.
func (s *Segment) Facts(i int) *Facts { return &s.facts[i] }

// Pair sets p to the i-th pair, which shares the segment's memory.
func (s *Segment) Pair(i int, p *Pair) {
	p.Facts = s.facts[i]
	s.Source.sentence(i, &p.Source)
	s.Target.sentence(i, &p.Target)
	if p.Places = nil; s.places != nil {
		p.Places = s.places[s.Source.starts[i] : s.Source.starts[i+1]-1]
	}
}

// Encode writes the segment.
func (s *Segment) Encode(w *flat.Writer) {
	flat.Put(w, s.facts)
	flat.Put(w, s.lexicon.slots)
	s.Source.encode(w)
	s.Target.encode(w)
}

// Decode reads a segment without copying it.
func Decode(r *flat.Reader) *Segment {
	s := &Segment{facts: flat.Get[Facts](r), lexicon: lexicon{slots: flat.Get[linkCount](r)}}
	s.Source, s.Target = decodeSide(r), decodeSide(r)
	r.Require(len(s.lexicon.slots) > 0 && len(s.Source.starts) == s.Len()+1 && len(s.Target.starts) == s.Len()+1)
	return s
}

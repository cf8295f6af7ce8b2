package bitext

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/flat"
)

// The source words of a pair may have been put into the order of the target language. Where
// they stood is kept, since whatever moved them may since have been trained again.

// AsWritten returns the pair with its source words in the order in which they were written.
// If they are in that order already, it shares the pair's memory.
func (p *Pair) AsWritten() Pair {
	if p.Places == nil {
		return *p
	}
	n := len(p.Places)
	written := Pair{Facts: p.Facts, Source: Sentence{Words: make([]uint32, n), Forms: make([]Form, n)}, Target: p.Target}
	var links []align.Link
	for i, place := range p.Places {
		written.Source.Words[place], written.Source.Forms[place] = p.Source.Words[i], p.Source.Forms[i]
		for j := int(p.Source.Spans[i].First); j <= int(p.Source.Spans[i].Last); j++ {
			if p.Linked(i, j) {
				links = append(links, align.Link{Source: uint16(place), Target: uint16(j)})
			}
		}
	}
	written.SetLinks(links)
	return written
}

// joinPlaces returns the places of all pairs, laid out like the text of their side, or nil if
// no pair has any.
func joinPlaces(pairs []Pair, source *Side) []uint8 {
	if !slices.ContainsFunc(pairs, func(p Pair) bool { return p.Places != nil }) {
		return nil
	}
	places := make([]uint8, len(source.text.Words))
	for i := range pairs {
		own := places[source.starts[i]:][:len(pairs[i].Source.Words)]
		for place := copy(own, pairs[i].Places); place < len(own); place++ {
			own[place] = uint8(place)
		}
	}
	return places
}

// EncodePlaces writes what Encode leaves out, which for most segments is nothing. It must come
// last in a blob.
func (s *Segment) EncodePlaces(w *flat.Writer) {
	if s.places != nil {
		flat.Put(w, s.places)
	}
}

// DecodePlaces reads what EncodePlaces wrote.
func (s *Segment) DecodePlaces(r *flat.Reader) {
	if !r.Done() {
		s.places = flat.Get[uint8](r)
		r.Require(len(s.places) == len(s.Source.text.Words))
	}
}

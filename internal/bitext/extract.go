package bitext

import "github.com/precedent-mt/precedent/internal/decoder"

// A Box is a run of source words and a run of target words in one pair.
type Box struct{ Start, End, TargetStart, TargetEnd int }

// Width returns the number of target words.
func (b Box) Width() int { return b.TargetEnd - b.TargetStart }

// Project returns the box whose target side spans all links of the source words
// from start up to end. That side is empty if they have none.
func (p *Pair) Project(start, end int) Box {
	span := unaligned
	for _, s := range p.Source.Spans[start:end] {
		span = span.union(s)
	}
	if !span.Aligned() {
		return Box{Start: start, End: end}
	}
	return Box{start, end, int(span.First), int(span.Last) + 1}
}

// Consistent reports whether no target word of the box is linked outside it.
func (p *Pair) Consistent(b Box) bool {
	span := unaligned
	for _, s := range p.Target.Spans[b.TargetStart:b.TargetEnd] {
		span = span.union(s)
	}
	return int(span.First) >= b.Start && int(span.Last) < b.End
}

// MostLoose is how many unaligned target words a phrase may take in at its edges.
const MostLoose = 2

// AppendBoxes appends the phrase pairs that are consistent with the links, for the source
// words from start up to end, the tightest first. A single word with no link gives one
// with an empty target. If lenient, a single target word need not be consistent.
func (p *Pair) AppendBoxes(boxes []Box, start, end int, lenient bool) []Box {
	tight := p.Project(start, end)
	switch {
	case tight.Width() > decoder.MaxPhrase, tight.Width() == 0 && end-start > 1,
		!p.Consistent(tight) && (!lenient || tight.Width() > 1),
		p.Source.HasLoneLiteral(start, end), p.Target.HasLoneLiteral(tight.TargetStart, tight.TargetEnd):
		return boxes
	case tight.Width() == 0:
		return append(boxes, tight)
	}
	widest := min(tight.Width()+MostLoose, decoder.MaxPhrase)
	for box := tight; box.Width() <= widest; box.TargetStart-- {
		for wider := box; wider.Width() <= widest; wider.TargetEnd++ {
			if boxes = append(boxes, wider); !p.Target.Loose(wider.TargetEnd) {
				break
			}
		}
		if !p.Target.Loose(box.TargetStart - 1) {
			break
		}
	}
	return boxes
}

// HasLoneLiteral reports whether a number or placeholder among the words from
// start up to end has no twin on the other side. Translating through such words
// would lose a literal, or invent one.
func (s *Sentence) HasLoneLiteral(start, end int) bool {
	for i := start; i < end; i++ {
		if !s.Spans[i].Aligned() && s.Forms[i]&Literal != 0 {
			return true
		}
	}
	return false
}

// Loose reports whether the word at a position exists and may join a neighbouring
// phrase: it has no link and is no literal.
func (s *Sentence) Loose(position int) bool {
	return position >= 0 && position < len(s.Spans) && !s.Spans[position].Aligned() && s.Forms[position]&Literal == 0
}

// Orientations returns where a box lies relative to what is translated just before
// it, and where that which is translated next lies relative to the box. Source
// words translated earlier do not part two neighbours, just as in the decoder.
func (p *Pair) Orientations(b Box) (entering, leaving decoder.Orientation) {
	spans := p.Target.Spans
	before, after := b.TargetStart-1, b.TargetEnd
	for before >= 0 && !spans[before].Aligned() {
		before--
	}
	for after < len(spans) && !spans[after].Aligned() {
		after++
	}
	start, end := 0, 0
	if before >= 0 {
		start, end = int(spans[before].First), int(spans[before].Last)+1
	}
	entering = p.orientation(start, end, b.Start, b.End, b.TargetStart)
	if after == len(spans) {
		return entering, p.orientation(b.Start, b.End, len(p.Source.Spans), len(p.Source.Spans), 0)
	}
	return entering, p.orientation(b.Start, b.End, int(spans[after].First), int(spans[after].Last)+1, after)
}

// orientation classes the step from one run of source words to the next, when the
// target words before position done have been produced.
func (p *Pair) orientation(start, end, nextStart, nextEnd, done int) decoder.Orientation {
	covered := func(start, end int) bool {
		for _, s := range p.Source.Spans[start:end] {
			if s.Aligned() && int(s.First) >= done {
				return false
			}
		}
		return true
	}
	switch {
	case nextStart >= end && !covered(end, nextStart):
		return decoder.JumpRight
	case nextEnd > start || start == end:
		return decoder.Monotone
	case covered(nextEnd, start):
		return decoder.Swap
	}
	return decoder.JumpLeft
}

package marker

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/syntax"
)

const (
	// maxRun is how many neighbouring chunks may be aligned as one, where links cross between them.
	maxRun = 3
	// maxWords bounds either side of an aligned chunk. Longer ones hardly ever recur.
	maxWords = 10
)

// alignChunks returns the runs of chunks of either side that translate a stretch of the other.
func alignChunks(p *bitext.Pair, source, target []syntax.Chunk) []bitext.Box {
	boxes := projectChunks(p, source, target)
	for _, b := range projectChunks(&bitext.Pair{Source: p.Target, Target: p.Source}, target, source) {
		b = bitext.Box{Start: b.TargetStart, End: b.TargetEnd, TargetStart: b.Start, TargetEnd: b.End}
		if !slices.Contains(boxes, b) {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

// projectChunks follows the links of each run of source chunks.
func projectChunks(p *bitext.Pair, source, target []syntax.Chunk) (boxes []bitext.Box) {
	for i, first := range source {
		for _, last := range source[i:min(i+maxRun, len(source))] {
			b := p.Project(first.Start, last.End)
			if b.Width() == 0 || !p.Consistent(b) {
				continue
			}
			if b = widen(b, &p.Target, target); max(b.End-b.Start, b.Width()) <= maxWords && keepsLiterals(p, b) {
				boxes = append(boxes, b)
			}
		}
	}
	return boxes
}

// widen moves each edge of a box's target out to that of its chunk, unless a word on the way has a
// link. The alignment then cuts the chunk, as it must where markers are few.
func widen(b bitext.Box, target *bitext.Sentence, chunks []syntax.Chunk) bitext.Box {
	loose := func(start, end int) bool {
		for start < end && target.Loose(start) {
			start++
		}
		return start == end
	}
	for _, c := range chunks {
		if c.Start < b.TargetStart && b.TargetStart < c.End && loose(c.Start, b.TargetStart) {
			b.TargetStart = c.Start
		}
		if c.Start < b.TargetEnd && b.TargetEnd < c.End && loose(b.TargetEnd, c.End) {
			b.TargetEnd = c.End
		}
	}
	return b
}

// keepsLiterals reports whether no number or placeholder in a box lacks its twin.
func keepsLiterals(p *bitext.Pair, b bitext.Box) bool {
	return !p.Source.HasLoneLiteral(b.Start, b.End) && !p.Target.HasLoneLiteral(b.TargetStart, b.TargetEnd)
}

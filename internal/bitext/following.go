package bitext

import "slices"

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

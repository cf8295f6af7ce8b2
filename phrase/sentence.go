package phrase

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A Sentence is the input of a search. It must be used with one model only.
type Sentence struct {
	Words    []phrasal.Word
	Supplies []phrasal.Supply // in order, and not overlapping

	findOnce sync.Once
	ids      []uint32
	segments int
	ranges   []bitext.Range // by span, then by segment

	rankOnce sync.Once
	similar  []similar
}

// occurrences are those of one span.
type occurrences struct {
	ranges []bitext.Range // by segment
	total  int
}

// find looks up every span in every segment.
func (s *Sentence) find(corpus *bitext.Corpus) {
	s.findOnce.Do(func() {
		s.ids = make([]uint32, len(s.Words))
		for i, word := range s.Words {
			s.ids[i] = word.ID
		}
		s.segments = len(corpus.Segments)
		s.ranges = make([]bitext.Range, len(s.ids)*decoder.MaxPhrase*s.segments)
		for i, segment := range corpus.Segments {
			for start := range s.ids {
				var r bitext.Range
				for depth, word := range s.ids[start:min(len(s.ids), start+decoder.MaxPhrase)] {
					if r = segment.Source.Narrow(r, depth, word); r.Len() == 0 {
						break
					}
					s.ranges[spanIndex(start, start+depth+1)*s.segments+i] = r
				}
			}
		}
	})
}

func (s *Sentence) occurrences(start, end int) occurrences {
	o := occurrences{ranges: s.ranges[spanIndex(start, end)*s.segments:][:s.segments]}
	for _, r := range o.ranges {
		o.total += r.Len()
	}
	return o
}

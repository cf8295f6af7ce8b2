package phrase

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
)

// A Word is a source word as the decoder needs it.
type Word struct {
	ID uint32
	// Copy is the target id of the token that begins with this word, should it be
	// copied as it stands. Parts is the number of words in that token: more than
	// one for a compound, and 0 for a compound's later parts.
	Copy  uint32
	Parts int
	// Unknown says that no example has the token. ID may be that of a similar word.
	Unknown  bool
	Literal  bool // it must appear in the translation exactly once
	Ordered  bool // and after the ordered words before it
	Supplied bool // it lies in a Supply
	Begins   bool // it begins a new sentence, so all before it is translated first
}

// A Sentence is the input of a search. It must be used with one model only.
type Sentence struct {
	Words    []Word
	Supplies []Supply // in order, and not overlapping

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

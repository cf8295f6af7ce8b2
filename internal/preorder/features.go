package preorder

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/text"
)

// wordClasses holds a word's class among many, and among few.
type wordClasses struct{ Fine, Coarse uint16 }

// A word is what features know of one, as hashes. Its zero value stands beyond the sentence.
type word struct{ form, ending, fine, coarse uint64 }

// margin is how far features look beyond a span.
const margin = 2

// A sentence has its words between two margins.
type sentence []word

func (s sentence) len() int { return len(s) - 2*margin }

func (s sentence) at(i int) *word { return &s[i+margin] }

// endingLength is enough letters to show the case or the tense of a rare word.
const endingLength = 2

func (m *Model) describe(forms []string) sentence {
	s := make(sentence, len(forms)+2*margin)
	for i, form := range forms {
		id, _ := m.words.ID(form)
		*s.at(i) = word{
			form: learn.HashText(form), ending: learn.HashText(text.Ending(form, endingLength)),
			fine: learn.Hash(0, uint64(m.classes[id].Fine)), coarse: learn.Hash(0, uint64(m.classes[id].Coarse)),
		}
	}
	return s
}

// join makes a feature of a template and up to four values that are hashes already.
func join(template, a, b, c, d uint64) uint64 {
	const odd = 0xd6e8feb86659fd93
	return (((template*odd+a)*odd+b)*odd+c)*odd + d
}

// The two edges of a span.
const (
	startEdge = iota
	endEdge
)

// The numbers of features.
const (
	edgeFeatures = 17
	spanFeatures = 12
)

// features is a buffer, whose contents last until it is next used.
type features struct {
	edge [edgeFeatures]uint64
	span [spanFeatures]uint64
}

// ofEdge returns the features of a span that starts or ends before the word at i. They are
// apart from those of ofSpan so that all spans with that edge can share their score.
func (f *features) ofEdge(s sentence, i, edge int) []uint64 {
	a, b, c, d := s.at(i-2), s.at(i-1), s.at(i), s.at(i+1)
	t := uint64(spanFeatures + edge*edgeFeatures)
	f.edge = [...]uint64{
		join(t, b.form, 0, 0, 0),
		join(t+1, b.ending, 0, 0, 0),
		join(t+2, b.fine, 0, 0, 0),
		join(t+3, b.coarse, 0, 0, 0),
		join(t+4, c.form, 0, 0, 0),
		join(t+5, c.ending, 0, 0, 0),
		join(t+6, c.fine, 0, 0, 0),
		join(t+7, c.coarse, 0, 0, 0),
		join(t+8, b.form, c.form, 0, 0),
		join(t+9, b.form, c.coarse, 0, 0),
		join(t+10, b.coarse, c.form, 0, 0),
		join(t+11, b.fine, c.fine, 0, 0),
		join(t+12, b.ending, c.ending, 0, 0),
		join(t+13, a.fine, b.fine, 0, 0),
		join(t+14, c.fine, d.fine, 0, 0),
		join(t+15, a.coarse, b.coarse, c.coarse, 0),
		join(t+16, b.coarse, c.coarse, d.coarse, 0),
	}
	return f.edge[:]
}

// ofSpan returns the features that look at both edges of a span.
func (f *features) ofSpan(s sentence, start, end int) []uint64 {
	before, first, last, after := s.at(start-1), s.at(start), s.at(end-1), s.at(end)
	length := learn.Hash(0, uint64(min(end-start, 2+bits.Len(uint(end-start)))))
	f.span = [...]uint64{
		join(0, length, first.coarse, last.coarse, 0),
		join(1, length, before.coarse, after.coarse, 0),
		join(2, length, last.fine, 0, 0),
		join(3, length, first.fine, 0, 0),
		join(4, first.fine, last.fine, 0, 0),
		join(5, before.fine, last.fine, 0, 0),
		join(6, first.fine, after.fine, 0, 0),
		join(7, before.fine, after.fine, 0, 0),
		join(8, before.coarse, first.coarse, last.coarse, 0),
		join(9, first.coarse, last.coarse, after.coarse, 0),
		join(10, before.coarse, last.coarse, after.coarse, 0),
		join(11, first.coarse, s.at(start+1).coarse, last.coarse, after.coarse),
	}
	return f.span[:]
}

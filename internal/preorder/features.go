package preorder

import (
	"math/bits"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/learn"
)

// wordClasses holds a word's class among many, and among few.
type wordClasses struct{ Fine, Coarse uint16 }

// A word is what features know of one. Its zero value stands beyond the sentence.
type word struct{ form, ending, fine, coarse uint64 }

// margin is how far features look beyond a span.
const margin = 2

// A sentence has its words between two margins.
type sentence []word

func (s sentence) len() int { return len(s) - 2*margin }

func (s sentence) at(i int) *word { return &s[i+margin] }

func (m *Model) describe(words []string) sentence {
	s := make(sentence, len(words)+2*margin)
	for i, text := range words {
		id, _ := m.words.ID(text)
		*s.at(i) = word{learn.HashText(text), learn.HashText(ending(text)), 1 + uint64(m.classes[id].Fine), 1 + uint64(m.classes[id].Coarse)}
	}
	return s
}

// ending returns the last letters, which show the case or the tense of a rare word.
func ending(text string) string {
	const letters = 2
	start := len(text)
	for range letters {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	return text[start:]
}

// features collects hashes. Each takes its place in the list as its template.
type features struct {
	hashes []uint64
	family uint64
}

func (f *features) reset(family uint64) { f.hashes, f.family = f.hashes[:0], family<<8 }

func (f *features) add(values ...uint64) {
	hash := f.family + uint64(len(f.hashes))
	for _, value := range values {
		hash = learn.Hash(hash, value)
	}
	f.hashes = append(f.hashes, hash)
}

// The families of features.
const (
	startFamily = iota
	endFamily
	spanFamily
)

// ofEdge returns the features of a span that starts or ends before the word at i. They are
// apart from those of ofSpan so that all spans with that edge can share their score.
func (f *features) ofEdge(s sentence, i int, family uint64) []uint64 {
	f.reset(family)
	a, b, c, d := s.at(i-2), s.at(i-1), s.at(i), s.at(i+1)
	for _, w := range [...]*word{b, c} {
		f.add(w.form)
		f.add(w.ending)
		f.add(w.fine)
		f.add(w.coarse)
	}
	f.add(b.form, c.form)
	f.add(b.form, c.coarse)
	f.add(b.coarse, c.form)
	f.add(b.fine, c.fine)
	f.add(b.ending, c.ending)
	f.add(a.fine, b.fine)
	f.add(c.fine, d.fine)
	f.add(a.coarse, b.coarse, c.coarse)
	f.add(b.coarse, c.coarse, d.coarse)
	return f.hashes
}

// ofSpan returns the features that look at both edges of a span.
func (f *features) ofSpan(s sentence, start, end int) []uint64 {
	f.reset(spanFamily)
	before, first, last, after := s.at(start-1), s.at(start), s.at(end-1), s.at(end)
	length := uint64(min(end-start, 2+bits.Len(uint(end-start))))
	f.add(length, first.coarse, last.coarse)
	f.add(length, before.coarse, after.coarse)
	f.add(length, last.fine)
	f.add(length, first.fine)
	f.add(first.fine, last.fine)
	f.add(before.fine, last.fine)
	f.add(first.fine, after.fine)
	f.add(before.fine, after.fine)
	f.add(before.coarse, first.coarse, last.coarse)
	f.add(first.coarse, last.coarse, after.coarse)
	f.add(before.coarse, last.coarse, after.coarse)
	f.add(first.coarse, s.at(start+1).coarse, last.coarse, after.coarse)
	return f.hashes
}

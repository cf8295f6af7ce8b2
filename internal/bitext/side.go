package bitext

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/suffix"
)

// Boundary stands before and after every sentence, and can be searched for.
const Boundary = lm.End

// stride is the distance between the positions whose sentence is stored. The
// others are found by stepping forward from there.
const stride = 16

// A Side is one language of a segment: its sentences end to end, and their suffixes
// in sorted order.
type Side struct {
	text      Sentence
	starts    []int32 // of each sentence, and one more
	sentences []int32 // at every stride-th position
	suffixes  []int32
	firsts    []int32 // by word, its first suffix; empty where it would outweigh the text
}

func buildSide(n int, sentence func(int) *Sentence) Side {
	size := 1
	for i := range n {
		size += len(sentence(i).Words) + 1
	}
	s := Side{
		text:   Sentence{make([]uint32, 0, size), make([]Form, 0, size), make([]Span, 0, size)},
		starts: make([]int32, 0, n+1),
	}
	boundary := &Sentence{[]uint32{Boundary}, []Form{0}, []Span{unaligned}}
	s.text.append(boundary)
	for i := range n {
		s.starts = append(s.starts, int32(len(s.text.Words)))
		s.text.append(sentence(i))
		s.text.append(boundary)
		for len(s.sentences)*stride < len(s.text.Words) {
			s.sentences = append(s.sentences, int32(i))
		}
	}
	s.starts = append(s.starts, int32(size))
	alphabet := int(slices.Max(s.text.Words)) + 1
	s.suffixes = suffix.Sort(s.text.Words, alphabet)
	if alphabet < size {
		s.firsts = make([]int32, alphabet+1)
		for _, word := range s.text.Words {
			s.firsts[word+1]++
		}
		for word := range alphabet {
			s.firsts[word+1] += s.firsts[word]
		}
	}
	return s
}

func (s *Sentence) append(more *Sentence) {
	s.Words, s.Forms, s.Spans = append(s.Words, more.Words...), append(s.Forms, more.Forms...), append(s.Spans, more.Spans...)
}

func (s *Side) sentence(i int, into *Sentence) {
	start, end := s.starts[i], s.starts[i+1]-1
	into.Words, into.Forms, into.Spans = s.text.Words[start:end], s.text.Forms[start:end], s.text.Spans[start:end]
}

// Len returns the number of running words.
func (s *Side) Len() int { return len(s.text.Words) - len(s.starts) }

// Words returns the words of the i-th sentence.
func (s *Side) Words(i int) []uint32 { return s.text.Words[s.starts[i] : s.starts[i+1]-1] }

// A Range is the occurrences of a run of words, as a stretch of the suffix array.
type Range struct{ start, end int32 }

// Len returns the number of occurrences.
func (r Range) Len() int { return int(r.end - r.start) }

// Find returns the occurrences of a run of one or more words.
func (s *Side) Find(words []uint32) Range {
	r := s.Narrow(Range{}, 0, words[0])
	for depth := 1; depth < len(words) && r.Len() > 0; depth++ {
		r = s.Narrow(r, depth, words[depth])
	}
	return r
}

// Narrow takes the occurrences of a run of depth words, and returns those that go
// on with the given word. At depth 0 it ignores r.
func (s *Side) Narrow(r Range, depth int, word uint32) Range {
	switch {
	case depth > 0:
	case len(s.firsts) == 0:
		r = Range{0, int32(len(s.suffixes))}
	case int(word) >= len(s.firsts)-1:
		return Range{}
	default:
		return Range{s.firsts[word], s.firsts[word+1]}
	}
	// One descent serves both ends, until it meets the word.
	for r.start < r.end {
		middle := r.start + (r.end-r.start)/2
		switch found := s.wordAt(middle, depth); {
		case found < word:
			r.start = middle + 1
		case found > word:
			r.end = middle
		default:
			return Range{s.firstAbove(Range{r.start, middle}, depth, word-1), s.firstAbove(Range{middle + 1, r.end}, depth, word)}
		}
	}
	return Range{}
}

func (s *Side) firstAbove(r Range, depth int, word uint32) int32 {
	for r.start < r.end {
		if middle := r.start + (r.end-r.start)/2; s.wordAt(middle, depth) <= word {
			r.start = middle + 1
		} else {
			r.end = middle
		}
	}
	return r.start
}

func (s *Side) wordAt(suffix int32, depth int) uint32 {
	if position := int(s.suffixes[suffix]) + depth; position < len(s.text.Words) {
		return s.text.Words[position]
	}
	return lm.Begin // below every word of the text, as its end must be
}

// Position returns where the i-th of n occurrences spread evenly over r begins. A
// range is sorted by the words that follow, so this is a stratified sample, and it
// needs no random numbers.
func (s *Side) Position(r Range, i, n int) int {
	if n != r.Len() {
		i = (2*i + 1) * r.Len() / (2 * n)
	}
	return int(s.suffixes[int(r.start)+i])
}

// Locate returns the sentence that holds the word at a position, and its place there.
func (s *Side) Locate(position int) (sentence, offset int) {
	sentence = int(s.sentences[position/stride])
	for int(s.starts[sentence+1]) <= position {
		sentence++
	}
	return sentence, position - int(s.starts[sentence])
}

// Form returns the form of the word at a position.
func (s *Side) Form(position int) Form { return s.text.Forms[position] }

func (s *Side) encode(w *flat.Writer) {
	flat.Put(w, s.text.Words)
	flat.Put(w, s.text.Forms)
	flat.Put(w, s.text.Spans)
	for _, array := range [][]int32{s.starts, s.sentences, s.suffixes, s.firsts} {
		flat.Put(w, array)
	}
}

func decodeSide(r *flat.Reader) Side {
	s := Side{text: Sentence{flat.Get[uint32](r), flat.Get[Form](r), flat.Get[Span](r)}}
	for _, array := range []*[]int32{&s.starts, &s.sentences, &s.suffixes, &s.firsts} {
		*array = flat.Get[int32](r)
	}
	n := len(s.text.Words)
	r.Require(len(s.text.Forms) == n && len(s.text.Spans) == n && len(s.suffixes) == n)
	return s
}

// Frequent returns the n commonest runs of up to longest words, of those that occur at
// least the given number of times.
func (s *Side) Frequent(n, least, longest int) [][]uint32 {
	type run struct {
		words []uint32
		count int
	}
	var runs []run
	var descend func(r Range, depth int)
	descend = func(r Range, depth int) {
		// A run as common as that has a suffix at every least-th place of its range.
		for at := r.start + int32(least) - 1; at < r.end; at += int32(least) {
			word := s.wordAt(at, depth)
			if word <= Boundary {
				continue
			}
			narrow := s.Narrow(r, depth, word)
			if narrow.Len() >= least {
				runs = append(runs, run{s.text.Words[s.suffixes[at]:][:depth+1], narrow.Len()})
				if depth+1 < longest {
					descend(narrow, depth+1)
				}
			}
			at = narrow.end - 1
		}
	}
	descend(Range{0, int32(len(s.suffixes))}, 0)
	slices.SortStableFunc(runs, func(a, b run) int { return b.count - a.count })
	words := make([][]uint32, min(n, len(runs)))
	for i := range words {
		words[i] = runs[i].words
	}
	return words
}

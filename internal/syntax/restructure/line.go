package restructure

import "slices"

// A line is the words in their current order. Every rule moves words to the left.
type line struct {
	words []int // by place
	place []int // by word
	moved []int
}

func newLine(length int) *line {
	words := make([]int, length)
	for i := range words {
		words[i] = i
	}
	return &line{words: words, place: slices.Clone(words)}
}

// pull brings the words of a span, which must still stand together, forward to a place.
func (l *line) pull(words span, to int) {
	from := slices.Min(l.place[words.start:words.end])
	if from <= to {
		return
	}
	l.moved = append(l.moved, l.words[from:from+words.len()]...)
	changed := l.words[to : from+words.len()]
	slices.Reverse(changed)
	slices.Reverse(changed[:words.len()])
	slices.Reverse(changed[words.len():])
	for i, word := range changed {
		l.place[word] = to + i
	}
}

// pullEach lines words up from a place on.
func (l *line) pullEach(to int, words ...int) {
	for i, word := range words {
		l.pull(span{word, word + 1}, to+i)
	}
}

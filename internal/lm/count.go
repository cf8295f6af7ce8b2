package lm

import (
	"errors"
	"fmt"
	"math"
)

// A counter finds the distinct n-grams of a text, one order after another.
//
// It keeps all occurrences sorted by their n-grams. Dealing them out, in that
// order, by the word that stands before them sorts the n-grams that are one word
// longer, so equal ones are neighbours and nothing is ever hashed or compared.
type counter struct {
	text        []uint32 // the sentences, each between Begin and End
	frequencies []uint32 // by word
	gramAt      []uint32 // by position: the n-gram of the current order that starts there

	sorted, spare []occurrence
}

type occurrence struct{ position, gram uint32 }

func newCounter(sentences [][]uint32, words int) (*counter, error) {
	var size uint64
	for _, sentence := range sentences {
		size += uint64(len(sentence)) + 2
	}
	if size > math.MaxInt32 {
		return nil, errors.New("the text has over two billion words; use a part of it")
	}
	c := &counter{text: make([]uint32, 0, size), frequencies: make([]uint32, words)}
	for i, sentence := range sentences {
		for _, word := range sentence {
			if word == Begin || word == End || word >= uint32(words) {
				return nil, fmt.Errorf("sentence %d has word id %d, which is reserved or outside the vocabulary of %d", i+1, word, words)
			}
		}
		c.text = append(append(append(c.text, Begin), sentence...), End)
	}
	for _, word := range c.text {
		c.frequencies[word]++
	}
	c.gramAt = append([]uint32(nil), c.text...)
	c.sorted, c.spare = make([]occurrence, size), make([]occurrence, size)
	next := c.bucketStarts()
	for position, word := range c.text {
		c.sorted[next[word]] = occurrence{uint32(position), word}
		next[word]++
	}
	return c, nil
}

// bucketStarts leaves each word room for all its occurrences.
func (c *counter) bucketStarts() []uint32 {
	starts := make([]uint32, len(c.frequencies))
	var sum uint32
	for word, frequency := range c.frequencies {
		starts[word] = sum
		sum += frequency
	}
	return starts
}

// nextOrder returns the n-grams that are one word longer than the last ones, in
// lexical order, and how often each occurs.
func (c *counter) nextOrder() (grams []gram, counts []uint32) {
	starts, ends := c.bucketStarts(), c.bucketStarts()
	lastSuffix := make([]uint32, len(starts)) // plus one; it lets the result be sized exactly
	distinct := 0
	for _, o := range c.sorted {
		if o.position == 0 || c.text[o.position-1] == End {
			continue
		}
		word := c.text[o.position-1]
		c.spare[ends[word]] = occurrence{o.position - 1, o.gram}
		ends[word]++
		if lastSuffix[word] != o.gram+1 {
			distinct++
		}
		lastSuffix[word] = o.gram + 1
	}

	grams, counts = make([]gram, 0, distinct), make([]uint32, distinct)
	c.sorted = c.sorted[:0]
	for word, start := range starts {
		bucket := c.spare[start:ends[word]]
		for i, o := range bucket {
			if i == 0 || o.gram != bucket[i-1].gram {
				grams = append(grams, gram{first: uint32(word), suffix: o.gram, context: c.gramAt[o.position]})
			}
			id := uint32(len(grams) - 1)
			counts[id]++
			c.gramAt[o.position] = id
			c.sorted = append(c.sorted, occurrence{o.position, id})
		}
	}
	return grams, counts
}

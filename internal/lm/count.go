package lm

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/precedent-mt/precedent/internal/parallel"
)

// A counter finds the distinct n-grams of a text, one order after another.
//
// It keeps all occurrences sorted by their n-grams. Dealing them out, in that
// order, by the word that stands before them sorts the n-grams that are one word
// longer, so equal ones are neighbours and nothing is ever hashed or compared.
type counter struct {
	text        []token  // the sentences, each between Begin and End
	frequencies []uint32 // by word

	sorted, dealt []occurrence
}

// A token has side by side the two things that are asked of a position in the
// text, so that an occurrence costs one cache miss per order.
type token struct {
	previous uint32 // the word before; End before the start of a sentence
	gram     uint32 // the n-gram of the current order that starts here
}

type occurrence struct {
	token
	position uint32
}

// A pile is the place of the occurrences that start with one word.
type pile struct {
	start, end uint32 // in dealt
	lastSuffix uint32 // plus one
	distinct   uint32 // n-grams in it

	firstGram, firstSorted uint32 // where its results go
}

// pilesPerChunk is small because frequent words tend to have neighbouring ids.
const pilesPerChunk = 32

func newCounter(sentences [][]uint32, words int) (*counter, error) {
	var size uint64
	for _, sentence := range sentences {
		size += uint64(len(sentence)) + 2
	}
	if size > math.MaxInt32 {
		return nil, errors.New("the text has over two billion words; use a part of it")
	}
	c := &counter{text: make([]token, 0, size), frequencies: make([]uint32, words)}
	previous := End
	add := func(word uint32) {
		c.text, previous = append(c.text, token{previous, word}), word
		c.frequencies[word]++
	}
	for i, sentence := range sentences {
		add(Begin)
		for _, word := range sentence {
			if word == Begin || word == End || word >= uint32(words) {
				return nil, fmt.Errorf("sentence %d has word id %d, which is reserved or outside the vocabulary of %d", i+1, word, words)
			}
			add(word)
		}
		add(End)
	}
	c.sorted, c.dealt = make([]occurrence, size), make([]occurrence, size)
	piles := c.emptyPiles()
	for position, t := range c.text {
		c.sorted[piles[t.gram].end] = occurrence{t, uint32(position)}
		piles[t.gram].end++
	}
	return c, nil
}

// emptyPiles leaves each word room for all its occurrences.
func (c *counter) emptyPiles() []pile {
	piles := make([]pile, len(c.frequencies))
	var sum uint32
	for word, frequency := range c.frequencies {
		piles[word] = pile{start: sum, end: sum}
		sum += frequency
	}
	return piles
}

// deal moves each occurrence one word to the left, onto the pile of that word.
func (c *counter) deal() []pile {
	piles := c.emptyPiles()
	for _, o := range c.sorted {
		if o.previous == End {
			continue
		}
		p := &piles[o.previous]
		o.position--
		c.dealt[p.end] = o
		p.end++
		if p.lastSuffix != o.gram+1 {
			p.distinct++
		}
		p.lastSuffix = o.gram + 1
	}
	return piles
}

// nextOrder returns the n-grams that are one word longer than the last ones, in
// lexical order, and how often each occurs.
func (c *counter) nextOrder(ctx context.Context, threads int) (grams []gram, counts []uint32, err error) {
	piles := c.deal()
	var distinct, occurrences uint32
	for word := range piles {
		p := &piles[word]
		p.firstGram, p.firstSorted = distinct, occurrences
		distinct, occurrences = distinct+p.distinct, occurrences+p.end-p.start
	}
	grams, counts, c.sorted = make([]gram, distinct), make([]uint32, distinct), c.sorted[:occurrences]
	err = parallel.Each(ctx, threads, len(piles), pilesPerChunk, func(_, word int) {
		c.collect(&piles[word], uint32(word), grams, counts)
	})
	return grams, counts, err
}

// collect numbers and counts the n-grams in the pile of a word.
func (c *counter) collect(p *pile, word uint32, grams []gram, counts []uint32) {
	dealt, sorted := c.dealt[p.start:p.end], c.sorted[p.firstSorted:]
	// The misses get a loop of their own, with no branch to keep them from overlapping.
	for i, o := range dealt {
		sorted[i] = occurrence{c.text[o.position], o.position}
	}
	id := p.firstGram - 1
	for i, o := range dealt {
		if i == 0 || o.gram != dealt[i-1].gram {
			id++
			grams[id] = gram{first: word, suffix: o.gram, context: sorted[i].gram}
		}
		counts[id]++
		sorted[i].gram, c.text[o.position].gram = id, id
	}
}

package learn

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// bigrams holds the neighbours of each word in a text.
type bigrams struct {
	frequency     []uint32
	before, after neighbours
}

// neighbours lists, for each word, the different words on one side of it.
type neighbours struct {
	starts []uint32
	list   []neighbour
}

type neighbour struct{ word, count uint32 }

func (n *neighbours) of(word uint32) []neighbour { return n.list[n.starts[word]:n.starts[word+1]] }

func newBigrams(sentences [][]uint32, words int) (*bigrams, error) {
	b := &bigrams{frequency: make([]uint32, words)}
	var size uint64
	for i, sentence := range sentences {
		if size += uint64(len(sentence)) + 2; size > math.MaxInt32 {
			return nil, errors.New("the text has over two billion words; use a part of it")
		}
		for _, word := range sentence {
			if word == begin || word == end || word >= uint32(words) {
				return nil, fmt.Errorf("sentence %d has word id %d, which is reserved or outside the vocabulary of %d", i+1, word, words)
			}
			b.frequency[word]++
		}
	}
	b.frequency[begin], b.frequency[end] = uint32(len(sentences)), uint32(len(sentences))

	// Deal out the words before and after each occurrence, into a run per word.
	next := make([]uint32, words)
	for word := 1; word < words; word++ {
		next[word] = next[word-1] + b.frequency[word-1]
	}
	before, after := make([]uint32, size), make([]uint32, size)
	var text []uint32
	for _, sentence := range sentences {
		text = append(append(append(text[:0], end, begin), sentence...), end, begin)
		for i, word := range text[1 : len(text)-1] {
			before[next[word]], after[next[word]] = text[i], text[i+2]
			next[word]++
		}
	}
	b.before, b.after = b.tally(before), b.tally(after)
	return b, nil
}

// tally counts the different words in each word's run.
func (b *bigrams) tally(runs []uint32) neighbours {
	n := neighbours{starts: make([]uint32, 1, len(b.frequency)+1)}
	counts := make([]uint32, len(b.frequency))
	for _, frequency := range b.frequency {
		for _, word := range runs[:frequency] {
			counts[word]++
		}
		for _, word := range runs[:frequency] {
			if counts[word] > 0 {
				n.list = append(n.list, neighbour{word, counts[word]})
				counts[word] = 0
			}
		}
		n.starts, runs = append(n.starts, uint32(len(n.list))), runs[frequency:]
	}
	return n
}

// byFrequency returns the ordinary words of the text, the most frequent first.
func (b *bigrams) byFrequency() []uint32 {
	var ranked []uint32
	for word := reserved; word < len(b.frequency); word++ {
		if b.frequency[word] > 0 {
			ranked = append(ranked, uint32(word))
		}
	}
	slices.SortFunc(ranked, func(v, w uint32) int {
		return cmp.Or(cmp.Compare(b.frequency[w], b.frequency[v]), cmp.Compare(v, w))
	})
	return ranked
}

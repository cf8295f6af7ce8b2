package learn

import (
	"context"
	"fmt"

	"github.com/precedent-mt/precedent/internal/lm"
)

// Word ids and classes below reserved stand for an unknown word and for the two
// ends of a sentence, as in package lm.
const (
	unknown  = 0
	begin    = 1
	end      = 2
	reserved = lm.ReservedWords

	// mostClasses bounds the tables of class pairs, which grow with its square.
	mostClasses = 2048
)

// The schedule. Placing frequent words before rare ones can sway them gives
// better classes than passes over all words do, in fewer passes.
const (
	growthPercent = 50 // how many more words each stage takes in
	stagePasses   = 2
	finalPasses   = 4 // over all words; further ones hardly lower the perplexity
)

// WordClasses returns a class below classes for each word id below words, such
// that the class of a word tells as much as possible about the class of the
// next. Sentences come without marks for their ends.
//
// Ids 0 to 2 (unknown word, start and end of sentence) have classes 0 to 2, and
// an id that is not in the text counts as an unknown word. The result depends
// on the input alone. A pass costs at most classes times the number of
// different bigrams.
//
// Unlike Kneser and Ney, it starts with only the most frequent words, one to a
// class, and takes in the others by stages; until then they count as unknown.
func WordClasses(ctx context.Context, sentences [][]uint32, words, classes int) ([]uint16, error) {
	if classes <= reserved || classes > mostClasses {
		return nil, fmt.Errorf("word classes: %d were asked for, and there must be from %d to %d", classes, reserved+1, mostClasses)
	}
	text, err := newBigrams(sentences, max(words, reserved))
	if err != nil {
		return nil, fmt.Errorf("word classes: %w", err)
	}
	ranked := text.byFrequency()
	active := min(len(ranked), classes-reserved)
	class := make([]uint16, len(text.frequency))
	class[begin], class[end] = begin, end
	for rank, word := range ranked[:active] {
		class[word] = uint16(reserved + rank)
	}
	e := newExchange(text, class, classes)
	for active < len(ranked) {
		active = min(len(ranked), active+active*growthPercent/100+1)
		passes := stagePasses
		if active == len(ranked) {
			passes = finalPasses
		}
		for range passes {
			moved, err := e.pass(ctx, ranked[:active])
			if err != nil {
				return nil, err
			}
			if moved == 0 {
				break
			}
		}
	}
	return class, nil
}

package lattice

import (
	"cmp"
	"context"
	"math"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// longestSentence is the most words in a sentence that a Span can point into.
const longestSentence = math.MaxUint8

// A Span is some words of a corpus sentence, with a label of its method's choosing.
type Span struct{ Start, End, Head, Label uint8 }

// EachSentence visits, in order, the sentences of a corpus that a Span can point into.
func EachSentence(ctx context.Context, m *monolingual.Model, visit func(sentence int, tokens []monolingual.Token, tree syntax.Tree)) error {
	for sentence := range m.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if tokens := m.Tokens(sentence); len(tokens) <= longestSentence {
			visit(sentence, tokens, m.Tree(sentence))
		}
	}
	return nil
}

// IsQuestion reports whether a sentence of the corpus ends with a question mark.
func IsQuestion(m *monolingual.Model, tokens []monolingual.Token) bool {
	return isQuestionMark(m, tokens[len(tokens)-1].Word())
}

func isQuestionMark(m *monolingual.Model, w monolingual.Word) bool {
	return m.Lemmas.Word(w.Lemma) == "?"
}

// Classes returns a number for each tag, which those of one part of speech share.
func Classes(m *monolingual.Model) []uint32 {
	classes, numbers := make([]uint32, m.Tags()), map[string]uint32{}
	for tag := range classes {
		upos := m.UPOS(monolingual.Tag(tag))
		numbers[upos] = cmp.Or(numbers[upos], uint32(tag)+1)
		classes[tag] = numbers[upos]
	}
	return classes
}

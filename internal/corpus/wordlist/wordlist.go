// Package wordlist numbers and counts the words of a text, for the commands that learn from
// files alone and so have no store's vocabulary.
package wordlist

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A List is the distinct words of a text, in lower case, with their counts. The id 0 is that
// of the empty word, which the aligner needs.
type List struct {
	Words  *vocab.Vocabulary
	Counts []uint32 // by id
	split  func(line string) []string
}

func newList(split func(line string) []string) *List {
	return &List{Words: vocab.New(""), Counts: []uint32{0}, split: split}
}

// ByKeys returns a list of tokens as the models know them, in which all numbers are one word.
func ByKeys(tokenizer *text.Tokenizer) *List {
	return byTokens(tokenizer, func(token text.Token) string { return token.Key })
}

// ByTexts returns a list of tokens as they are written. That suits aligning, where a number
// is best matched by its digits.
func ByTexts(tokenizer *text.Tokenizer) *List {
	return byTokens(tokenizer, func(token text.Token) string { return strings.ToLower(token.Text) })
}

func byTokens(tokenizer *text.Tokenizer, word func(text.Token) string) *List {
	return newList(func(line string) (words []string) {
		for _, token := range tokenizer.Split(line).Tokens {
			words = append(words, word(token))
		}
		return words
	})
}

// BySpaces returns a list of what stands between spaces and tabs. Other kinds of space may be
// words, since positions must be those that the user counts.
func BySpaces() *List {
	return newList(func(line string) []string {
		return strings.FieldsFunc(strings.ToLower(line), func(r rune) bool { return r == ' ' || r == '\t' })
	})
}

// Add counts the words of a line, and returns their ids.
func (l *List) Add(line string) []uint32 {
	words := l.split(line)
	ids := make([]uint32, len(words))
	for i, word := range words {
		if ids[i] = l.Words.Add(word); int(ids[i]) == len(l.Counts) {
			l.Counts = append(l.Counts, 0)
		}
		l.Counts[ids[i]]++
	}
	return ids
}

// AddFile counts the words of a file, which must have some.
func (l *List) AddFile(ctx context.Context, path string, o format.Options) error {
	for line, err := range format.Lines(path, o) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		l.Add(line)
	}
	return l.NeedWords(path)
}

// NeedWords fails if the list is empty, and names the file that it was read from.
func (l *List) NeedWords(path string) error {
	if l.Words.Len() == 1 {
		return &format.Error{File: path, Cause: errors.New("it has no words"), Remedy: "give a file of text to learn from"}
	}
	return nil
}

// Spell returns the words that have some ids.
func (l *List) Spell(ids []uint32) []string {
	words := make([]string, len(ids))
	for i, id := range ids {
		words[i] = l.Words.Word(id)
	}
	return words
}

// IDs returns all ids, in order.
func (l *List) IDs() []uint32 {
	ids := make([]uint32, l.Words.Len())
	for id := range ids {
		ids[id] = uint32(id)
	}
	return ids
}

// ByCount returns all ids, those of the commonest words first and else alphabetically.
func (l *List) ByCount() []uint32 {
	ids := l.IDs()
	slices.SortFunc(ids, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(l.Counts[b], l.Counts[a]), strings.Compare(l.Words.Word(a), l.Words.Word(b)))
	})
	return ids
}

package model

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/phrase"
)

// An Input is a sentence as the model's words.
type Input struct {
	Text     text.Sentence // without its elements
	Sentence phrase.Sentence
	Tokens   []int    // per word, its token in Text
	keys     []string // per word
	elements []text.Element
	given    map[int32][]string // by the word at which a supply starts, the texts of its alternatives
	written  *Input             // nil unless the words are pre-ordered
}

// Prepare turns tokens into the model's words. It splits compounds, lets a word that no example
// has borrow the translations of a known form, and pre-orders the words if the examples are.
func (m *Model) Prepare(whole text.Sentence, givens []text.Given) *Input {
	s, elements := whole.WithoutElements()
	in := &Input{Text: s, elements: elements}
	keys := m.Source.SourceKeys(s)
	for i, key := range keys {
		token := &s.Tokens[i]
		_, copied := m.Target.Copy(s, i)
		parts := split(m.splitter, key)
		word := phrasal.Word{Copy: m.targetID(copied), Parts: len(parts), Literal: token.Literal(), Ordered: token.Ordered(), Begins: BeginsSentence(s, i)}
		if len(parts) > 1 {
			id, _ := m.suffixes.Source.ID(key)
			word.Unknown = !m.knows(id)
		}
		for _, part := range parts {
			if word.ID, _ = m.suffixes.Source.ID(part); !m.knows(word.ID) {
				word.ID, _ = morph.Relative(part, m.suffixes.Source, m.alphabetical, func(id uint32) int { return m.Corpus.SourceCount(id) })
				word.Unknown = true
			}
			in.Sentence.Words, in.Tokens, in.keys = append(in.Sentence.Words, word), append(in.Tokens, i), append(in.keys, part)
			word = phrasal.Word{Copy: word.Copy}
		}
	}
	if m.supply(in, givens); m.orderer == nil {
		return in
	}
	return in.arranged(m.orderer.order(s, keys, givens))
}

// arranged returns the input with its tokens in another order, in which each supply is still
// one stretch, and each sentence.
func (in *Input) arranged(order []int) *Input {
	out := &Input{Text: in.Text, elements: in.elements, given: map[int32][]string{}, written: in}
	moved := make([]int, len(in.Tokens))
	for _, token := range order {
		for from, _ := slices.BinarySearch(in.Tokens, token); from < len(in.Tokens) && in.Tokens[from] == token; from++ {
			word, to := in.Sentence.Words[from], len(out.Tokens)
			word.Begins, moved[from] = in.Sentence.Words[to].Begins, to
			out.Sentence.Words, out.Tokens, out.keys = append(out.Sentence.Words, word), append(out.Tokens, token), append(out.keys, in.keys[from])
		}
	}
	for _, supply := range in.Sentence.Supplies {
		out.given[int32(moved[supply.Start])] = in.given[int32(supply.Start)]
		supply.Start, supply.End = moved[supply.Start], moved[supply.End-1]+1
		out.Sentence.Supplies = append(out.Sentence.Supplies, supply)
	}
	slices.SortFunc(out.Sentence.Supplies, func(a, b phrasal.Supply) int { return a.Start - b.Start })
	return out
}

// AsWritten returns the input with its words in the order of the text. Unless the model
// pre-orders them, that is the input itself.
func (in *Input) AsWritten() *Input { return cmp.Or(in.written, in) }

// BeginsSentence reports whether token i surely begins a further sentence. A stop
// after a short word or a number may be that of an abbreviation or an ordinal.
func BeginsSentence(s text.Sentence, i int) bool {
	const longestAbbreviation = 3
	if i < 2 || s.Tokens[i].Kind != text.Word || isLower(s.Tokens[i].Text) {
		return false
	}
	stop, last := &s.Tokens[i-1], &s.Tokens[i-2]
	if stop.Key == "." {
		return s.Tokens[i].Space && last.Kind == text.Word && utf8.RuneCountInString(last.Key) > longestAbbreviation
	}
	return stop.Kind == text.Punctuation && strings.ContainsAny(stop.Key, "!?。！？।")
}

// Unknown returns the words of the input that no example has, nor all parts of.
func (in *Input) Unknown() []string {
	in = in.AsWritten()
	var unknown []string
	for i, word := range in.Sentence.Words {
		if token := &in.Text.Tokens[in.Tokens[i]]; word.Unknown && word.Parts == 1 && !word.Supplied && token.Kind == text.Word {
			unknown = append(unknown, token.Text)
		}
	}
	return unknown
}

// Key returns the i-th word as the source vocabulary would spell it, whether it is known or not.
func (in *Input) Key(i int) string { return in.keys[i] }

// Bytes returns where the words from start up to end lie in the text. If they are pre-ordered,
// other words may lie between them.
func (in *Input) Bytes(start, end int) (from, to int) {
	return in.Text.Tokens[slices.Min(in.Tokens[start:end])].Start, in.Text.Tokens[slices.Max(in.Tokens[start:end])].End
}

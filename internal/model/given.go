package model

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
)

// supply offers the decoder the translations given for stretches of the input. They are
// in order and do not overlap. Each takes in the tokens that it touches.
func (m *Model) supply(in *Input, givens []text.Given) {
	start := 0
	for _, given := range givens {
		for start < len(in.Tokens) && in.Text.Tokens[in.Tokens[start]].End <= given.Start {
			start++
		}
		end := start
		for end < len(in.Tokens) && in.Text.Tokens[in.Tokens[end]].Start < given.End {
			end++
		}
		if end == start {
			continue
		}
		supply := phrasal.Supply{Start: start, End: min(end, start+decoder.MaxPhrase), Forced: given.Forced}
		if supply.End < end { // too long for one phrase, so its middle is left out
			from, to := supply.End-1, end-1
			for _, word := range in.Sentence.Words[from:to] {
				in.Sentence.Words[to].Ordered = in.Sentence.Words[to].Ordered || word.Ordered
			}
			in.Sentence.Words, in.Tokens, in.keys = slices.Delete(in.Sentence.Words, from, to), slices.Delete(in.Tokens, from, to), slices.Delete(in.keys, from, to)
			supply.Forced = true
		}
		var texts []string
		for _, a := range given.Alternatives {
			supply.Alternatives = append(supply.Alternatives, phrasal.Alternative{Words: m.TargetWords(a.Text), Probability: float32(a.Probability)})
			texts = append(texts, a.Text)
		}
		for i := supply.Start; i < supply.End; i++ {
			in.Sentence.Words[i].Supplied = true
		}
		if in.given == nil {
			in.given = map[int32][]string{}
		}
		in.Sentence.Supplies, in.given[int32(start)] = append(in.Sentence.Supplies, supply), texts
		start = supply.End
	}
}

// requiredSpellings returns, by place, how the words of a step from the examples are to be
// written where they make up a forced translation. It is "" for the others, and for literals.
func (m *Model) requiredSpellings(in *Input, step *decoder.Option) (spellings [decoder.MaxPhrase]string) {
	for _, supply := range in.Sentence.Supplies {
		if !supply.Forced || supply.Start < int(step.Start) || supply.End > int(step.End) {
			continue
		}
		for choice, a := range supply.Alternatives {
			for at := 0; at+len(a.Words) <= int(step.Length); at++ {
				if !slices.Equal(step.Target[at:at+len(a.Words)], a.Words) {
					continue
				}
				for i, token := range plain(m.Target, in.given[int32(supply.Start)][choice]).Tokens {
					if token.Kind == text.Word {
						spellings[at+i] = token.Text
					}
				}
			}
		}
	}
	return spellings
}

// repeatsInput reports whether a translation given for a word is the input's own text there.
func (in *Input) repeatsInput(word int, translation string) bool {
	return word >= 0 && in.Sentence.Words[word].Supplied && strings.HasPrefix(in.Text.Raw[in.Text.Tokens[in.Tokens[word]].Start:], translation)
}

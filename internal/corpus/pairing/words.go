package pairing

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/text"
)

// A term stands for the words that start alike. Both documents share the numbers, so a
// name, a number or a cognate is the same term in both.
type term = int32

const (
	// stemLetters is how much of a word is kept. Cutting words short gathers their
	// inflections, which a single document has too few of to learn apart.
	stemLetters = 5
	// paragraphMark is a term of each sentence that opens a paragraph.
	paragraphMark = "¶"
)

// words is a document as sets of terms.
type words struct {
	sentences [][]term      // each in ascending order
	before    []int         // the terms in all sentences before each, and before the end
	frequency []int         // the sentences that have each term
	numerals  map[term]bool // the terms that are numbers
}

func (w *words) in(s Span) int { return w.before[s.End] - w.before[s.Start] }

// union returns the terms of a span, in ascending order.
func (w *words) union(s Span) []term {
	if s.Len() == 1 {
		return w.sentences[s.Start]
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(w.sentences[s.Start:s.End]...))))
}

func readWords(source, target *Document) [2]*words {
	numbers := map[string]term{paragraphMark: 0}
	var both [2]*words
	for side, d := range []*Document{source, target} {
		w, tokenizer := &words{before: []int{0}, numerals: map[term]bool{}}, text.NewTokenizer(d.Language, false)
		for i, s := range d.Sentences {
			var terms []term
			if s.OpensParagraph && i > 0 { // that both documents begin says nothing
				terms = append(terms, numbers[paragraphMark])
			}
			for _, token := range tokenizer.Split(s.Text).Tokens {
				key := stem(token)
				if _, known := numbers[key]; !known {
					numbers[key] = term(len(numbers))
				}
				if terms = append(terms, numbers[key]); token.Kind == text.Number {
					w.numerals[numbers[key]] = true
				}
			}
			slices.Sort(terms)
			terms = slices.Compact(terms)
			w.sentences, w.before = append(w.sentences, terms), append(w.before, w.before[i]+len(terms))
		}
		both[side] = w
	}
	for _, w := range both {
		w.frequency = make([]int, len(numbers))
		for _, terms := range w.sentences {
			for _, t := range terms {
				w.frequency[t]++
			}
		}
	}
	return both
}

// stem spells a token so that it is likeliest to meet its twin in another language.
func stem(token text.Token) string {
	switch token.Kind {
	case text.Number:
		return strings.Map(func(r rune) rune {
			if !unicode.IsDigit(r) {
				return -1
			}
			return r
		}, norm.NFKC.String(token.Text))
	case text.Placeholder:
		return token.Text
	}
	kept := 0
	return strings.Map(func(r rune) rune {
		if kept == stemLetters || unicode.Is(unicode.Inherited, r) {
			return -1
		}
		if kept++; r == 'k' || r == 'z' { // Kommission and commission, Zentrum and centre
			return 'c'
		}
		return r
	}, norm.NFKD.String(token.Key))
}

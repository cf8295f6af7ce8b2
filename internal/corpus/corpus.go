// Package corpus splits parallel text without leaks. Its sub-packages gather, align, clean
// and compare such text. None of them needs a store.
package corpus

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A Pair is a source and its translation, in that order.
type Pair [2]string

// Tidy returns a text with composed accents, and single spaces between its words.
func Tidy(text string) string { return strings.Join(strings.Fields(norm.NFC.String(text)), " ") }

// Skeleton returns what is left of a text without case, spacing and punctuation: its
// letters and digits. The dotted and dotless i of Turkish count as one letter, since their
// capitals depend on the language.
func Skeleton(text string) string {
	const dotAbove = '\u0307'
	var b strings.Builder
	last := ' '
	for _, r := range cases.Fold().String(norm.NFKD.String(text)) {
		if r == 'ı' {
			r = 'i'
		}
		if unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && (r != dotAbove || last != 'i') {
			b.WriteRune(r)
			last = r
		}
	}
	return b.String()
}

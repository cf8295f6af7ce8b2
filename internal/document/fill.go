package document

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A layout is how the lines of a paragraph are filled.
type layout struct {
	columns   int
	lineBreak string // with the indentation that follows it
	// subtitle makes the lines about as long as each other, and gives tags no width.
	subtitle bool
}

// fill breaks text into lines.
func (l layout) fill(text string) string {
	words := l.words(text)
	filled, lines := l.wrap(words, l.columns)
	for columns := l.columns - 1; l.subtitle && lines > 1 && columns > 0; columns-- {
		narrower, n := l.wrap(words, columns)
		if n > lines {
			break
		}
		filled = narrower
	}
	return filled
}

// An unbroken is text that stays on one line.
type unbroken struct {
	text    string
	columns int
	spaced  bool // a space stands before it, unless it begins a line
}

var (
	textWord     = regexp.MustCompile(`\S+`)
	subtitleWord = regexp.MustCompile(`(?:` + subtitleCode.String() + `|\S)+`)
)

func (l layout) words(text string) []unbroken {
	pattern := textWord
	if l.subtitle {
		pattern = subtitleWord
	}
	var words []unbroken
	add := func(text string, spaced bool) {
		shown := text
		if l.subtitle {
			shown = subtitleCode.ReplaceAllString(text, "")
		}
		words = append(words, unbroken{text, columns(shown), spaced})
	}
	for _, word := range pattern.FindAllString(text, -1) {
		start, previous, isAttribute := 0, ' ', strings.Contains(word, "=")
		for i, r := range word {
			// Chinese and Japanese break between any two letters, except in a tag's attributes.
			if isWide(previous) && isWide(r) && unicode.IsLetter(r) && !isAttribute {
				add(word[start:i], start == 0)
				start = i
			}
			previous = r
		}
		add(word[start:], start == 0)
	}
	return words
}

func (l layout) wrap(words []unbroken, limit int) (text string, lines int) {
	var b strings.Builder
	used := 0
	for i, word := range words {
		gap := ""
		if word.spaced && i > 0 {
			gap = " "
		}
		if used > 0 && word.columns > 0 && used+len(gap)+word.columns > limit {
			b.WriteString(l.lineBreak)
			used, gap = 0, ""
			lines++
		}
		b.WriteString(gap + word.text)
		used += len(gap) + word.columns
	}
	return b.String(), lines + 1
}

// columns returns how wide text is on a terminal.
func columns(text string) int {
	n := 0
	for _, r := range text {
		switch {
		case isWide(r):
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

// isWide holds for the characters of Chinese and Japanese. Korean, which has spaces,
// is wrapped as an alphabet is.
func isWide(r rune) bool {
	if r < utf8.RuneSelf || unicode.Is(unicode.Hangul, r) {
		return false
	}
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

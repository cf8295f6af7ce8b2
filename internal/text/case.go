package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// Shape is the pattern of a word's capitals.
type Shape uint8

// The shapes of a word.
const (
	Lower Shape = iota // house, and any word without cased letters
	Title              // House, I
	Upper              // HOUSE
	Mixed              // iPhone, McCoy
)

// ShapeOf returns the shape of a word.
func ShapeOf(word string) Shape {
	var capitals, small int
	var capitalFirst bool
	for _, r := range word {
		switch {
		case unicode.IsLower(r):
			if r != 'ß' || capitals < 2 { // STRAßE is all capitals
				small++
			}
		case unicode.IsUpper(r) || unicode.IsTitle(r):
			capitalFirst = capitalFirst || capitals+small == 0
			capitals++
		}
	}
	switch {
	case capitals == 0:
		return Lower
	case capitals == 1 && capitalFirst:
		return Title
	case small == 0:
		return Upper
	}
	return Mixed
}

// Recase gives a word the shape Title or Upper. Title touches only the first letter.
// For Lower, and for Mixed, which no rule can restore, the word is returned as it is,
// and so is a gloss.
func (t *Tokenizer) Recase(lower string, s Shape) string {
	if t.signed {
		return lower
	}
	switch s {
	case Title:
		i := strings.IndexFunc(lower, unicode.IsLetter)
		if i < 0 {
			return lower
		}
		if t.language == "nl" && strings.HasPrefix(lower, "ij") {
			return "IJ" + lower[2:]
		}
		r, size := utf8.DecodeRuneInString(lower[i:])
		capital := unicode.ToTitle(r)
		if t.turkic {
			capital = unicode.TurkishCase.ToTitle(r)
		}
		return lower[:i] + string(capital) + lower[i+size:]
	case Upper:
		if !t.turkic && skip(lower, 0, isName) == len(lower) {
			return strings.ToUpper(lower)
		}
		return cases.Upper(language.Make(t.language)).String(lower)
	}
	return lower
}

// lower returns a word in lower case and without soft hyphens; with fold, also with
// plain apostrophes. A result that differs from the word is kept in buffer, which
// saves an allocation for each capitalised word.
func (t *Tokenizer) lower(buffer *strings.Builder, word string, fold bool) string {
	if t.signed {
		return word
	}
	changed := false
	start := buffer.Len()
	for i, r := range word {
		small := r
		switch {
		case isCommonSmall(r):
		case r == 'I' && t.turkic:
			small = 'ı'
		case r == 'Σ' && i > 0 && !startsWord(word[i+len("Σ"):]):
			small = 'ς'
		case r == softHyphen && i > 0:
			small = -1
		case fold && (isApostrophe(r) || r == 'ʼ'):
			small = '\''
		default:
			small = unicode.ToLower(r)
		}
		if small != r && !changed {
			changed = true
			if buffer.Cap() == 0 {
				buffer.Grow(keyBuffer)
			}
			buffer.WriteString(word[:i])
		}
		if changed && small >= 0 {
			buffer.WriteRune(small)
		}
	}
	if !changed {
		return word
	}
	return buffer.String()[start:]
}

// keyBuffer is room for the capitalised words of a typical German sentence.
const keyBuffer = 64

// Initial reports whether token i is a word whose capital says nothing: only
// punctuation and tags stand between it and the start of the text, the end of a
// sentence or a colon.
func (s Sentence) Initial(i int) bool {
	if s.Tokens[i].Kind != Word {
		return false
	}
	spaced := false
	for ; i > 0; i-- {
		spaced = spaced || s.Tokens[i].Space
		switch previous := &s.Tokens[i-1]; previous.Key {
		case "!", "?", ":", "।", "؟":
			return spaced
		case "。", "！", "？":
			return true
		case ".":
			return spaced && (i < 2 || !abbreviates(&s.Tokens[i-2]))
		case classOpeningTag, classClosingTag, classEmptyTag:
		default:
			if previous.Kind != Punctuation || previous.Key == "," {
				return false
			}
		}
	}
	return true
}

// abbreviates guesses whether a stop after the token marks an initial or an ordinal.
func abbreviates(t *Token) bool {
	return t.Kind == Word && utf8.RuneCountInString(t.Text) == 1 || t.Kind == Number && len(t.Text) <= 2 && t.Space
}

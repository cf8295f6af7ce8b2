// Package sentence cuts running text into sentences.
//
// The method is that of Klasinas (2005, section 2.1): each word that ends in a stop is
// a candidate, and is judged by whether it is an abbreviation and by the case of the
// next word. The thesis starts from dictionaries and extends them from its corpus; here
// the abbreviations come from the user's examples alone, with the shape of a word to
// fall back on, so that no language needs a list. It takes linear time.
//
// Rules in the Segmentation Rules eXchange format can take its place: see [ReadSRX].
package sentence

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/format"
)

const (
	spacedStops = ".!?…؟۔।॥።" // end a sentence if white space follows
	wideStops   = "。！？｡"      // need none
	// object stands for a lone tag, which may be a word of the sentence.
	object = '\ufffc'
)

// Split cuts text into sentences, which add up to the whole.
func (a Abbreviations) Split(text string) []string {
	return cut(text, a.breaks(withoutTags(text)))
}

// breaks returns the offsets at which further sentences begin.
func (a Abbreviations) breaks(text string) []int {
	var breaks []int
	start, word, lettered := 0, 0, false // of the sentence and of the word
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if !isStop(r) {
			if i += size; unicode.IsSpace(r) {
				word = i
			}
			lettered = lettered || unicode.IsLetter(r)
			continue
		}
		afterStops := skip(text, i, isStop)
		end := skip(text, afterStops, isClosing)
		next := skip(text, end, unicode.IsSpace)
		if strings.HasPrefix(text[next:], "»") && strings.HasSuffix(text[:next], "\u00a0") { // French sets its quotes off
			end = next + len("»")
			next = skip(text, end, unicode.IsSpace)
		}
		switch {
		case next == len(text) || !lettered:
		case strings.ContainsRune(wideStops, r) && !strings.ContainsAny(text[afterStops:end], "」』"),
			strings.ContainsAny(text[end:next], " \t\r\n") && canBegin(text[next:]) &&
				(text[i:afterStops] != "." || a.endsSentence(text[max(start, word):i], text[next:])):
			breaks, start, lettered = append(breaks, next), next, false
		}
		if i = next; next > end {
			word = next
		}
	}
	return breaks
}

// endsSentence judges a full stop by the word before it and the text after it.
func (a Abbreviations) endsSentence(word, rest string) bool {
	word = strings.TrimLeftFunc(word, isOpening)
	first, _ := utf8.DecodeRuneInString(word)
	next, _ := utf8.DecodeRuneInString(rest)
	length := utf8.RuneCountInString(word)
	if abbreviation, known := a.words[strings.ToLower(word)]; known && (length > 1 || abbreviation) {
		return !abbreviation
	}
	switch {
	case word == "":
		return true
	case isSmallNumber(word):
		return !a.ordinals
	case !unicode.IsUpper(first) && !unicode.IsLower(first): // the shapes below are those of alphabets
		return true
	case length == 1, dotted.MatchString(word):
		return false
	}
	return length > longestGuessed || !unicode.IsDigit(next) && !lacksVowels(word)
}

// longestGuessed is the longest word that is taken for an abbreviation by its shape.
const longestGuessed = 4

var dotted = regexp.MustCompile(`^(\pL{1,2}\.)+\pL{1,2}$`) // e.g, U.S, Ph.D

// lacksVowels holds for Dr, Mrs and bzw, but not for an acronym such as PDF.
func lacksVowels(word string) bool {
	return strings.Trim(strings.ToLower(word[:1])+word[1:], "bcdfghjklmnpqrstvwxz") == ""
}

func isSmallNumber(word string) bool {
	return word != "" && len(word) <= 2 && strings.Trim(word, "0123456789") == ""
}

// canBegin reports whether text starts as a sentence may.
func canBegin(text string) bool {
	r, _ := utf8.DecodeRuneInString(text[skip(text, 0, isOpening):])
	return unicode.IsLetter(r) && !unicode.IsLower(r) || unicode.IsDigit(r) || r == object || r == '%' || r == '«'
}

func isStop(r rune) bool { return strings.ContainsRune(spacedStops+wideStops, r) }

// Quotation marks open in one language and close in another.
func isClosing(r rune) bool {
	return r == '"' || r == '\'' || unicode.In(r, unicode.Pe, unicode.Pi, unicode.Pf)
}

func isOpening(r rune) bool {
	return strings.ContainsRune("\"'¿¡\u00a0", r) || unicode.In(r, unicode.Ps, unicode.Pi, unicode.Pf)
}

func skip(text string, i int, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text[i:], test))
}

// withoutTags returns text as a reader sees it.
func withoutTags(text string) string {
	return format.NeutralTag.ReplaceAllStringFunc(text, func(tag string) string {
		if tag[1] == 'x' {
			return string(object)
		}
		return ""
	})
}

// cut cuts text at ascending offsets into withoutTags(text). A closing tag stays with
// the sentence before it, and any other goes with the next.
func cut(text string, breaks []int) []string {
	var parts []string
	tags := format.NeutralTag.FindAllStringIndex(text, -1)
	start, hidden := 0, 0
	for _, at := range breaks {
		for ; len(tags) > 0; tags = tags[1:] {
			tag := text[tags[0][0]:tags[0][1]]
			if tags[0][0] > at+hidden || tags[0][0] == at+hidden && tag[1] != '/' {
				break
			}
			hidden += len(tag) - len(withoutTags(tag))
		}
		if end := at + hidden; start < end && end < len(text) {
			parts, start = append(parts, text[start:end]), end
		}
	}
	return append(parts, text[start:])
}

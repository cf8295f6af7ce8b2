package text

import (
	"unicode"
	"unicode/utf8"
)

// IsLetters reports whether a word has nothing but letters and their marks.
func IsLetters(word string) bool {
	for _, r := range word {
		if !unicode.IsLetter(r) && !unicode.IsMark(r) {
			return false
		}
	}
	return true
}

// Ending returns the last n characters of a word, or all of a shorter one.
func Ending(word string, n int) string {
	start := len(word)
	for range n {
		_, size := utf8.DecodeLastRuneInString(word[:start])
		start -= size
	}
	return word[start:]
}

// StandsAlone reports whether a character is a unit by itself where text is counted, compared
// or searched with no regard to its language, since its script does not mark the ends of words.
// Unlike the tokenizer's isUnspaced it leaves out full-width letters and digits, and Tibetan,
// which marks its syllables.
func StandsAlone(r rune) bool {
	const firstThai, longVowelMark = '\u0e00', 'ー' // Unicode gives the mark to no script
	return r >= firstThai && (r == longVowelMark ||
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar))
}

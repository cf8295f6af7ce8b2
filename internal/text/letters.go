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

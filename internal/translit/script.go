package translit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Script is a writing system. Equal scripts compare equal.
type Script struct{ table *unicode.RangeTable }

func (s Script) has(letter rune) bool { return s.table != nil && unicode.Is(s.table, letter) }

// ScriptOf returns the script that most of a sample of words end in.
func ScriptOf(words *vocab.Vocabulary) (commonest Script) {
	const sample = 256
	var last Script
	counts := map[Script]int{}
	for id := 0; id < words.Len(); id += 1 + words.Len()/sample {
		letter, _ := utf8.DecodeLastRuneInString(words.Word(uint32(id)))
		if !unicode.IsLetter(letter) {
			continue
		}
		if !last.has(letter) {
			for _, table := range unicode.Scripts { // a letter is in only one
				if unicode.Is(table, letter) {
					last = Script{table}
					break
				}
			}
		}
		if counts[last]++; counts[last] > counts[commonest] {
			commonest = last
		}
	}
	return commonest
}

// isSpelled reports whether a word is of a name's length, and all of characters that stand for
// sounds. Ideographs do not.
func isSpelled(word string) bool {
	const shortest, longest = 2, 24
	n := utf8.RuneCountInString(word)
	return shortest <= n && n <= longest && text.IsLetters(word) &&
		!strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(unicode.Ideographic, r) })
}

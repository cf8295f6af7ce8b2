package text

import (
	"unicode"

	"github.com/ikawaha/kagome-dict/ipa"
	"github.com/ikawaha/kagome/v2/tokenizer"
)

// japaneseRun is the most bytes segmented at once. It bounds the lattice, and lies
// far above the length of any clause between two punctuation marks.
const japaneseRun = 3000

// japaneseWords returns the lengths of the words in the run of Han and kana with
// which text starts. The dictionary is unpacked on the first call, by its own
// package, and without the grammatical features, which take most of its memory.
func japaneseWords(text string) []int {
	end := characterEnd(text, 0)
	for end < min(len(text), japaneseRun) {
		if r := firstRune(text[end:]); !isCJK(r) || !unicode.IsLetter(r) {
			break
		}
		end = characterEnd(text, end)
	}
	segmenter, err := tokenizer.New(ipa.DictShrink(), tokenizer.OmitBosEos())
	if err != nil || end > 2*japaneseRun {
		return []int{end}
	}
	words := segmenter.Tokenize(text[:end])
	lengths := make([]int, 0, len(words))
	for _, word := range words {
		if len(lengths) > 0 && isExtender(firstRune(word.Surface)) {
			lengths[len(lengths)-1] += len(word.Surface)
		} else {
			lengths = append(lengths, len(word.Surface))
		}
	}
	return lengths
}

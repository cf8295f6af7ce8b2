package morph

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// leastStem is the fewest letters that two forms of a word share, and
	// longestEnding the most that either has after those.
	leastStem     = 4
	longestEnding = 3
	// mostRelatives bounds the words looked at for one stem.
	mostRelatives = 200
)

// Alphabetical returns the ids of the words made of letters, sorted by spelling.
func Alphabetical(words *vocab.Vocabulary) []uint32 {
	var ids []uint32
	for id := range uint32(words.Len()) {
		if word := words.Word(id); len(word) >= leastStem && text.IsLetters(word) {
			ids = append(ids, id)
		}
	}
	slices.SortFunc(ids, func(a, b uint32) int { return strings.Compare(words.Word(a), words.Word(b)) })
	return ids
}

// Relative returns the word that is likeliest to be another form of an unknown one:
// of those that share the longest stem with it, the commonest. The ids are those
// from Alphabetical, and a word whose count is 0 is passed over.
func Relative(word string, words *vocab.Vocabulary, ids []uint32, count func(uint32) int) (uint32, bool) {
	if !text.IsLetters(word) {
		return 0, false
	}
	letters := utf8.RuneCountInString(word)
	stem := word
	// A short word has little to spare: its stem must be twice as long as its ending.
	for cut := 0; cut <= longestEnding && letters-cut >= max(leastStem, 2*cut); cut++ {
		first, _ := slices.BinarySearchFunc(ids, stem, func(id uint32, stem string) int { return strings.Compare(words.Word(id), stem) })
		var best uint32
		bestMerit := 0
		for _, id := range ids[first:min(len(ids), first+mostRelatives)] {
			ending, ok := strings.CutPrefix(words.Word(id), stem)
			if !ok {
				break
			}
			// Each further letter makes a word four times less likely to be the same one.
			if n := utf8.RuneCountInString(ending); n <= longestEnding {
				if merit := count(id) << (2 * (longestEnding - n)); merit > bestMerit {
					best, bestMerit = id, merit
				}
			}
		}
		if bestMerit > 0 {
			return best, true
		}
		_, size := utf8.DecodeLastRuneInString(stem)
		stem = stem[:len(stem)-size]
	}
	return 0, false
}

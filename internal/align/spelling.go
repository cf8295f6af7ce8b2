package align

import (
	"math/bits"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	maxLetters = 64 // how much of a word is compared
	minCognate = 3  // the fewest letters that two different words must share
)

// A spelling is a word without its accents and control marks.
type spelling struct {
	letters []rune
	bigrams uint64 // a bit for each pair of neighbours, to rule most words out at once
}

func spell(word string) spelling {
	s := spelling{letters: make([]rune, 0, min(maxLetters, utf8.RuneCountInString(word)))}
	previous := ' '
	for _, r := range norm.NFD.String(word) {
		if r < ' ' || isAccent(r) || len(s.letters) == maxLetters {
			continue
		}
		s.letters = append(s.letters, r)
		s.bigrams |= 1 << ((uint32(previous)*0x9e3779b1 + uint32(r)) * 0x85ebca6b >> 26)
		previous = r
	}
	return s
}

// isAccent is true of the combining marks of Latin, Greek and Cyrillic. Those of
// other scripts are vowels or tell consonants apart, and so must stay.
func isAccent(r rune) bool { return r >= 0x300 && r <= 0x36f }

// stem returns the first letters, which most forms of a word share. A number is
// its own stem, and a Chinese character says as much as several letters.
func (s *spelling) stem(letters int) string {
	length := 0
	for i, r := range s.letters {
		if length >= letters {
			return string(s.letters[:i])
		}
		switch {
		case r >= 0x2e80 && unicode.Is(unicode.Han, r):
			length += 3
		case !unicode.IsDigit(r):
			length++
		}
	}
	return string(s.letters)
}

// similarity is 1 for words spelled alike, and falls to 0 for those that share no
// more than half their letters.
func (s *spelling) similarity(t *spelling) float32 {
	shared := bits.OnesCount64(s.bigrams & t.bigrams)
	if 5*shared <= bits.OnesCount64(s.bigrams)+bits.OnesCount64(t.bigrams) {
		return 0
	}
	longer := max(len(s.letters), len(t.letters))
	common := commonSubsequence(s.letters, t.letters)
	if common < longer && (common < minCognate || unicode.IsDigit(s.letters[0])) {
		return 0 // short words and numbers look alike by chance
	}
	return float32(max(0, 2*common-longer)) / float32(longer)
}

// commonSubsequence returns the length of the longest one.
func commonSubsequence(a, b []rune) int {
	var row [maxLetters + 1]uint8
	for _, x := range a {
		var diagonal uint8
		for j, y := range b {
			length := max(row[j], row[j+1])
			if x == y {
				length = diagonal + 1
			}
			diagonal, row[j+1] = row[j+1], length
		}
	}
	return int(row[len(b)])
}

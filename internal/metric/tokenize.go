package metric

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// The metrics do not use the translator's tokeniser: a score can be compared
// with a published one only if the words are cut exactly as they were there.

// isSpace is white space as Python has it, with the four ASCII separators.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || 0x1c <= r && r <= 0x1f
}

func fields(line string) []string {
	return strings.FieldsFunc(line, isSpace)
}

// lower applies Unicode's full lower-casing. The much quicker strings.ToLower
// differs from it in two letters only.
func lower(line string) string {
	if strings.ContainsAny(line, "İΣ") {
		return cases.Lower(language.Und).String(line)
	}
	return strings.ToLower(line)
}

// tokenize13a cuts a line as mteval-v13a does, in one pass instead of its four
// substitutions. ASCII punctuation stands alone, except for apostrophes, hyphens
// that follow no digit, and points and commas between digits.
func tokenize13a(line string) []string {
	line = unescape13a(strings.TrimRightFunc(line, isSpace))
	tokens := make([]string, 0, len(line)/4)
	start := 0
	// The script's matches cannot overlap, so in a run of points only every
	// other one is cut off for what precedes it: "a..5" gives "a", ".", ".5".
	afterCutPoint := false
	for i := 0; i < len(line); {
		r, size := utf8.DecodeRuneInString(line[i:])
		point := r == '.' || r == ','
		afterCutPoint = point && !afterCutPoint && !digitAt(line, i-1)
		alone := afterCutPoint || point && !digitAt(line, i+1) ||
			r == '-' && digitAt(line, i-1) ||
			!point && r != '-' && r != '\'' && isPunctuation(r)
		if alone || isSpace(r) {
			if start < i {
				tokens = append(tokens, line[start:i])
			}
			start = i + size
		}
		if alone {
			tokens = append(tokens, line[i:start])
		}
		i += size
	}
	if start < len(line) {
		tokens = append(tokens, line[start:])
	}
	return tokens
}

// unescape13a removes the markup of NIST's files. Each step sees the result of
// the one before, so "&amp;lt;" ends as "<".
func unescape13a(line string) string {
	for _, step := range [...][2]string{
		{"<skipped>", ""}, {"-\n", ""}, {"&quot;", `"`}, {"&amp;", "&"}, {"&lt;", "<"}, {"&gt;", ">"},
	} {
		line = strings.ReplaceAll(line, step[0], step[1])
	}
	return line
}

func digitAt(line string, i int) bool {
	return 0 <= i && i < len(line) && '0' <= line[i] && line[i] <= '9'
}

// isPunctuation reports whether r is printable ASCII but no letter or digit.
func isPunctuation(r rune) bool {
	return '!' <= r && r <= '/' || ':' <= r && r <= '@' || '[' <= r && r <= '`' || '{' <= r && r <= '~'
}

// tokenizeChrF gives the words of chrF++: one mark is cut from the end of each
// or, failing that, from its start.
func tokenizeChrF(line string) []string {
	words := fields(line)
	tokens := make([]string, 0, 2*len(words))
	for _, word := range words {
		switch last := len(word) - 1; {
		case last > 0 && isPunctuation(rune(word[last])):
			tokens = append(tokens, word[:last], word[last:])
		case last > 0 && isPunctuation(rune(word[0])):
			tokens = append(tokens, word[:1], word[1:])
		default:
			tokens = append(tokens, word)
		}
	}
	return tokens
}

// characters returns the code points of a line without its white space.
func characters(line string) []uint32 {
	points := make([]uint32, 0, len(line))
	for _, r := range line {
		if !isSpace(r) {
			points = append(points, uint32(r))
		}
	}
	return points
}

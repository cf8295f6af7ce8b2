package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	softHyphen      = '\u00ad'
	zeroWidthSpace  = '\u200b'
	zeroWidthJoiner = '\u200d'
	byteOrderMark   = '\ufeff'
)

func isLower(c byte) bool  { return c-'a' < 26 }
func isUpper(c byte) bool  { return c-'A' < 26 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isAlnum(c byte) bool  { return isLetter(c) || isDigit(c) }
func isName(c byte) bool   { return isAlnum(c) || c == '_' }

func oneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// at returns s[i], or 0 outside s.
func at(s string, i int) byte {
	if uint(i) < uint(len(s)) {
		return s[i]
	}
	return 0
}

// skip returns the first position from i on whose byte fails the test.
func skip(s string, i int, test func(byte) bool) int {
	for i < len(s) && test(s[i]) {
		i++
	}
	return i
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

// isWordRune reports whether r can start a word of a script that is written with spaces.
func isWordRune(r rune) bool {
	switch {
	case r < utf8.RuneSelf:
		return isName(byte(r))
	case 0xc0 <= r && r < 0x2b0:
		return r != '×' && r != '÷'
	case isCommonSmall(r):
		return true
	}
	return unicode.IsLetter(r) && !isUnspaced(r) || unicode.IsDigit(r)
}

// isCommonSmall spares the commonest lower-case letters a search of Unicode's tables.
func isCommonSmall(r rune) bool {
	return 'a' <= r && r <= 'z' || 'ß' <= r && r <= 'ö' || 'ά' <= r && r <= 'ώ' || 'а' <= r && r <= 'џ'
}

// isExtender reports whether r belongs to the character before it.
func isExtender(r rune) bool {
	if r < 0x300 {
		return r == softHyphen
	}
	const thaiAm, laoAm, nonJoiner, wordJoiner = '\u0e33', '\u0eb3', '\u200c', '\u2060'
	switch r {
	case thaiAm, laoAm, nonJoiner, zeroWidthJoiner, wordJoiner:
		return true
	}
	skinTone := 0x1f3fb <= r && r <= 0x1f3ff
	return skinTone || unicode.IsMark(r)
}

// isUnspaced reports whether r is a letter or a mark of a script without spaces.
func isUnspaced(r rune) bool {
	switch {
	case r < 0xe00:
		return false
	case r <= 0x109f, 0x1780 <= r && r <= 0x17ff: // Thai, Lao, Tibetan, Myanmar; Khmer
		return true
	}
	return isCJK(r)
}

// isCJK covers Han, kana, their punctuation and the full-width forms, but not Hangul.
func isCJK(r rune) bool {
	return 0x2e80 <= r && r <= 0x312f || 0x3190 <= r && r <= 0x9fff || 0xf900 <= r && r <= 0xfaff ||
		0xff00 <= r && r <= 0xff9f || 0x20000 <= r && r <= 0x3ffff
}

// isApostrophe includes the accents that people type for one.
func isApostrophe(r rune) bool { return r == '\'' || r == '’' || r == '´' || r == '`' }

func isQuote(r rune) bool {
	switch r {
	case '"', '\'', '`', '´', '‘', '’', '‚', '‛', '“', '”', '„', '‟', '«', '»', '‹', '›', '「', '」', '『', '』':
		return true
	}
	return false
}

// digitValue returns the value of a decimal digit of any script. Unicode keeps each
// script's digits in a run that starts with its zero.
func digitValue(r rune) rune {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return (r - zero) % 10
}

// compose returns s in NFC. If that differs from s, it also returns for every byte
// offset in the result, and for its end, the matching offset in s.
func compose(s string) (string, []int) {
	// No character below U+0300, whose first byte this is, composes or decomposes.
	const firstCombining = 0xcc
	if skip(s, 0, func(c byte) bool { return c < firstCombining }) == len(s) || norm.NFC.IsNormalString(s) {
		return s, nil
	}
	composed := make([]byte, 0, len(s))
	offsets := make([]int, 0, len(s)+1)
	for start := 0; start < len(s); {
		end := start + max(1, norm.NFC.NextBoundaryInString(s[start:], true))
		segment := norm.NFC.String(s[start:end])
		composed = append(composed, segment...)
		for i := range len(segment) {
			offsets = append(offsets, min(start+i, end))
		}
		start = end
	}
	return string(composed), append(offsets, len(s))
}

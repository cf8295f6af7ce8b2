package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestMailbox is the limit of RFC 5321 on the part of an address before the @.
const longestMailbox = 64

func emailEnd(text string, i int) int {
	sign := skip(window(text, i, longestMailbox), i, func(c byte) bool { return isName(c) || oneOf(c, ".+-") })
	if sign == i || at(text, sign) != '@' || !isAlnum(at(text, sign+1)) {
		return 0
	}
	end := skip(text, sign+1, func(c byte) bool { return isAlnum(c) || c == '.' || c == '-' })
	return len(strings.TrimRight(text[:end], ".-"))
}

// addressEnd reads a URL, a Windows path or a dotted name that starts with the word
// text[i:end].
func addressEnd(text string, i, end int) int {
	word, rest := text[i:end], text[end:]
	switch {
	case len(rest) < 2 || rest[0] != ':' && rest[0] != '.' || !isName(word[0]):
		return 0
	case strings.HasPrefix(rest, "://"):
		return max(locationEnd(text, end), end+len("://"))
	case word == "www" && rest[0] == '.' && isAlnum(rest[1]),
		word == "mailto" && rest[0] == ':' && isAlnum(rest[1]),
		len(word) == 1 && isLetter(word[0]) && strings.HasPrefix(rest, `:\`):
		return locationEnd(text, end)
	}
	// config.xml, example.org; two letters a part, to leave out e.g. and z.B.
	dotted := end
	for len(word) > 1 && at(text, dotted) == '.' && isLower(at(text, dotted+1)) && isName(at(text, dotted+2)) {
		dotted = wordEnd(text, dotted+1)
	}
	switch {
	case dotted == end:
		return 0
	case at(text, dotted) == '/' && isAlnum(at(text, dotted+1)):
		return locationEnd(text, dotted)
	}
	return dotted
}

// pathEnd reads /usr/bin, ~/notes, ./run and ../up.
func pathEnd(text string, i int) int {
	slash := skip(window(text, i, 2), i, func(c byte) bool { return c == '.' || c == '~' })
	if at(text, slash) != '/' || !startsArgument(text, i) {
		return 0
	}
	if c := at(text, slash+1); isLetter(c) || c == '_' || c == '.' && isLetter(at(text, slash+2)) {
		return locationEnd(text, slash)
	}
	return 0
}

// locationEnd returns where the URL or path that goes on at i ends. It leaves out
// the sentence's punctuation, and directives, which must be seen to stay in order.
func locationEnd(text string, i int) int {
	end, depth := i, 0
	for i < len(text) {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == '(':
			depth++
		case r == ')' && depth > 0:
			depth--
			end = i + 1
		case r == '%' && (!isHex(at(text, i+1)) || !isHex(at(text, i+2))):
			return end
		case isWordRune(r), isExtender(r), strings.ContainsRune(`/\=#%+~*`, r):
			end = i + size
		case !strings.ContainsRune(".,:;!?-&@", r):
			return end
		}
		i += size
	}
	return end
}

func isHex(c byte) bool { return isDigit(c) || c|0x20-'a' < 6 }

// startsArgument reports whether a path or a flag can start at i: not in the middle
// of und/oder, E-Mail or "x"-Taste.
func startsArgument(text string, i int) bool {
	r, size := utf8.DecodeLastRuneInString(text[:i])
	if isQuote(r) {
		r, size = utf8.DecodeLastRuneInString(text[:i-size])
	}
	switch {
	case size == 0, unicode.IsSpace(r), isUnspaced(r):
		return true
	case r == '<':
		return text[i] == '-' || at(text, i-2) == '%'
	case r == '>':
		return at(text, i-3) == '<' && text[i] != '-' || at(text, i+1) == '-' // <b>/tmp, <code>--all
	}
	return strings.ContainsRune("([{|=", r) || r == '/' && text[i] == '-' && at(text, i+1) == '-'
}

// flagEnd reads -v, -Wall and --dry-run.
func flagEnd(text string, i int) int {
	start := i + 1
	if at(text, start) == '-' {
		start++
	}
	if !isLetter(at(text, start)) || !startsArgument(text, i) {
		return 0
	}
	end := skip(text, start, func(c byte) bool { return isName(c) || c == '-' || c == '+' })
	end = len(strings.TrimRight(text[:end], "-"))
	if wordEnd(text, end) > end {
		return 0
	}
	if start == i+1 && end > start+2 && skip(text, start+1, isLower) == end {
		dialogue := i == 0 && isUpper(text[start]) && at(text, end) != '='
		if dialogue || followsConjunction(text[:i]) {
			return 0
		}
	}
	return end
}

// followsConjunction finds the halved compounds of the Germanic languages and
// Finnish, as in "Dateiname und -größe", which look like flags.
func followsConjunction(before string) bool {
	for _, word := range [...]string{" und ", " oder ", " bzw. ", " sowie ", " en ", " och ", " og ", " eller ", " ja ", " tai ", ", "} {
		if strings.HasSuffix(before, word) {
			return true
		}
	}
	return false
}

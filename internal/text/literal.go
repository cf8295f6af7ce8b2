package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// The keys of literals. Text cannot produce them, because a control character is
// itself a literal.
const (
	classNumber       = classMark + "number"
	classStringFormat = classMark + "string"  // %s, %qD
	classNumberFormat = classMark + "integer" // %d, %.2f
	classVariable     = classMark + "variable"
	classOpeningTag   = classMark + "open"
	classClosingTag   = classMark + "close"
	classEmptyTag     = classMark + "tag"
	classSymbol       = classMark + "symbol"  // &amp;, \n, %%
	classAddress      = classMark + "address" // URL, path, file name, e-mail
	classFlag         = classMark + "flag"
	classIdentifier   = classMark + "identifier"
)

// Ordered reports whether the token must keep its place among the other ordered
// ones: it is a tag, or a directive that takes the next argument in line.
func (t Token) Ordered() bool {
	switch t.Key {
	case classOpeningTag, classClosingTag, classEmptyTag:
		return true
	case classStringFormat, classNumberFormat:
		return at(t.Text, 1) != '(' && withoutPosition(t.Text) == t.Text[1:]
	case classVariable:
		return at(t.Text, 0) == '{' && oneOf(at(t.Text, 1), "}:!")
	}
	return false
}

// SameLiteral reports whether a literal and one in its translation are the same
// thing. Numbers are compared by their digits, and printf directives without their
// argument positions.
func SameLiteral(a, b Token) bool {
	switch {
	case !a.Literal() || a.Key != b.Key:
		return false
	case a.Text == b.Text:
		return true
	case a.Kind == Number:
		return digits(a.Text) == digits(b.Text)
	case a.Key == classStringFormat || a.Key == classNumberFormat:
		// Two different positions name two different arguments.
		return (a.Ordered() || b.Ordered()) && withoutPosition(a.Text) == withoutPosition(b.Text)
	}
	return false
}

// withoutPosition returns what follows the % or %2$ of a printf directive.
func withoutPosition(directive string) string {
	if i := skip(directive, 1, isDigit); at(directive, i) == '$' {
		return directive[i+1:]
	}
	return directive[1:]
}

func digits(number string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsDigit(r) {
			return -1
		}
		return '0' + digitValue(r)
	}, number)
}

// literalClass returns the class of the literal that is all of text, or "".
func (t *Tokenizer) literalClass(text string) string {
	if text == "" {
		return ""
	}
	s := scanner{Tokenizer: t, text: text, hasAt: true}
	var end int
	var class string
	if r := firstRune(text); isWordRune(r) {
		end, class = s.wordLiteral(0, wordEnd(text, 0), r)
	} else {
		end, class = s.symbolLiteral(0)
	}
	if end != len(text) {
		return ""
	}
	return class
}

// wordLiteral returns the end and class of the literal, if any, that starts with
// the word text[i:end], whose first character is r.
func (s *scanner) wordLiteral(i, end int, r rune) (int, string) {
	text := s.text
	if s.hasAt {
		if end := emailEnd(text, i); end > 0 {
			return end, classAddress
		}
	}
	if unicode.IsDigit(r) {
		if numberEnd := numberEnd(text, i); numberEnd >= end {
			return numberEnd, classNumber
		}
	}
	if end := addressEnd(text, i, end); end > 0 {
		return end, classAddress
	}
	if word := text[i:end]; strings.IndexByte(word, '_') >= 0 && strings.Trim(word, "_") != "" {
		return end, classIdentifier
	}
	return 0, ""
}

// symbolLiteral returns the end and class of the literal, if any, that starts with
// the symbol at i.
func (s *scanner) symbolLiteral(i int) (int, string) {
	text := s.text
	var end int
	var class string
	switch c := text[i]; c {
	case '%':
		end, class = percentLiteral(text, i, s.turkic)
	case '<':
		end, class = tag(text, i)
	case '$':
		end, class = dollarEnd(text, i), classVariable
	case '{':
		end, class = braceEnd(text, i), classVariable
	case '[':
		end, class = bracketEnd(text, i), classVariable
	case '&':
		end, class = entityEnd(text, i), classSymbol
	case '\\':
		end, class = escapeEnd(text, i), classSymbol
	case '-':
		end, class = flagEnd(text, i), classFlag
	case '/', '.', '~':
		end, class = pathEnd(text, i), classAddress
	default:
		if c < ' ' || c == 0x7f {
			end, class = i+1, classSymbol
		}
	}
	if end == 0 {
		return 0, ""
	}
	return end, class
}

// numberEnd returns the end of the digits at i, with any separators between them.
func numberEnd(text string, i int) int {
	end := i
	for i < len(text) {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case unicode.IsDigit(r):
			end = i + size
		case i > end || !strings.ContainsRune(".,:．٫٬", r):
			return end
		}
		i += size
	}
	return end
}

// Literal returns a source literal as t's language writes it. That is as it stands,
// except that full-width digits are narrowed for a script that has spaces.
func (t *Tokenizer) Literal(token Token) string {
	if token.Kind == Number && !t.unspaced {
		return width.Narrow.String(token.Text)
	}
	return token.Text
}

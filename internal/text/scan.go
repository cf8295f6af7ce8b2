package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scanner cuts one text, in NFC and without a menu mark, into tokens.
type scanner struct {
	*Tokenizer
	text   string
	tokens []Token
	keys   strings.Builder // backs every key that differs from its token's text
	space  bool            // white space was passed since the last token
	hasAt  bool            // the text may hold an e-mail address
	quotes bool            // a quotation mark was seen
}

func (t *Tokenizer) scan(room []Token, text string) []Token {
	if text == "" {
		return nil
	}
	s := scanner{Tokenizer: t, text: text, hasAt: strings.IndexByte(text, '@') >= 0}
	// Room for the words and some punctuation: one allocation for most sentences.
	if s.tokens = room[:0]; cap(room) == 0 {
		s.tokens = make([]Token, 0, strings.Count(text, " ")+len(text)/32+3)
	}
	for i := 0; i < len(text); {
		r, size := rune(text[i]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(text[i:])
		}
		switch {
		case r == ' ' || !isLetter(text[i]) && unicode.IsSpace(r):
			s.space = true
			i += size
		case t.tokenized:
			i = s.field(i)
		case r == zeroWidthSpace || r == byteOrderMark:
			i += size
		case isWordRune(r):
			i = s.word(i, r)
		case isUnspaced(r) && unicode.IsLetter(r):
			i = s.unspacedWords(i, r)
		default:
			i = s.symbol(i, r)
		}
	}
	if s.quotes {
		pairQuotes(s.tokens)
	}
	return s.tokens
}

// emit adds a token and returns its end.
func (s *scanner) emit(start, end int, kind Kind, key string) int {
	s.tokens = append(s.tokens, Token{})
	token := &s.tokens[len(s.tokens)-1]
	token.Text, token.Key, token.Kind, token.Space = s.text[start:end], key, kind, s.space
	token.Start, token.End = start, end
	s.space = false
	return end
}

func (s *scanner) emitWord(start, end int) int {
	return s.emit(start, end, Word, s.lower(&s.keys, s.text[start:end], true))
}

func (s *scanner) emitLiteral(start, end int, class string) int {
	if class == classNumber {
		return s.emit(start, end, Number, class)
	}
	s.emit(start, end, Placeholder, class)
	switch class {
	case classOpeningTag:
		s.tokens[len(s.tokens)-1].role = opening
	case classClosingTag:
		s.tokens[len(s.tokens)-1].role = closing
	}
	return end
}

// word scans the word, number or literal that starts at i with the letter or digit r.
func (s *scanner) word(i int, r rune) int {
	text := s.text
	// Most words are ASCII letters followed by a space or a comma.
	if end := skip(text, i+1, isLower); isLetter(text[i]) && (end == len(text) || text[end] == ' ' || text[end] == ',') {
		if isLower(text[i]) {
			return s.emit(i, end, Word, text[i:end])
		}
		return s.emitWord(i, end)
	}
	end := wordEnd(text, i)
	if literalEnd, class := s.wordLiteral(i, end, r); class != "" {
		return s.emitLiteral(i, literalEnd, class)
	}
	if strings.Trim(text[i:end], "_") == "" {
		return s.emit(i, end, Punctuation, text[i:end])
	}
	for isDigit(text[end-1]) && at(text, end) == '.' && isDigit(at(text, end+1)) { // v1.2
		end = wordEnd(text, end+1)
	}
	next, size := utf8.DecodeRuneInString(text[end:])
	if after := end + size; isApostrophe(next) && startsWord(text[after:]) {
		switch {
		case s.elides:
			end = after
		case end == i+1 && isUpper(at(text, after)) && isLower(at(text, after+1)): // O'Brien
			end = wordEnd(text, after)
		}
	}
	return s.emitWord(i, end)
}

func startsWord(text string) bool {
	r := firstRune(text)
	return unicode.IsLetter(r) && !isUnspaced(r)
}

// wordEnd returns the end of the run of letters, digits, marks and underscores at i.
func wordEnd(text string, i int) int {
	for {
		if i = skip(text, i, isName); at(text, i) < utf8.RuneSelf {
			return i
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if !isWordRune(r) && !isExtender(r) {
			return i
		}
		i += size
	}
}

// characterEnd returns the end of the character at i, with its marks and whatever a
// zero-width joiner ties to it.
func characterEnd(text string, i int) int {
	previous, size := utf8.DecodeRuneInString(text[i:])
	for i += size; at(text, i) >= utf8.RuneSelf; i += size {
		var r rune
		r, size = utf8.DecodeRuneInString(text[i:])
		if !isExtender(r) && (previous != zeroWidthJoiner || !unicode.IsSymbol(r)) {
			break
		}
		previous = r
	}
	return i
}

// unspacedWords scans text of a script without spaces, from the letter r at i.
func (s *scanner) unspacedWords(i int, r rune) int {
	if s.language != "ja" || !isCJK(r) {
		return s.emitWord(i, characterEnd(s.text, i))
	}
	for _, length := range japaneseWords(s.text[i:]) {
		i = s.emitWord(i, i+length)
	}
	return i
}

// symbol scans the literal, clitic or punctuation mark that starts at i with r.
func (s *scanner) symbol(i int, r rune) int {
	text := s.text
	if r == '%' && isLetter(at(text, i-1)) && at(text, i+1) == '\'' && oneOf(at(text, i+2), "st") && !isName(at(text, i+3)) {
		return s.emit(i, i+3, Word, text[i+1:i+3]) // GCC writes can%'t
	}
	if end, class := s.symbolLiteral(i); class != "" {
		return s.emitLiteral(i, end, class)
	}
	end := characterEnd(text, i)
	if isApostrophe(r) && startsWord(text[end:]) && s.takesClitic() {
		return s.emitWord(i, wordEnd(text, end))
	}
	if r == '.' && at(text, end) == '.' {
		end = skip(text, end, func(c byte) bool { return c == '.' })
	}
	s.emit(i, end, Punctuation, punctuationKey(text[i:end]))
	s.tokens[len(s.tokens)-1].role = roleOf(r)
	s.quotes = s.quotes || isQuote(r)
	return end
}

// takesClitic reports whether an apostrophe here continues the last token.
func (s *scanner) takesClitic() bool {
	if s.space || len(s.tokens) == 0 {
		return false
	}
	last := &s.tokens[len(s.tokens)-1]
	return last.Kind != Punctuation && last.role != opening && !isUnspaced(lastRune(last.Text))
}

func punctuationKey(mark string) string {
	switch mark {
	case "…":
		return "..."
	case "’", "´":
		return "'"
	case "\u2010", "\u2011":
		return "-"
	}
	return mark
}

// field scans a token of text that is already split: all up to the next white space.
func (s *scanner) field(i int) int {
	field := s.text[i:]
	if n := strings.IndexFunc(field, unicode.IsSpace); n >= 0 {
		field = field[:n]
	}
	end := i + len(field)
	if skip(field, 0, isLower) == len(field) {
		return s.emit(i, end, Word, field)
	}
	// A gloss such as __ON__ only looks like a name in a program.
	if class := s.literalClass(field); class != "" && (!s.signed || class != classIdentifier) {
		return s.emitLiteral(i, end, class)
	}
	switch {
	case strings.ContainsAny(field, reserved):
		return s.emitLiteral(i, end, classSymbol)
	case strings.ContainsFunc(field, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }):
		return s.emitWord(i, end)
	}
	return s.emit(i, end, Punctuation, punctuationKey(field))
}

package po

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Each of escapeLetters, after a backslash, stands for the byte at its place in escaped.
const (
	escapeLetters = `ntr"\abfv`
	escaped       = "\n\t\r\"\\\a\b\f\v"
)

var errOpenString = errors.New("the string has no closing quotation mark")

// appendUnquoted appends the text of the strings on a line, which starts with one.
func appendUnquoted(text []byte, line string) ([]byte, error) {
	for strings.HasPrefix(line, `"`) {
		for line = line[1:]; ; {
			i := strings.IndexAny(line, `"\`)
			if i < 0 || line[i:] == `\` {
				return nil, errOpenString
			}
			text = append(text, line[:i]...)
			if line[i] == '"' {
				line = strings.TrimSpace(line[i+1:])
				break
			}
			c, size := unescape(line[i+1:])
			text, line = append(text, c), line[i+1+size:]
		}
	}
	if line != "" && line[0] != '#' {
		return nil, errors.New(`there is text after the string, as when a quotation mark in it lacks its backslash`)
	}
	return text, nil
}

// unescape reads what follows a backslash. Before anything unknown the backslash is
// text, as most editors of catalogs have it.
func unescape(s string) (c byte, size int) {
	if i := strings.IndexByte(escapeLetters, s[0]); i >= 0 {
		return escaped[i], 1
	}
	start, base := 0, 8
	switch s[0] {
	case '\'', '?':
		return s[0], 1
	case 'x':
		start, base = 1, 16
	}
	for end := min(len(s), 3); end > start; end-- {
		if n, err := strconv.ParseUint(s[start:end], base, 8); err == nil {
			return byte(n), end
		}
	}
	return '\\', 0
}

func checkText(text string) error {
	if !utf8.ValidString(text) {
		return errors.New("the numeric escapes in the string are not UTF-8")
	}
	return nil
}

// Field returns the lines of a keyword and its text. As in gettext's own files, a text
// of several lines starts below the keyword and has a string for each.
func Field(keyword, text string) []string {
	if !strings.Contains(strings.TrimSuffix(text, "\n"), "\n") {
		return []string{keyword + " " + quote(text)}
	}
	lines := []string{keyword + ` ""`}
	for line := range strings.Lines(text) {
		lines = append(lines, quote(line))
	}
	return lines
}

// TranslationKeyword returns the keyword of one of an entry's translations.
func (e *Entry) TranslationKeyword(form int) string {
	if e.HasPlural {
		return fmt.Sprintf("msgstr[%d]", form)
	}
	return "msgstr"
}

func quote(text string) string {
	quoted := append(make([]byte, 0, len(text)+2), '"')
	for _, c := range []byte(text) {
		switch i := strings.IndexByte(escaped, c); {
		case i >= 0:
			quoted = append(quoted, '\\', escapeLetters[i])
		case c < ' ':
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		default:
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
}

// Format returns the lines of a whole entry.
func (e *Entry) Format() []string {
	var lines []string
	comment := func(mark string, texts ...string) {
		for _, text := range texts {
			for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < ' ' && r != '\t' }) {
				lines = append(lines, mark+line)
			}
		}
	}
	comment("# ", e.Comments...)
	comment("#. ", e.Extracted...)
	comment("#: ", e.References...)
	comment("#, ", strings.Join(e.Flags, ", "))
	if e.HasContext {
		lines = append(lines, Field("msgctxt", e.Context)...)
	}
	lines = append(lines, Field("msgid", e.ID)...)
	if e.HasPlural {
		lines = append(lines, Field("msgid_plural", e.Plural)...)
	}
	for form, text := range e.Translations {
		lines = append(lines, Field(e.TranslationKeyword(form), text)...)
	}
	return lines
}

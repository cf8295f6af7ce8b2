package document

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
)

// A textLine is a line of the source, without the white space at its ends.
type textLine struct{ start, end int }

// textLines yields the lines of a source, which may end in LF, CRLF or CR.
func textLines(source string) iter.Seq[textLine] {
	return func(yield func(textLine) bool) {
		for at := 0; at < len(source); {
			length := strings.IndexAny(source[at:], "\r\n")
			if length < 0 {
				length = len(source) - at
			}
			text := strings.TrimLeftFunc(source[at:at+length], unicode.IsSpace)
			start := at + length - len(text)
			if !yield(textLine{start, start + len(strings.TrimRightFunc(text, unicode.IsSpace))}) {
				return
			}
			if at += length + 1; strings.HasPrefix(source[at-1:], "\r\n") {
				at++
			}
		}
	}
}

// lineBreakAfter returns the line end that follows an offset, or the last one before it.
func lineBreakAfter(source string, offset int) string {
	i := strings.IndexAny(source[offset:], "\r\n")
	if i < 0 {
		i, offset = strings.LastIndexAny(source, "\r\n"), 0
	}
	switch i += offset; {
	case i < 0:
		return "\n"
	case strings.Contains(source[max(0, i-1):min(len(source), i+2)], "\r\n"):
		return "\r\n"
	}
	return source[i : i+1]
}

var lineBreaks = regexp.MustCompile(`\s*[\r\n]\s*`)

// onOneLine keeps a translation from beginning a new paragraph.
func onOneLine(text string) string { return lineBreaks.ReplaceAllString(text, " ") }

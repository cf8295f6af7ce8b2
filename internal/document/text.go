package document

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// bullet matches what begins an item of a list.
var bullet = regexp.MustCompile(`^(?:[-*+•–>]+|#+|\(?\d{1,2}[.)]|\(?[a-z]\))[ \t]+`)

// shortestWrap is the least width to which anybody wraps prose. Shorter lines, as in an
// address or a poem, were broken on purpose.
const shortestWrap = 30

// longestIndent bounds the white space that filling repeats on each line, in bytes. The
// translation of a paragraph that has more stays on one line.
const longestIndent = 200

// readText reads plain text. Empty lines part its paragraphs.
func readText(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, "")
	if err != nil {
		return nil, err
	}
	r := &run{spliced: d, style: eachText(onOneLine)}
	var block []textLine
	for line := range textLines(d.source) {
		if strings.ContainsFunc(d.source[line.start:line.end], func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }) {
			block = append(block, line)
		} else { // empty, or a rule
			r.textBlock(block)
			block = block[:0]
		}
	}
	r.textBlock(block)
	return d.finish()
}

// readLines reads plain text in which each line is a segment.
func readLines(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, "")
	if err != nil {
		return nil, err
	}
	r := &run{spliced: d, style: eachText(onOneLine), whole: true}
	for line := range textLines(d.source) {
		r.verbatim(line.start, line.end)
		r.flush()
	}
	return d.finish()
}

// textBlock joins those of some adjacent lines that were broken only to fit.
func (r *run) textBlock(lines []textLine) {
	widest, first := 0, 0
	for _, line := range lines {
		widest = max(widest, columns(r.source[line.start:line.end]))
	}
	for i, line := range lines {
		if i+1 < len(lines) {
			next := r.source[lines[i+1].start:lines[i+1].end]
			word, _, _ := strings.Cut(next, " ")
			full := columns(r.source[line.start:line.end]) + 1 + min(columns(word), widest/2)
			if widest >= shortestWrap && 4*full > 3*widest && !beginsItem(next, r.source[lines[first].start:line.end]) {
				continue
			}
		}
		r.textParagraph(lines[first:i+1], widest)
		first = i + 1
	}
}

// beginsItem reports whether a line begins an item of a list. A number after prose that
// breaks off in a word, and is no item itself, is rather an ordinal, as in "am 8. Mai".
func beginsItem(line, before string) bool {
	if !bullet.MatchString(line) {
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(before)
	return !unicode.IsDigit(rune(line[0])) || !unicode.IsLetter(last) || bullet.MatchString(before)
}

func (r *run) textParagraph(lines []textLine, widest int) {
	start, end := lines[0].start, lines[len(lines)-1].end
	marker := len(bullet.FindString(r.source[start:lines[0].end]))
	start += marker
	for at := start; at < end; { // a tab parts the columns of a table
		cell, _, _ := strings.Cut(r.source[at:end], "\t")
		if len(lines) > 1 {
			cell = r.source[at:end]
		}
		r.words(at, at+len(cell))
		at += len(cell) + 1
	}
	r.flush()
	if len(lines) > 1 && lines[1].start-lines[0].end <= longestIndent {
		lineBreak := strings.TrimLeft(r.source[lines[0].end:lines[1].start], " \t")
		r.paragraphs = append(r.paragraphs, paragraph{start, end, layout{columns: widest - marker, lineBreak: lineBreak}})
	}
}

package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

func readCSV(in *input, o Options, yield func(Record, error) bool) error {
	t := table{name: in.name, options: o, separator: "comma or semicolon", yield: yield}
	return t.finish(csvRows(in, o, t.add))
}

// csvRows has its own splitter, since encoding/csv must either refuse the inch mark in
// an unquoted cell or let a quotation mark that is never closed swallow the file.
func csvRows(in *input, o Options, yield func(tableRow) bool) error {
	const sampleLines = 50
	r := rowReader{lines: newLineReader(in, o.Encoding)}
	for size := 0; size < bufferSize && len(r.ahead) < sampleLines && r.fill(len(r.ahead)+1); {
		size += len(r.ahead[len(r.ahead)-1])
	}
	s := csvSplitter{separator: chooseSeparator(r.ahead)}
	if len(r.ahead) > 0 { // Excel's way to state it
		if stated, ok := strings.CutPrefix(strings.Trim(r.ahead[0], `"`), "sep="); ok && len(stated) == 1 {
			s.separator, r.ahead = stated, r.ahead[1:]
		}
	}
	if i := slices.IndexFunc(r.ahead, func(line string) bool { return strings.Contains(line, s.separator) }); i >= 0 {
		s.padded = strings.Count(r.ahead[i], s.separator) == strings.Count(r.ahead[i], s.separator+" ")
	}
	start := 0
	fault := func(cause error) error {
		return &Error{File: in.name, Line: start, Cause: cause, Remedy: "put the whole cell in quotation marks, and double those within it"}
	}
	for ; r.fill(1); r.ahead = r.ahead[1:] {
		if !s.open {
			start = r.lineNumber()
		}
		cells, err := s.feed(r.ahead[0])
		if err != nil {
			return fault(err)
		}
		if filled(cells) > 0 && !yield(tableRow{Cells: cells, Line: start}) {
			return nil
		}
	}
	if r.lines.err == nil && s.open {
		return fault(errors.New("a quotation mark is never closed"))
	}
	return r.lines.err
}

// chooseSeparator returns the separator that cuts the most rows into equally many cells,
// and of two such the one that makes fewer: the other is the text's own punctuation.
func chooseSeparator(lines []string) string {
	best, bestRows, bestWidth := ",", 0, 0
	for _, separator := range [...]string{"\t", ";", ",", "|"} {
		s := csvSplitter{separator: separator}
		rows := map[int]int{}
		for _, line := range lines {
			cells, err := s.feed(line)
			if err != nil {
				break
			}
			if width := len(cells); width > 1 {
				if rows[width]++; rows[width] > bestRows || rows[width] == bestRows && width < bestWidth {
					best, bestRows, bestWidth = separator, rows[width], width
				}
			}
		}
	}
	return best
}

type csvSplitter struct {
	separator string
	padded    bool // a space follows each separator, as in a file that was typed
	cells     []string
	quoted    []byte // the text so far of a quoted cell
	open      bool   // the last line ended within that cell
	size      int
}

// feed takes a line, and returns the row if the line ends one.
func (s *csvSplitter) feed(line string) ([]string, error) {
	if s.size += len(line) + 1; s.size > maxLine {
		return nil, fmt.Errorf("the row is longer than %d MiB", maxLine>>20)
	}
	for more := true; more; {
		var cell string
		if rest, opens := strings.CutPrefix(s.skipSpaces(line), `"`); opens && !s.open {
			line, s.open, s.quoted = rest, true, s.quoted[:0]
		}
		if !s.open {
			if s.padded && len(s.cells) > 0 {
				line = strings.TrimPrefix(line, " ")
			}
			cell, line, more = strings.Cut(line, s.separator)
		} else {
			if line = s.readQuoted(line); s.open {
				return nil, nil
			}
			cell = string(s.quoted)
			if line, more = strings.CutPrefix(s.skipSpaces(line), s.separator); !more && line != "" {
				return nil, errors.New("a cell goes on after its closing quotation mark")
			}
		}
		s.cells = append(s.cells, cell)
	}
	cells := s.cells
	s.cells, s.size = nil, 0
	return cells, nil
}

// skipSpaces passes over those beside a quotation mark, unless they part the cells.
func (s *csvSplitter) skipSpaces(line string) string {
	if s.separator == " " {
		return line
	}
	return strings.TrimLeft(line, " ")
}

// readQuoted reads on in a quoted cell, and returns what follows it on the line.
func (s *csvSplitter) readQuoted(line string) string {
	for {
		text, rest, found := strings.Cut(line, `"`)
		s.quoted = append(s.quoted, text...)
		if !found {
			s.quoted = append(s.quoted, '\n')
			return ""
		}
		if line, s.open = strings.CutPrefix(rest, `"`); !s.open {
			return line
		}
		s.quoted = append(s.quoted, '"')
	}
}

// newCSVWriter starts with a byte-order mark, without which Excel takes the file to be
// in the system's code page.
func newCSVWriter(w io.Writer, from, to string) Writer {
	start := byteOrderMark
	unsafe := func(cell string) bool {
		return looksLikeFormula(cell) || strings.ContainsFunc(cell, func(r rune) bool { return r != '\n' && r != '\t' && isHidden(r) })
	}
	return newTableWriter(from, to, unsafe, func(cells []string) error {
		for i, cell := range cells {
			if strings.ContainsAny(cell, "\",;|\t\n") {
				cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		_, err := io.WriteString(w, start+strings.Join(cells, ",")+"\r\n")
		start = ""
		return err
	})
}

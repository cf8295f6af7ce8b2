package format

import (
	"io"
	"slices"
	"strings"
)

// longestRow is the most lines that one row's quoted cells may span.
const longestRow = 100

// readTSV reads a source and a target on each row, or any columns under a header.
//
// Spreadsheets put some cells in quotation marks, and other programs write the marks
// as text. So a cell is unquoted only where it cannot well be text: it has doubled
// marks inside, it holds a tab or a line break, or the header is quoted too.
func readTSV(in *input, o Options, yield func(Record, error) bool) error {
	t := table{name: in.name, options: o, separator: "tab", yield: yield}
	return t.finish(tsvRows(in, o, t.add))
}

func tsvRows(in *input, o Options, yield func(tableRow) bool) error {
	rows := rowReader{lines: newLineReader(in, o.Encoding), width: 2}
	for first := true; rows.fill(1); {
		line, raw := rows.lineNumber(), rows.ahead[0]
		cells := rows.next()
		if first && filled(cells) > 1 {
			first, rows.width = false, filled(cells)
			if c, _ := findColumns(cells, o); c != nil && c.headed {
				rows.width, rows.quoted = len(cells), raw[0] == '"'
			}
		}
		if filled(cells) > 0 && !yield(tableRow{Cells: cells, Line: line}) {
			return nil
		}
	}
	return rows.lines.err
}

// newTSVWriter keeps each record to one line, and never quotes.
func newTSVWriter(w io.Writer, from, to string) Writer {
	unsafe := func(cell string) bool {
		return looksLikeFormula(cell) || strings.HasPrefix(cell, `"`) || strings.ContainsFunc(cell, isHidden)
	}
	return newTableWriter(from, to, unsafe, func(cells []string) error {
		_, err := io.WriteString(w, strings.Join(cells, "\t")+"\n")
		return err
	})
}

// A rowReader cuts lines into cells.
type rowReader struct {
	lines  *lineReader
	ahead  []string // lines read and not yet used
	width  int      // the cells that a row should have
	quoted bool     // the file is known to quote its cells
}

// fill reports whether n lines are at hand.
func (r *rowReader) fill(n int) bool {
	for len(r.ahead) < n && r.lines.next() {
		r.ahead = append(r.ahead, r.lines.text)
	}
	return len(r.ahead) >= n
}

// lineNumber returns the number of the first line at hand.
func (r *rowReader) lineNumber() int { return r.lines.number - len(r.ahead) + 1 }

// next uses up the next row, whose first line is at hand.
func (r *rowReader) next() []string {
	cells, used := r.quotedRow()
	if cells == nil {
		cells, used = strings.Split(r.ahead[0], "\t"), 1
		for i, cell := range cells {
			if text, rest, state := cutQuoted(cell); state == closed && rest == "" && strings.Contains(text, `"`) {
				cells[i] = text
			}
		}
	}
	r.ahead = slices.Delete(r.ahead, 0, used)
	return cells
}

// quotedRow reads the next row as a spreadsheet would, and returns it with the number
// of its lines if that is the only good reading.
func (r *rowReader) quotedRow() (cells []string, used int) {
	row := r.ahead[0]
	if !strings.Contains(row, `"`) {
		return nil, 0
	}
	cells, state := splitQuoted(row)
	size := len(row)
	for used = 1; state == open && used < longestRow && size < bufferSize && r.fill(used+1); used++ {
		line := r.ahead[used]
		if size += len("\n") + len(line); strings.Contains(line, `"`) {
			_, state = splitQuoted(`"` + line) // it starts within a quoted cell
		}
	}
	if used > 1 && state == closed {
		cells, _ = splitQuoted(strings.Join(r.ahead[:used], "\n"))
	}
	misfit := func(line string) bool { return line != "" && strings.Count(line, "\t")+1 != r.width }
	fits := len(cells) >= r.width && filled(cells) <= r.width
	if state == closed && (r.quoted || fits && holdsBreak(cells) && slices.ContainsFunc(r.ahead[:used], misfit)) {
		return cells, used
	}
	return nil, 0
}

func holdsBreak(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, "\t\n") })
}

type quoteState int

const (
	closed    quoteState = iota
	open                 // the text ends within quotation marks
	malformed            // no spreadsheet writes this
)

func splitQuoted(row string) ([]string, quoteState) {
	var cells []string
	for more := true; more; {
		var cell string
		if strings.HasPrefix(row, `"`) {
			var state quoteState
			if cell, row, state = cutQuoted(row); state != closed {
				return nil, state
			}
			if row, more = strings.CutPrefix(row, "\t"); !more && row != "" {
				return nil, malformed
			}
		} else {
			cell, row, more = strings.Cut(row, "\t")
		}
		cells = append(cells, cell)
	}
	return cells, closed
}

// cutQuoted returns the text of the quoted cell with which s starts, and what follows.
func cutQuoted(s string) (text, rest string, state quoteState) {
	if !strings.HasPrefix(s, `"`) {
		return "", "", malformed
	}
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], closed
		}
		i++
	}
	return "", "", open
}

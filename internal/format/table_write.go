package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A tableWriter writes a header and a row for each record.
//
// Some text cannot stand in a cell as it is. A row that has any is written with escapes
// and says so in its last column, so that no backslash or apostrophe in any other row,
// or in any other program's file, is ever taken for one.
type tableWriter struct {
	header []string // nil once it is written
	unsafe func(cell string) bool
	row    func(cells []string) error
}

const escapedRow = "yes"

func newTableWriter(from, to string, unsafe func(cell string) bool, row func(cells []string) error) *tableWriter {
	if from == to || !isLanguageTag(from, Options{}) || !isLanguageTag(to, Options{}) {
		from, to = "source", "target"
	}
	header := []string{from, to, "context", "origin", "document", "date", "author", "note", "escaped"}
	return &tableWriter{header: header, unsafe: unsafe, row: row}
}

func (t *tableWriter) Write(r Record) error {
	if err := t.start(); err != nil {
		return err
	}
	date, author := formatTime(r.Date, time.RFC3339), cmp.Or(r.ChangedBy, r.CreatedBy)
	cells := []string{r.Source, r.Target, r.Context, r.Origin, r.Document, date, author, strings.Join(r.Notes, "\n"), ""}
	if slices.ContainsFunc(cells, t.unsafe) {
		for i, cell := range cells {
			cells[i] = escapeCell(cell)
		}
		cells[len(cells)-1] = escapedRow
	}
	return t.row(cells)
}

func (t *tableWriter) Close() error { return t.start() }

func (t *tableWriter) start() error {
	header := t.header
	if t.header = nil; header == nil {
		return nil
	}
	return t.row(header)
}

// looksLikeFormula reports whether a spreadsheet would try to compute a cell of a text file.
func looksLikeFormula(cell string) bool {
	cell = strings.TrimLeft(cell, " \t\r\n")
	return cell != "" && strings.IndexByte("=+-@", cell[0]) >= 0
}

// isHidden reports whether a character may end a line, or be dropped or refused by a reader.
func isHidden(r rune) bool {
	return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r == '\ufeff' || r == '\ufffe' || r == '\uffff'
}

// escapeCell uses JSON's escapes, and puts an apostrophe before what looks like a formula.
func escapeCell(cell string) string {
	var b strings.Builder
	if looksLikeFormula(cell) || strings.HasPrefix(cell, "'") {
		b.WriteByte('\'')
	}
	for i, r := range cell {
		switch short := strings.IndexRune("\\\t\n\r", r); {
		case short >= 0:
			b.WriteString(`\` + `\tnr`[short:short+1])
		case r == '"' && i == 0:
			b.WriteString(`\"`)
		case isHidden(r), startsWorkbookEscape(cell[i:]):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func unescapeCell(cell string) string {
	var b strings.Builder
	for cell = strings.TrimPrefix(cell, "'"); cell != ""; {
		r, _, rest, err := strconv.UnquoteChar(cell, '"')
		if err != nil { // a bare quotation mark, or a backslash typed in later
			r, rest = rune(cell[0]), cell[1:]
		}
		b.WriteRune(r)
		cell = rest
	}
	return b.String()
}

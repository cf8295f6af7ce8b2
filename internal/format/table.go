package format

import (
	"errors"
	"fmt"
	"strings"
)

// A table makes records of the rows of a CSV or TSV file, or of one sheet.
type table struct {
	name      string
	options   Options
	separator string // what messages call it; "" for a sheet, whose rows end at their last text
	yield     func(Record, error) bool

	columns *columns   // nil until the header, or the first row of data, is seen
	titles  []tableRow // the rows before that
	err     error
	stopped bool
}

// mostTitles bounds the rows above a header.
const mostTitles = 20

// add takes the next row, and reports whether more are wanted.
func (t *table) add(row tableRow) bool {
	if t.columns != nil {
		return t.emit(row)
	}
	if isTitle(row.Cells) && len(t.titles) < mostTitles {
		t.titles = append(t.titles, row)
		return true
	}
	var err error
	if t.columns, err = findColumns(row.Cells, t.options); err != nil && t.options.Columns != "" {
		return t.fail(row, err, "give --columns the headings, letters or numbers of the source and the target, as in --columns B,C")
	} else if err != nil {
		return t.fail(row, err, "choose two of them with --from and --to")
	}
	if t.columns == nil || !t.columns.headed {
		return t.startWithoutHeader() && t.emit(row)
	}
	for _, title := range t.titles {
		t.stopped = t.stopped || !t.yield(Record{Line: title.Line, Skip: "title above the header"}, nil)
	}
	return !t.stopped
}

// isTitle reports whether a row has text in only one cell.
func isTitle(cells []string) bool { return filled(cells[:max(filled(cells)-1, 0)]) == 0 }

func (t *table) startWithoutHeader() bool {
	if t.columns == nil {
		t.columns = defaultColumns()
	}
	for _, row := range t.titles {
		if !t.emit(row) {
			return false
		}
	}
	return true
}

func (t *table) emit(row tableRow) bool {
	switch {
	case len(row.Cells) == 1 && t.separator != "":
		return t.fail(row, fmt.Errorf("the row has no %s", t.separator), "put one between a text and its translation, or remove the row")
	case filled(row.Cells) > t.columns.width && t.options.Columns == "" && (t.separator != "" || !t.columns.headed):
		remedy := "name every column in a first row (source, target, origin, context), or choose two as in --columns B,C"
		if t.separator != "" {
			remedy = "put text that has a " + t.separator + " in quotation marks, " + remedy
		}
		return t.fail(row, errors.New("the row has more columns than expected"), remedy)
	}
	t.stopped = !t.yield(t.columns.record(row.Cells, row.Line), nil)
	return !t.stopped
}

func (t *table) fail(row tableRow, cause error, remedy string) bool {
	t.err = &Error{File: strings.TrimSuffix(t.name+", sheet "+row.Sheet, ", sheet "), Line: row.Line, Cause: cause, Remedy: remedy}
	return false
}

// finish takes the error of the rows' reader, and returns the table's.
func (t *table) finish(err error) error {
	if err != nil {
		return err
	}
	if t.columns == nil && t.err == nil {
		t.startWithoutHeader()
	}
	return t.err
}

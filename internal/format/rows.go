package format

import (
	"bytes"
	"iter"
	"strings"
)

// A tableRow is a row of a table that is not blank.
type tableRow struct {
	Cells []string
	Line  int    // where it starts, counted from 1
	Sheet string // in a workbook
}

// Rows yields the rows of a CSV, TSV or xlsx file, any header included. A workbook is
// known by its content. Text is CSV if its name or the Format option says so, or if it
// has no tab near its start and is not said to be TSV.
func Rows(path string, o Options) iter.Seq2[tableRow, error] {
	return func(yield func(tableRow, error) bool) {
		if err := readRows(path, o, func(row tableRow) bool { return yield(row, nil) }); err != nil {
			yield(tableRow{}, err)
		}
	}
}

func readRows(path string, o Options, yield func(tableRow) bool) error {
	in, err := openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	watch(o.Progress, in)
	r, err := decompress(buffer(in.Reader))
	if err != nil {
		return readError(in.name, 0, err)
	}
	in.Reader = r
	f, found := Named(o.Format)
	if !found {
		f, _ = ForPath(path)
	}
	switch head, _ := r.Peek(headSize); {
	case isZip(head):
		return xlsxRows(in, o, yield)
	case f.Name == "csv", f.Name != "tsv" && bytes.IndexByte(head, '\t') < 0:
		return csvRows(in, o, yield)
	}
	return tsvRows(in, o, yield)
}

// filled returns the number of cells up to the last one that is not blank.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && strings.TrimSpace(cells[n-1]) == "" {
		n--
	}
	return n
}

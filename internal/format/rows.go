package format

import (
	"slices"
	"strings"
)

// A tableRow is a row of a table that is not blank.
type tableRow struct {
	Cells []string
	Line  int    // where it starts, counted from 1
	Sheet string // in a workbook
}

// A tableFile is an open file whose start has been looked at.
type tableFile struct {
	*input
	options Options
	head    []byte // unpacked; valid until the file is read
}

// openTable unpacks a file and watches its progress. The caller must close it.
func openTable(path string, o Options) (*tableFile, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	watch(o.Progress, in)
	r, err := decompress(buffer(in.Reader), &o.nesting)
	if err != nil {
		in.Close()
		return nil, readError(in.name, 0, err)
	}
	in.Reader = r
	head, _ := r.Peek(headSize) // an error is left for the reader to find
	return &tableFile{in, o, head}, nil
}

// rows yields the rows of a CSV, TSV or xlsx file, any header included. A workbook is
// known by its content, and text by its name. Text of another name is TSV if it has a tab
// near its start, or if tabbed says that it may do without.
func (f *tableFile) rows(tabbed bool, yield func(tableRow) bool) error {
	switch ending := extension(f.name); {
	case isZip(f.head):
		return xlsxRows(f.input, f.options, yield)
	case ending == ".csv", ending != ".tsv" && !tabbed && !slices.Contains(f.head, '\t'):
		return csvRows(f.input, f.options, yield)
	}
	return tsvRows(f.input, f.options, yield)
}

// filled returns the number of cells up to the last one that is not blank.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && strings.TrimSpace(cells[n-1]) == "" {
		n--
	}
	return n
}

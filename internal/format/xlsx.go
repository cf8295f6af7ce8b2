package format

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A workbook is held in memory as it is stored, and so are its parts other than the
// sheets and their strings, which go through temporary files when they are large.
const (
	maxWorkbook      = 256 << 20
	maxWorkbookParts = 256 << 20
	// maxWorkbookRow bounds what a row could come to, whichever shared strings it refers to.
	maxWorkbookRow = 256 << 20
)

func readXLSX(in *input, o Options, yield func(Record, error) bool) error {
	return withArchive(in, o, func(a *archive) error { return readWorkbook(a, o, yield) })
}

func xlsxRows(in *input, o Options, yield func(tableRow) bool) error {
	return withArchive(in, o, func(a *archive) error { return workbookRows(a, yield) })
}

// readWorkbook reads each sheet as a table. Once a sheet has had pairs under a header,
// those without one are taken for notes.
func readWorkbook(a *archive, o Options, yield func(Record, error) bool) error {
	var t *table
	sheet, headed := "", false
	pass := func(r Record, _ error) bool {
		if headed && !t.columns.headed {
			r.Skip = "sheet without a header"
		}
		if headed = headed || t.columns.headed; o.From+o.To == "" { // later sheets follow the first
			o.From, o.To = r.From, r.To
		}
		return yield(r, nil)
	}
	err := workbookRows(a, func(row tableRow) bool {
		if t == nil || row.Sheet != sheet {
			if t != nil && (t.finish(nil) != nil || t.stopped) {
				return false
			}
			t, sheet = &table{name: a.name, options: o, yield: pass}, row.Sheet
		}
		if headed && (t.columns == nil || !t.columns.headed) {
			if header, err := findColumns(row.Cells, o); err != nil || header == nil || !header.headed || t.columns != nil {
				row.Cells = row.Cells[:0] // as a title, which is no fault
			}
		}
		return t.add(row)
	})
	if t == nil {
		return err
	}
	return t.finish(err)
}

func (a *archive) isWorkbook() bool { return a.has("xl/workbook.xml") }

// workbookRows yields the rows of the sheets that are not hidden.
func workbookRows(a *archive, yield func(tableRow) bool) error {
	fault := func(cause error) error {
		return &Error{File: a.name, Cause: fmt.Errorf("the workbook cannot be read: %w", cause), Remedy: "save it again as xlsx, or as CSV"}
	}
	if err := checkWorkbook(a); err != nil {
		return fault(err)
	}
	// Excelize keeps in memory each sheet below a size, however many there are.
	large := max(1, min(excelize.StreamChunkSize, maxWorkbookParts/int64(len(a.File))))
	book, err := excelize.OpenReader(io.NewSectionReader(a.data, 0, a.size), excelize.Options{UnzipXMLSizeLimit: large})
	if book != nil {
		defer book.Close()
	}
	if err != nil {
		return fault(err)
	}
	for _, sheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		if more, err := sheetRows(book, sheet, a.nesting.allowed, yield); errors.Is(err, errRepetition) {
			return readError(a.name, 0, err)
		} else if err != nil {
			return fault(err)
		} else if !more {
			break
		}
	}
	return nil
}

// sheetRows charges the allowance for shared strings each time they are used, and for the
// blank rows and cells that a sheet only implies.
func sheetRows(book *excelize.File, sheet string, allowed *allowance, yield func(tableRow) bool) (more bool, err error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return false, err
	}
	defer rows.Close()
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns()
		size := 1 + len(cells)
		for _, cell := range cells {
			size += len(cell)
		}
		if err := allowed.spendOnText(size); err != nil {
			return false, err
		}
		if err != nil || filled(cells) > 0 && !yield(tableRow{Cells: cells, Line: line, Sheet: sheet}) {
			return false, err
		}
	}
	return true, rows.Error()
}

// checkWorkbook applies the limits, and reads the sheets through once, because excelize
// takes a wrong checksum or ill-formed XML for the end of a sheet.
func checkWorkbook(a *archive) error {
	if !a.isWorkbook() {
		return errors.New("it is a zip archive of something else")
	}
	var held uint64
	var extent sheetExtent
	for _, f := range a.File {
		name := strings.ToLower(f.Name)
		if !strings.HasPrefix(name, "xl/worksheets/sheet") && name != "xl/sharedstrings.xml" {
			held += f.UncompressedSize64
		} else if err := extent.measure(f); err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		if a.size > maxWorkbook || held > maxWorkbookParts {
			return fmt.Errorf("it is larger than %d MiB", maxWorkbook>>20)
		}
	}
	if extent.values*extent.text > maxWorkbookRow {
		return fmt.Errorf("it has a row of %d cells and a text of %d bytes, which together could make more than %d MiB", extent.values, extent.text, maxWorkbookRow>>20)
	}
	return nil
}

// A sheetExtent is the most values in a row, and the most bytes in a shared string.
type sheetExtent struct{ values, text int64 }

// measure reads through a sheet, or the shared strings.
func (e *sheetExtent) measure(f *zip.File) error {
	const deepest = 100 // a sheet has about eight levels
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	limited := &io.LimitedReader{R: r}
	decoder := xml.NewDecoder(limited)
	var values, textStart int64
	for depth := 0; depth < deepest; {
		limited.N = maxLine
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			switch depth++; token.Name.Local {
			case "v":
				values++
			case "si":
				textStart = decoder.InputOffset()
			}
		case xml.EndElement:
			switch depth--; token.Name.Local {
			case "row":
				e.values, values = max(e.values, values), 0
			case "si":
				e.text = max(e.text, decoder.InputOffset()-textStart)
			}
		}
		switch {
		case limited.N <= 0:
			return fmt.Errorf("a cell is longer than %d MiB", maxLine>>20)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
	}
	return fmt.Errorf("it is nested more than %d levels deep", deepest)
}

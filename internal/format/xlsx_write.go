package format

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// startsWorkbookEscape reports whether text starts like _x000D_, which in a workbook
// stands for a character.
func startsWorkbookEscape(text string) bool {
	if len(text) < len("_x0000_") || text[:2] != "_x" || text[6] != '_' {
		return false
	}
	_, err := strconv.ParseUint(text[2:6], 16, 16)
	return err == nil
}

// An xlsxWriter writes every cell as text, so that none is taken for a formula.
type xlsxWriter struct {
	*tableWriter
	w       io.Writer
	book    *excelize.File
	sheet   *excelize.StreamWriter
	heading []string
	rows    int // in the sheet
}

func newXLSXWriter(w io.Writer, from, to string) Writer {
	x := &xlsxWriter{w: w, book: excelize.NewFile()}
	x.tableWriter = newTableWriter(from, to, func(cell string) bool {
		for i, r := range cell {
			if r != '\n' && r != '\t' && isHidden(r) || startsWorkbookEscape(cell[i:]) {
				return true
			}
		}
		return false
	}, x.writeRow)
	x.heading = x.header
	return x
}

func (x *xlsxWriter) writeRow(cells []string) error {
	if x.sheet == nil || x.rows == excelize.TotalRows {
		if err := x.nextSheet(); err != nil {
			return err
		}
	}
	values := make([]any, len(cells))
	for i, cell := range cells {
		// Excelize would cut the text short without a word.
		if len(cell) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell))) > excelize.TotalCellChars {
			return fmt.Errorf("the text that starts %.40q is longer than the %d characters of a cell; export to another format", cell, excelize.TotalCellChars)
		}
		if cell != "" {
			values[i] = cell
		}
	}
	x.rows++
	return x.sheet.SetRow("A"+strconv.Itoa(x.rows), values)
}

func (x *xlsxWriter) nextSheet() (err error) {
	const textWidth = 60 // characters
	name, full := "Sheet1", x.sheet != nil
	if full {
		name = "Sheet" + strconv.Itoa(x.book.SheetCount+1)
		if _, err = x.book.NewSheet(name); err != nil {
			return err
		}
		if err = x.sheet.Flush(); err != nil {
			return err
		}
	}
	if x.sheet, err = x.book.NewStreamWriter(name); err != nil {
		return err
	}
	x.rows = 0
	if err = x.sheet.SetColWidth(1, 2, textWidth); err == nil && full {
		err = x.writeRow(x.heading)
	}
	return err
}

func (x *xlsxWriter) Close() error {
	err := x.start()
	if err == nil {
		err = x.sheet.Flush()
	}
	if err == nil {
		err = x.book.Write(x.w)
	}
	return cmp.Or(err, x.book.Close())
}

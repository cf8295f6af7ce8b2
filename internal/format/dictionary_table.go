package format

import (
	"slices"
	"strings"
)

// openWordTable takes rows of a word, its translations with semicolons between them, and
// optionally a part of speech and a gender. A first row may name the languages.
// With tabbed set, the text is known to have tabs.
func openWordTable(d Dictionary, path string, tabbed bool, o Options) (Dictionary, error) {
	header := 0
	err := wordRows(path, tabbed, Options{Encoding: o.Encoding}, func(row tableRow) bool {
		if len(row.Cells) > 1 {
			from, to := HeadingLanguage(row.Cells[0], o), HeadingLanguage(row.Cells[1], o)
			if from != "" && to != "" && from != to {
				d.From, d.To, header = from, to, row.Line
			} else if strings.EqualFold(row.Cells[0], "source") && strings.EqualFold(row.Cells[1], "target") {
				header = row.Line
			}
		}
		return false
	})
	if err != nil {
		return d, err
	}
	d.Format, d.Ordered = "table", true
	d.Entries = func(yield func(Entry, error) bool) {
		var headings []string
		err := wordRows(path, tabbed, o, func(row tableRow) bool {
			if headings == nil && row.Line == header {
				headings = row.Cells
			}
			// Each sheet of a workbook may repeat the header.
			return slices.Equal(row.Cells, headings) || yieldEntries(tableEntries(row), row.Line, yield)
		})
		if err != nil {
			yield(Entry{}, err)
		}
	}
	return d, nil
}

// wordRows yields the rows of a table, but for its comments.
func wordRows(path string, tabbed bool, o Options, yield func(tableRow) bool) error {
	file, err := openTable(path, o)
	if err != nil {
		return err
	}
	defer file.Close()
	return file.rows(tabbed, func(row tableRow) bool { return strings.HasPrefix(row.Cells[0], "#") || yield(row) })
}

func tableEntries(row tableRow) (entries []Entry) {
	var labels grammar
	for _, cell := range row.Cells[min(2, len(row.Cells)):min(4, len(row.Cells))] {
		labels.read(cell)
	}
	source := Wording{Text: strings.TrimSpace(row.Cells[0]), Gender: labels.gender}
	if source.Text != "" && len(row.Cells) > 1 {
		for target := range strings.SplitSeq(row.Cells[1], ";") {
			if target = strings.Join(strings.Fields(target), " "); labels.pos == "VERB" {
				target = strings.TrimPrefix(target, "to ")
			}
			if target != "" {
				entries = append(entries, Entry{Source: source, Target: Wording{Text: target}, POS: labels.pos})
			}
		}
	}
	if len(entries) == 0 {
		return unreadable("no word or no translation")
	}
	return entries
}

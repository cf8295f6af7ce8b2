package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A field is what a column of a table holds.
type field int

const (
	sourceField field = iota
	targetField
	contextField
	originField
	documentField
	dateField
	authorField
	noteField
	escapedField
	fieldCount
)

// fieldNamed returns the field that a heading names.
func fieldNamed(heading string) (field, bool) {
	switch strings.ToLower(heading) {
	case "source", "source text", "source_text", "src", "original", "msgid":
		return sourceField, true
	case "target", "target text", "target_text", "tgt", "translation", "msgstr":
		return targetField, true
	case "context", "msgctxt":
		return contextField, true
	case "origin":
		return originField, true
	case "document":
		return documentField, true
	case "date":
		return dateField, true
	case "author":
		return authorField, true
	case "note", "notes", "comment", "comments":
		return noteField, true
	case "escaped":
		return escapedField, true
	}
	return 0, false
}

// columns says how to read the rows of a table.
type columns struct {
	index    [fieldCount]int // the cell that holds each field, or -1
	from, to string
	width    int  // the cells that a row may fill
	headed   bool // a header row said all this
}

func defaultColumns() *columns {
	c := &columns{width: 2}
	for f := range c.index {
		c.index[f] = -1
	}
	c.index[sourceField], c.index[targetField] = 0, 1
	return c
}

func (c *columns) record(cells []string, line int) Record {
	var text [fieldCount]string
	for f, i := range c.index {
		if 0 <= i && i < len(cells) {
			text[f] = cells[i]
		}
	}
	if text[escapedField] == escapedRow {
		for f := range text {
			text[f] = unescapeCell(text[f])
		}
	}
	r := Record{
		Source: text[sourceField], Target: text[targetField], From: c.from, To: c.to, Line: line,
		Context: text[contextField], Origin: text[originField], Document: text[documentField],
		Date: isoDate(text[dateField]), ChangedBy: text[authorField],
	}
	if text[noteField] != "" {
		r.Notes = []string{text[noteField]}
	}
	return r
}

func trimHeading(cell string) string { return strings.Trim(cell, "\" \u00a0") }

// findColumns returns the columns of a table that starts with the given row, or nil if
// neither the row nor the options name any.
func findColumns(cells []string, o Options) (*columns, error) {
	c := defaultColumns()
	c.index[sourceField], c.index[targetField], c.width, c.headed = -1, -1, len(cells), true
	languages := make([]string, len(cells))
	for i, cell := range cells {
		if f, named := fieldNamed(trimHeading(cell)); named && c.index[f] < 0 {
			c.index[f] = i
		} else if !named && i < mostLanguages { // to look up a language's name is slow
			languages[i] = HeadingLanguage(cell, o)
		}
	}
	named := c.index[sourceField] >= 0 && c.index[targetField] >= 0
	inLanguages := len(slices.Compact(slices.DeleteFunc(slices.Clone(languages), func(tag string) bool { return tag == "" }))) > 1
	switch {
	case o.Columns != "":
		return chosenColumns(c, cells, languages, o.Columns, named || inLanguages)
	case named:
		return c, nil
	case !inLanguages:
		return nil, nil
	}
	source, target, err := choosePair(languages, o)
	if err != nil && source < 0 && target < 0 && o.From+o.To != "" && filled(cells) == 2 && len(cells[0])+len(cells[1]) == len("esit") {
		return nil, nil // a pair of short words, such as "es" and "it"
	} else if err != nil {
		return nil, fmt.Errorf("the columns are in %w", err)
	}
	c.index[sourceField], c.from = source, languages[source]
	c.index[targetField], c.to = target, languages[target]
	return c, nil
}

// chosenColumns applies the option: a source, a target and a context in this order, or
// any fields as in "note=D". The row is a header if it looks so or a heading is used.
func chosenColumns(header *columns, cells, languages []string, option string, headed bool) (*columns, error) {
	chosen := map[field]int{}
	for position, item := range strings.Split(option, ",") {
		f := field(position)
		if name, column, found := strings.Cut(item, "="); found {
			if f, found = fieldNamed(strings.TrimSpace(name)); !found {
				return nil, fmt.Errorf("%q is none of source, target, context, origin, document, date, author and note", name)
			}
			item = column
		} else if f > contextField {
			return nil, fmt.Errorf("--columns does not say what the column %q holds", item)
		}
		item = strings.TrimSpace(item)
		i := slices.IndexFunc(cells, func(cell string) bool { return item != "" && strings.EqualFold(trimHeading(cell), item) })
		if place := columnAt(item); i < 0 || 0 <= place && place < len(cells) {
			i = place
		} else {
			headed = true
		}
		if i < 0 || i >= len(cells) && headed {
			return nil, fmt.Errorf("there is no column %q among %.200q", item, strings.Join(cells, ", "))
		}
		chosen[f] = i
	}
	c := header
	if !headed {
		c = defaultColumns()
	}
	for f, i := range chosen {
		c.index[f] = i
	}
	source, target := c.index[sourceField], c.index[targetField]
	if source < 0 || target < 0 || source == target {
		return nil, fmt.Errorf("--columns %s does not name two columns as source and target", option)
	}
	if headed && max(source, target) < len(languages) {
		c.from, c.to = languages[source], languages[target]
	}
	return c, nil
}

// columnAt returns the index of a column given by its number or its letter, or -1.
func columnAt(name string) int {
	if n, err := strconv.Atoi(name); err == nil {
		return max(n, 0) - 1
	}
	if len(name) == 1 {
		return strings.Index("ABCDEFGHIJKLMNOPQRSTUVWXYZ", strings.ToUpper(name))
	}
	return -1
}

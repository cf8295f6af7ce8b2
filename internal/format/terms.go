package format

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// A Term is an entry of a glossary. One with no targets is not to be translated.
type Term struct {
	Source   string
	Targets  []string
	From, To string // the languages, as the file names them
	Skip     string // why it is unusable, if it is
}

// Terms yields the entries of a glossary in TBX, CSV, TSV or xlsx. With untranslated set,
// only the sources are read, so a table may have a single column.
func Terms(path string, untranslated bool, o Options) iter.Seq2[Term, error] {
	return func(yield func(Term, error) bool) {
		emit := func(t Term) bool {
			if untranslated && t.Source != "" {
				t.Targets, t.Skip = nil, ""
			}
			return yield(t, nil)
		}
		if err := readTerms(path, untranslated, o, emit); err != nil {
			yield(Term{}, err)
		}
	}
}

func readTerms(path string, untranslated bool, o Options, yield func(Term) bool) error {
	file, err := openTable(path, o)
	if err != nil {
		return err
	}
	defer file.Close()
	if extension(path) == ".tbx" || startsAsTBX(file.head) {
		return readTBX(file.input, o, yield)
	}
	table := termTable{name: file.name, options: o, untranslated: untranslated, yield: yield}
	err = file.rows(untranslated, table.add)
	return cmp.Or(err, table.err)
}

// A termTable makes terms of rows. Columns that it does not know, which glossaries
// mostly have, are passed over.
type termTable struct {
	name         string
	options      Options
	untranslated bool
	yield        func(Term) bool

	sheet        string
	columns      *columns // nil before a sheet's header or first term
	keep, status int      // the cells that say so, or -1
	err          error
}

func (t *termTable) add(row tableRow) bool {
	if row.Sheet != t.sheet {
		t.sheet, t.columns = row.Sheet, nil
	}
	if t.columns == nil {
		if filled(row.Cells) < 2 && !t.untranslated { // a title, most likely
			return t.yield(Term{Skip: "empty target"})
		}
		if t.start(row); t.err != nil || t.columns.headed {
			return t.err == nil
		}
	}
	cell := func(i int) string {
		if i < 0 || i >= len(row.Cells) {
			return ""
		}
		return strings.ToLower(strings.TrimSpace(row.Cells[i]))
	}
	record := t.columns.record(row.Cells, row.Line)
	term := Term{Source: record.Source, From: record.From, To: record.To}
	switch {
	case isDeprecated(cell(t.status)):
		term.Skip = deprecatedTarget
	case !slices.Contains([]string{"yes", "y", "x", "true", "1"}, cell(t.keep)):
		term.Targets = []string{record.Target}
	}
	return t.yield(term)
}

// start finds the columns, from a row that may be a header.
func (t *termTable) start(row tableRow) {
	t.keep, t.status = -1, -1
	headings := slices.Clone(row.Cells)
	for i, cell := range headings {
		switch strings.ToLower(trimHeading(cell)) {
		case "term", "source term":
			headings[i] = "source"
		case "target term":
			headings[i] = "target"
		case "do not translate", "do-not-translate", "dnt":
			t.keep = i
		case "status":
			t.status = i
		}
	}
	found, err := findColumns(headings, t.options)
	if err != nil {
		t.err = &Error{File: t.name, Line: row.Line, Cause: err, Remedy: "choose two columns with --from and --to, or with --columns"}
	}
	if t.columns = found; found == nil {
		t.columns = defaultColumns()
		t.columns.headed = t.untranslated && (strings.EqualFold(headings[0], "source") || strings.EqualFold(headings[0], t.options.From))
	}
	if !t.columns.headed {
		t.keep, t.status = -1, -1
	}
}

const deprecatedTarget = "deprecated target"

// isDeprecated knows the statuses of TBX, such as deprecatedTerm-admn-sts, and their plain words.
func isDeprecated(status string) bool {
	status = strings.ToLower(strings.Join(strings.Fields(status), ""))
	return slices.ContainsFunc([]string{"deprecated", "superseded", "notrecommended", "obsolete", "forbidden", "rejected"},
		func(word string) bool { return strings.HasPrefix(status, word) })
}

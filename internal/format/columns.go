package format

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"
)

// columns says which cell of a table's row holds each field, or -1 if none does.
type columns struct {
	source, target, origin, document, context int
	from, to                                  string
}

func defaultColumns() *columns {
	return &columns{source: 0, target: 1, origin: -1, document: -1, context: -1}
}

func (c *columns) record(cells []string, line int) Record {
	cell := func(i int) string {
		if i < 0 || i >= len(cells) {
			return ""
		}
		return cells[i]
	}
	return Record{
		Source: cell(c.source), Target: cell(c.target), From: c.from, To: c.to,
		Origin: cell(c.origin), Document: cell(c.document), Context: cell(c.context), Line: line,
	}
}

// A languageColumn is a column headed by a language tag.
type languageColumn struct {
	index int
	tag   string
}

// readHeader returns the columns that a table's first row names, or nil if it is data.
func readHeader(cells []string, o Options) (*columns, error) {
	c := defaultColumns()
	c.source, c.target = -1, -1
	fields := map[string]*int{
		"source": &c.source, "target": &c.target, "origin": &c.origin, "document": &c.document, "context": &c.context,
	}
	var languages []languageColumn
	for i, cell := range cells {
		name := strings.Trim(cell, "\" \u00a0")
		if field := fields[strings.ToLower(name)]; field != nil && *field < 0 {
			*field = i
		} else if isLanguageTag(name, o) {
			languages = append(languages, languageColumn{i, name})
		}
	}
	if c.source >= 0 && c.target >= 0 {
		return c, nil
	}
	if len(languages) < 2 {
		return nil, nil
	}
	source := findLanguage(languages, o.From, -1)
	target := findLanguage(languages, o.To, source)
	if source < 0 && target < 0 && o.From+o.To != "" && filled(cells) == 2 {
		return nil, nil // a pair of short words, such as "es" and "it"
	}
	if len(languages) == 2 { // what was not asked for leaves no doubt
		switch {
		case o.From == "" && o.To == "":
			source, target = 0, 1
		case o.From == "" && target >= 0:
			source = 1 - target
		case o.To == "" && source >= 0:
			target = 1 - source
		}
	}
	if source < 0 || target < 0 {
		tags := make([]string, len(languages))
		for i, l := range languages {
			tags[i] = l.tag
		}
		return nil, fmt.Errorf("the columns are in the languages %s", strings.Join(tags, ", "))
	}
	c.source, c.from = languages[source].index, languages[source].tag
	c.target, c.to = languages[target].index, languages[target].tag
	return c, nil
}

// isLanguageTag accepts a three-letter language only if it was asked for, since most
// three-letter words are one. A column "id" is Indonesian on the same terms.
func isLanguageTag(name string, o Options) bool {
	if _, err := language.Parse(name); err != nil {
		return false
	}
	primary := primaryLanguage(name)
	return len(primary) == 2 && !strings.EqualFold(name, "id") || primary == primaryLanguage(o.From) || primary == primaryLanguage(o.To)
}

func canonicalTag(tag string) string { return strings.ToLower(strings.ReplaceAll(tag, "_", "-")) }

func primaryLanguage(tag string) string {
	primary, _, _ := strings.Cut(canonicalTag(tag), "-")
	return primary
}

// findLanguage returns the position in languages of the wanted one, other than taken,
// or -1. The exact tag wins over another of the same language.
func findLanguage(languages []languageColumn, wanted string, taken int) int {
	found := -1
	for i, l := range languages {
		switch {
		case i == taken:
		case canonicalTag(l.tag) == canonicalTag(wanted):
			return i
		case found < 0 && primaryLanguage(l.tag) == primaryLanguage(wanted):
			found = i
		}
	}
	return found
}

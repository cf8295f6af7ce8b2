package document

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/po"
)

// A catalog is a PO file or a template. It has a segment for each plural form, and an
// entry is filled only if all its empty forms can be.
type catalog struct {
	options  Options
	charset  format.Charset
	declared string   // the charset that the header names
	lines    []string // with their ends
	newline  string
	header   *po.Entry // nil if there is none
	from, to string
	rule     po.PluralRule
	template bool // nothing in it is translated
	slots    []slot
}

// A slot is one form of an entry.
type slot struct {
	Segment
	entry *po.Entry
	form  int
}

func readPO(data []byte, o Options) (Document, error) {
	c := &catalog{options: o, declared: po.Charset(data), newline: "\n", template: true}
	source, charset, err := format.DecodeDocument(data, o.Name, o.Encoding, c.declared)
	if err != nil {
		return nil, err
	}
	if !strings.Contains(source, "\n") && strings.Contains(source, "\r") {
		c.newline = "\r"
	}
	c.charset, c.lines = charset, strings.SplitAfter(source, c.newline)
	if strings.HasSuffix(c.lines[0], "\r\n") {
		c.newline = "\r\n"
	}
	var entries []*po.Entry
	for e, err := range po.Entries(c.eachLine) {
		switch {
		case err != nil:
			return nil, format.CatalogError(o.Name, err)
		case e.IsHeader():
			c.header = cmp.Or(c.header, e)
		case !e.Obsolete:
			entries, c.template = append(entries, e), c.template && e.Untranslated()
		}
	}
	c.from, c.to = c.fields().Languages()
	c.to = cmp.Or(c.to, po.PathLanguage(o.Name))
	if c.rule = po.PluralRule(c.fields().Get("Plural-Forms")); c.rule.Forms() == 0 {
		c.rule = po.RuleFor(cmp.Or(c.to, o.To))
	}
	for _, e := range entries {
		c.addSlots(e)
	}
	return c, nil
}

func (c *catalog) eachLine(yield func(string, error) bool) {
	for _, line := range c.lines {
		if line != "" && !yield(line, nil) {
			return
		}
	}
}

func (c *catalog) fields() po.Header {
	if c.header == nil {
		return ""
	}
	return po.Header(c.header.Translations[0])
}

// addSlots leaves a fuzzy translation alone like any other: a person may be at work on it.
func (c *catalog) addSlots(e *po.Entry) {
	forms := len(e.Translations)
	if e.HasPlural && (e.Untranslated() || forms < c.rule.Forms() && slices.Contains(e.Translations, "")) {
		forms = c.rule.Forms()
	}
	for form := range forms {
		s := slot{entry: e, form: form}
		s.Text, s.Context = e.Form(form)
		// "One file" is no model for a form that also serves 21.
		if e.HasPlural && form == 0 && c.rule.FirstFormCounts() && variables(e.ID) < variables(e.Plural) {
			s.Text = e.Plural
		}
		s.Done = form < len(e.Translations) && e.Translations[form] != ""
		c.slots = append(c.slots, s)
	}
}

func variables(text string) int { return strings.Count(text, "%") + strings.Count(text, "{") }

func (c *catalog) Languages() (from, to string) { return c.from, c.to }

func (c *catalog) Segments() []Segment {
	segments := make([]Segment, len(c.slots))
	for i, s := range c.slots {
		segments[i] = s.Segment
	}
	return segments
}

// Accepts refuses what gettext cannot hold, or would not compile.
func (c *catalog) Accepts(segment int, translation string) bool {
	s := c.slots[segment]
	return strings.TrimSpace(translation) != "" && !strings.ContainsAny(translation, "\x00\x04") && s.entry.Compiles(s.form, translation, c.rule)
}

var bracketedName = regexp.MustCompile(`<[^<>\s%]+>`)

// withArgumentsOf puts back names such as <file>, which the engines translate as the words
// they mostly are. They may as well be markup, and the checkers of catalogs take them for it.
func withArgumentsOf(source, translation string) string {
	wanted, have := bracketedName.FindAllString(source, -1), bracketedName.FindAllString(translation, -1)
	if len(wanted) != len(have) {
		return translation
	}
	missing := slices.DeleteFunc(slices.Clone(wanted), func(name string) bool { return slices.Contains(have, name) })
	return bracketedName.ReplaceAllStringFunc(translation, func(name string) string {
		if len(missing) > 0 && !slices.Contains(wanted, name) {
			name, missing = missing[0], missing[1:]
		}
		return name
	})
}

// withEdgesOf gives a translation the white space that its source has at either end.
func withEdgesOf(source, translation string) string {
	rest := strings.TrimLeftFunc(source, unicode.IsSpace)
	return source[:len(source)-len(rest)] + strings.TrimSpace(translation) + rest[len(strings.TrimSpace(rest)):]
}

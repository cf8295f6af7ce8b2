package format

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/precedent-mt/precedent/internal/format/po"
)

const (
	// alternativeMark numbers the translations of one text, of which a catalog may have only one.
	alternativeMark = "alternative"
	// lineEndsComment explains an entry that msgfmt would refuse unless it is fuzzy.
	lineEndsComment   = "Fuzzy only because the two texts differ in a line break at an edge."
	unknownTranslator = "unknown"
)

// A poWriter holds back plural forms until it has all of an entry's. Forms that do not
// come together become entries of their own, with their number in the context.
type poWriter struct {
	w       io.Writer
	header  *po.Entry // nil once it is written
	forms   int
	pending []Record
	uses    map[uint64]int // of each context and source
}

func newPOWriter(w io.Writer, from, to string) Writer {
	rule := po.RuleFor(to)
	header := strings.Join([]string{
		"Project-Id-Version: Precedent memory",
		"PO-Revision-Date: ", // none, so that equal memories give equal files
		"Last-Translator: " + unknownTranslator,
		"Language-Team: none",
		"Language: " + po.Locale(to),
		"MIME-Version: 1.0",
		"Content-Type: text/plain; charset=UTF-8",
		"Content-Transfer-Encoding: 8bit",
		"Plural-Forms: " + string(rule),
		"X-Source-Language: " + po.Locale(from),
	}, "\n") + "\n"
	return &poWriter{w: w, header: &po.Entry{Translations: []string{header}}, forms: rule.Forms(), uses: map[uint64]int{}}
}

func (p *poWriter) Write(r Record) error {
	if !p.continues(r) {
		if err := p.Close(); err != nil {
			return err
		}
	}
	if !p.continues(r) {
		return p.writeEntry(r, false, r)
	}
	if p.pending = append(p.pending, r); len(p.pending) < p.forms {
		return nil
	}
	first, forms := p.pending[0], p.pending
	first.Context, _, _ = po.CutMark(first.Context, po.PluralMark)
	p.pending = nil
	return p.writeEntry(first, true, forms...)
}

// continues reports whether r is the plural form that is due.
func (p *poWriter) continues(r Record) bool {
	context, form, plural := po.CutMark(r.Context, po.PluralMark)
	if !plural || form != len(p.pending) {
		return false
	}
	return form == 0 || p.pending[0].Context == po.Mark(context, po.PluralMark, 0) &&
		p.pending[0].Position == r.Position && (form == 1 || p.pending[1].Source == r.Source)
}

// Close writes what was held back.
func (p *poWriter) Close() error {
	pending := p.pending
	p.pending = nil
	for _, r := range pending {
		if err := p.writeEntry(r, false, r); err != nil {
			return err
		}
	}
	return p.writeHeader()
}

func (p *poWriter) writeHeader() error {
	header := p.header
	if p.header = nil; header == nil {
		return nil
	}
	_, err := io.WriteString(p.w, strings.Join(header.Format(), "\n")+"\n")
	return err
}

func (p *poWriter) writeEntry(r Record, plural bool, forms ...Record) error {
	e := &po.Entry{Context: r.Context, ID: r.Source, HasPlural: plural, Plural: forms[len(forms)-1].Source, Comments: r.Notes}
	for _, property := range r.Properties {
		switch property.Name {
		case extractedProperty:
			e.Extracted = append(e.Extracted, property.Value)
		case referenceProperty:
			e.References = append(e.References, property.Value)
		case flagsProperty:
			e.Flags = append(e.Flags, property.Value)
		}
	}
	for _, form := range forms {
		e.Translations = append(e.Translations, form.Target)
	}
	if !sameLineEnds(e.ID, e.Plural) || slices.ContainsFunc(e.Translations, func(text string) bool { return !sameLineEnds(e.ID, text) }) {
		e.Extracted, e.Flags = append(e.Extracted, lineEndsComment), slices.Insert(e.Flags, 0, "fuzzy")
	}
	key := xxhash.Sum64String(e.Context + "\x04" + e.ID)
	p.uses[key]++
	if _, _, marked := po.CutMark(e.Context, alternativeMark); marked || p.uses[key] > 1 {
		e.Context = po.Mark(e.Context, alternativeMark, p.uses[key])
	}
	e.HasContext = e.Context != "" || e.ID == ""
	headerErr := p.writeHeader()
	_, err := io.WriteString(p.w, "\n"+strings.Join(e.Format(), "\n")+"\n")
	return cmp.Or(headerErr, err)
}

func sameLineEnds(a, b string) bool {
	return strings.HasPrefix(a, "\n") == strings.HasPrefix(b, "\n") && strings.HasSuffix(a, "\n") == strings.HasSuffix(b, "\n")
}

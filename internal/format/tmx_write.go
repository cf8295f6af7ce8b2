package format

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// A tmxWriter writes TMX 1.4b.
type tmxWriter struct {
	xmlBuffer
	w        io.Writer
	from, to string
}

func newTMXWriter(w io.Writer, from, to string) Writer {
	t := &tmxWriter{w: w, from: from, to: to}
	t.raw(xmlHeader, `<tmx version="1.4">`, "\n")
	t.line("  ", "header", "", "creationtool", Tool, "creationtoolversion", "1", "o-tmf", Tool,
		"segtype", "sentence", "datatype", "unknown", "adminlang", "en", "srclang", from)
	t.raw("  <body>\n")
	return t
}

func (t *tmxWriter) Write(r Record) error {
	const indent = "      "
	t.raw("    <tu")
	var properties []Property
	var written []string
	for _, p := range r.Properties {
		if name, ok := strings.CutPrefix(p.Name, tmxAttributePrefix); ok && slices.Contains(tmxAttributes[:], name) && !slices.Contains(written, name) {
			t.attributes(name, p.Value)
			written = append(written, name)
		} else {
			properties = append(properties, p)
		}
	}
	t.attributes("creationdate", formatTime(r.Created, tmxTime), "creationid", r.CreatedBy, "changedate", formatTime(r.Date, tmxTime), "changeid", r.ChangedBy)
	t.raw(">\n")
	for _, note := range r.Notes {
		t.line(indent, "note", note)
	}
	for _, p := range properties {
		t.line(indent, "prop", p.Value, "type", p.Name)
	}
	for _, fact := range append(r.placeFacts(), Property{"context", r.Context}) {
		if fact.Value != "" {
			t.line(indent, "prop", fact.Value, "type", factPrefix+fact.Name)
		}
	}
	source, target := split(r.Source, r.SourceCodes), split(r.Target, r.TargetCodes)
	verbatim := spelledIn("tmx", source, target)
	t.variant(t.from, source, verbatim)
	t.variant(t.to, target, verbatim)
	t.raw("    </tu>\n")
	return t.flush(t.w)
}

func (t *tmxWriter) variant(language string, side pieces, verbatim bool) {
	t.raw("      ")
	t.open("tuv", "xml:lang", language)
	t.raw("<seg>")
	for _, p := range side {
		switch {
		case p.role == plainText:
			t.text(p.text, func(r rune) { t.element("ph", "", "type", fmt.Sprintf("%s%04X", controlType, r)) })
		case verbatim:
			t.raw(p.Markup)
		case p.role == openingCode:
			t.element("bpt", p.Data, "i", p.id, "x", p.id, "type", p.Type)
		case p.role == closingCode:
			t.element("ept", p.Data, "i", p.id)
		default:
			t.element("ph", p.Data, "x", p.id, "type", p.Type)
		}
	}
	t.raw("</seg></tuv>\n")
}

func (t *tmxWriter) Close() error {
	t.raw("  </body>\n</tmx>\n")
	return t.flush(t.w)
}

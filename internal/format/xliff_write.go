package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"
)

const xliffToolNamespace = "urn:precedent:export"

// An xliffWriter writes XLIFF 1.2 or 2.0, with one unit for each record.
type xliffWriter struct {
	xmlBuffer
	w        io.Writer
	version2 bool
	units    int
}

func newXLIFFWriter(w io.Writer, from, to string) Writer {
	x := &xliffWriter{w: w}
	x.raw(xmlHeader)
	x.open("xliff", "version", "1.2", "xmlns", "urn:oasis:names:tc:xliff:document:1.2", xliffTool, xliffToolNamespace)
	x.raw("\n  ")
	x.open("file", "original", "memory", "datatype", "plaintext", "source-language", from, "target-language", to)
	x.raw("<body>\n")
	return x
}

func newXLIFF2Writer(w io.Writer, from, to string) Writer {
	x := &xliffWriter{w: w, version2: true}
	x.raw(xmlHeader)
	x.open("xliff", "version", "2.0", "xmlns", "urn:oasis:names:tc:xliff:document:2.0", "xmlns:mda", "urn:oasis:names:tc:xliff:metadata:2.0",
		xliffTool, xliffToolNamespace, "srcLang", from, "trgLang", to)
	x.raw("\n  <file id=\"memory\">\n")
	return x
}

func (x *xliffWriter) Write(r Record) error {
	x.units++
	source, target := split(r.Source, r.SourceCodes), split(r.Target, r.TargetCodes)
	if x.raw("    "); x.version2 {
		x.unit2(r, source, target)
	} else {
		x.unit1(r, source, target)
	}
	return x.flush(x.w)
}

func (x *xliffWriter) Close() error {
	switch {
	case !x.version2:
		x.raw("  </body>")
	case x.units == 0: // a file may not be empty
		x.raw("    <group id=\"empty\"/>\n  ")
	default:
		x.raw("  ")
	}
	x.raw("</file>\n</xliff>\n")
	return x.flush(x.w)
}

// facts writes all that XLIFF has no place for, each as one element.
func (x *xliffWriter) facts(r Record, start, element, attribute, end string) {
	facts := slices.DeleteFunc(append(r.placeFacts(),
		Property{"created-by", r.CreatedBy}, Property{"created", formatTime(r.Created, time.RFC3339Nano)},
		Property{"changed-by", r.ChangedBy}, Property{"changed", formatTime(r.Date, time.RFC3339Nano)},
	), func(p Property) bool { return p.Value == "" })
	// A property's name need not be one that the attribute allows.
	for _, p := range r.Properties {
		facts = append(facts, Property{"property", p.Name}, Property{"value", p.Value})
	}
	if len(facts) == 0 {
		return
	}
	x.raw("      ", start, "\n")
	for _, fact := range facts {
		x.line("        ", element, fact.Value, attribute, factPrefix+fact.Name)
	}
	x.raw("      ", end, "\n")
}

func (x *xliffWriter) unit1(r Record, source, target pieces) {
	verbatim := spelledIn("xliff", source, target)
	x.open("trans-unit", "id", strconv.Itoa(x.units), "resname", r.Context, "approved", "yes", "xml:space", "preserve")
	x.raw("\n      <source>")
	x.side1(source, verbatim)
	x.raw("</source>\n      <target state=\"translated\">")
	x.side1(target, verbatim)
	x.raw("</target>\n")
	x.facts(r, `<context-group purpose="information">`, "context", "context-type", "</context-group>")
	for _, note := range r.Notes {
		x.line("      ", "note", note)
	}
	x.raw("    </trans-unit>\n")
}

func (x *xliffWriter) side1(side pieces, verbatim bool) {
	controls := 0
	var ends []string // of the open pairs
	for _, p := range side {
		kind := codeTypeOf(p.Type).version1
		switch {
		case p.role == plainText:
			x.text(p.text, func(r rune) {
				controls++
				x.element("x", "", "id", fmt.Sprint("c", controls), "ctype", fmt.Sprintf("%s%04X", controlType, r))
			})
		case verbatim:
			x.raw(p.Markup)
		case p.role == openingCode && p.Data+side[p.mate].Data == "":
			x.open("g", "id", p.id, "ctype", kind)
			ends = append(ends, "g")
		case p.role == openingCode:
			x.element("bpt", p.Data, "id", p.id, "ctype", kind)
			ends = append(ends, "ept")
		case p.role == closingCode:
			if ends[len(ends)-1] == "g" {
				x.raw("</g>")
			} else {
				x.element("ept", p.Data, "id", p.id)
			}
			ends = ends[:len(ends)-1]
		case p.Data == "":
			x.element("x", "", "id", p.id, "ctype", kind)
		default:
			x.element("ph", p.Data, "id", p.id, "ctype", kind)
		}
	}
}

func (x *xliffWriter) unit2(r Record, source, target pieces) {
	x.open("unit", "id", strconv.Itoa(x.units), "name", r.Context, "xml:space", "preserve")
	x.raw("\n")
	x.facts(r, "<mda:metadata><mda:metaGroup>", "mda:meta", "type", "</mda:metaGroup></mda:metadata>")
	if len(r.Notes) > 0 {
		x.raw("      <notes>\n")
		for _, note := range r.Notes {
			x.line("        ", "note", note)
		}
		x.raw("      </notes>\n")
	}
	references := map[string]string{}
	for _, p := range slices.Concat(source, target) {
		if p.Data != "" && references[p.Data] == "" {
			if len(references) == 0 {
				x.raw("      <originalData>\n")
			}
			references[p.Data] = fmt.Sprint("d", len(references)+1)
			x.line("        ", "data", p.Data, "id", references[p.Data])
		}
	}
	if len(references) > 0 {
		x.raw("      </originalData>\n")
	}
	x.raw("      <segment state=\"translated\">\n        <source>")
	x.side2(source, references)
	x.raw("</source>\n        <target>")
	x.side2(target, references)
	x.raw("</target>\n      </segment>\n    </unit>\n")
}

func (x *xliffWriter) side2(side pieces, references map[string]string) {
	for _, p := range side {
		switch kind := codeTypeOf(p.Type); p.role {
		case plainText:
			x.text(p.text, func(r rune) { x.element("cp", "", "hex", fmt.Sprintf("%04X", r)) })
		case openingCode:
			x.open("pc", "id", p.id, "type", kind.version2, "subType", kind.subType,
				"dataRefStart", references[p.Data], "dataRefEnd", references[side[p.mate].Data])
		case closingCode:
			x.raw("</pc>")
		case loneCode:
			x.element("ph", "", "id", p.id, "type", kind.version2, "subType", kind.subType, "dataRef", references[p.Data])
		}
	}
}

package document

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// xmlEdits are changes to XML that leave every other byte alone. They may be made in
// any order, but may not overlap.
type xmlEdits struct {
	source string
	edits  []xmlEdit
}

type xmlEdit struct {
	start, end int
	text       string
	first      bool // among insertions at one place, which otherwise keep their order
}

func (e *xmlEdits) replace(start, end int, text string) {
	e.edits = append(e.edits, xmlEdit{start: start, end: end, text: text})
}

// set takes the names and values of attributes in turn.
func (e *xmlEdits) set(n *xmlscan.Node, pairs ...string) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		text := pairs[0] + "=" + xmlscan.Quote(pairs[1])
		i := slices.IndexFunc(n.Attributes, func(a xmlscan.Attribute) bool { return a.Name == pairs[0] })
		if i < 0 {
			end := n.Start + len("<") + len(n.Name)
			if len(n.Attributes) > 0 {
				end = n.Attributes[len(n.Attributes)-1].End
			}
			e.replace(end, end, " "+text)
		} else if a := n.Attributes[i]; a.Value != pairs[1] {
			e.replace(a.Start, a.End, text)
		}
	}
}

// fill replaces the content of an element.
func (e *xmlEdits) fill(n *xmlscan.Node, content string) {
	if n.Empty() {
		e.replace(n.End-len("/>"), n.End, ">"+content+"</"+n.Name+">")
	} else {
		e.replace(n.Inner, n.InnerEnd, content)
	}
}

// after gives an element a sibling, on a line of its own if the element has one.
func (e *xmlEdits) after(n *xmlscan.Node, sibling string) {
	e.replace(n.End, n.End, e.indent(n)+sibling)
}

// indent returns the line end and the indentation before an element, if it starts a line.
func (e *xmlEdits) indent(n *xmlscan.Node) string {
	before := strings.TrimRight(e.source[:n.Start], " \t")
	rest := strings.TrimSuffix(strings.TrimSuffix(before, "\n"), "\r")
	if len(rest) == len(before) {
		return ""
	}
	return e.source[len(rest):n.Start]
}

// apply returns the stretch of the source in which the edits lie, with the edits made.
func (e *xmlEdits) apply(start, end int) string {
	rank := func(edit xmlEdit) int {
		if edit.first {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(e.edits, func(a, b xmlEdit) int { return cmp.Or(a.start-b.start, a.end-b.end, rank(a)-rank(b)) })
	var b strings.Builder
	for _, edit := range e.edits {
		b.WriteString(e.source[start:edit.start])
		b.WriteString(edit.text)
		start = edit.end
	}
	b.WriteString(e.source[start:end])
	return b.String()
}

// xmlElement spells one whose content is XML already.
func xmlElement(name, content string, attributes ...string) string {
	start := "<" + name
	for ; len(attributes) > 0; attributes = attributes[2:] {
		start += " " + attributes[0] + "=" + xmlscan.Quote(attributes[1])
	}
	return start + ">" + content + "</" + name + ">"
}

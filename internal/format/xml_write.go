package format

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

const xmlHeader = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// An xmlBuffer builds XML that is well formed whatever the text.
type xmlBuffer struct{ bytes.Buffer }

func (b *xmlBuffer) raw(parts ...string) {
	for _, part := range parts {
		b.WriteString(part)
	}
}

// attributes takes names and values in turn, and leaves out those without a value.
func (b *xmlBuffer) attributes(pairs ...string) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		if pairs[1] != "" {
			b.raw(" ", pairs[0], "=", xmlscan.Quote(spellControls(pairs[1])))
		}
	}
}

func (b *xmlBuffer) open(name string, attributes ...string) {
	b.raw("<", name)
	b.attributes(attributes...)
	b.raw(">")
}

// element writes one that holds only text, if any.
func (b *xmlBuffer) element(name, text string, attributes ...string) {
	b.raw("<", name)
	b.attributes(attributes...)
	if text == "" {
		b.raw("/>")
		return
	}
	b.raw(">", xmlscan.Escape(spellControls(text)), "</", name, ">")
}

// line is element on an indented line of its own.
func (b *xmlBuffer) line(indent, name, text string, attributes ...string) {
	b.raw(indent)
	b.element(name, text, attributes...)
	b.raw("\n")
}

// text writes running text, and calls control for each character that XML cannot hold.
func (b *xmlBuffer) text(text string, control func(rune)) {
	for {
		i := strings.IndexFunc(text, forbidden)
		if i < 0 {
			b.raw(xmlscan.Escape(text))
			return
		}
		b.raw(xmlscan.Escape(text[:i]))
		r, size := utf8.DecodeRuneInString(text[i:])
		control(r)
		text = text[i+size:]
	}
}

// startTag and node write what was read, less the attributes of other namespaces,
// whose declarations would be missing.
func (b *xmlBuffer) startTag(n *xmlscan.Node, end string) {
	b.raw("<", n.Local())
	for _, a := range n.Attributes {
		if !strings.Contains(a.Name, ":") && a.Name != "xmlns" {
			b.attributes(a.Name, a.Value)
		}
	}
	b.raw(end)
}

func (b *xmlBuffer) node(n *xmlscan.Node) {
	switch {
	case n.Name == "":
		b.raw(xmlscan.Escape(spellControls(n.Text)))
	case len(n.Children) == 0:
		b.startTag(n, "/>")
	default:
		b.startTag(n, ">")
		for _, child := range n.Children {
			b.node(child)
		}
		b.raw("</", n.Local(), ">")
	}
}

// take returns what was built, and starts anew.
func (b *xmlBuffer) take() string {
	defer b.Reset()
	return b.String()
}

func (b *xmlBuffer) flush(w io.Writer) error {
	_, err := b.WriteTo(w)
	return err
}

// spelledIn reports whether all codes came from a file of the given format, and so can
// be written as they were read. Markup is checked, as it may have come from anywhere.
func spelledIn(format string, sides ...pieces) bool {
	for _, side := range sides {
		var codes strings.Builder
		for _, p := range side {
			if p.role != plainText && (p.Format != format || p.Markup == "") {
				return false
			}
			codes.WriteString(p.Markup)
		}
		markup := codes.String()
		if markup == "" {
			continue
		}
		s := xmlscan.New(strings.NewReader("<seg>" + markup + "</seg>"))
		if s.Next() == nil || !s.Fill() || s.Next() != nil || s.Err() != nil || strings.ContainsFunc(markup, forbidden) {
			return false
		}
	}
	return true
}

package format

import (
	"cmp"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// Text returns the content of a source or a target with neutral tags, and whether any
// of it is text. The Markup of each code is its very bytes in the document.
func (u *XLIFFUnit) Text(n *xmlscan.Node, document string) (text string, codes []Code, hasText bool) {
	side := xliffInline{unit: u, document: document}.read(nil, n)
	neutralize(side, nil)
	text, codes = side.join()
	return text, codes, side.hasText()
}

// An xliffInline reads the inline elements of both versions, whose names do not clash.
type xliffInline struct {
	unit     *XLIFFUnit
	document string // "" when importing
}

func (x xliffInline) read(side pieces, parent *xmlscan.Node) pieces {
	if parent == nil {
		return side
	}
	for _, n := range parent.Children {
		if n.Name == "" {
			side = append(side, piece{text: n.Text})
			continue
		}
		p := piece{role: loneCode, id: n.Get("id"), Code: Code{Type: xliffType(n)}}
		switch n.Local() {
		case "g", "pc":
			closing := piece{role: closingCode, pair: "<"}
			p.role, p.pair, p.Data, closing.Data = openingCode, closing.pair, x.data(n, "dataRefStart"), x.data(n, "dataRefEnd")
			x.spellPair(&p.Code, &closing.Code, n)
			side = append(x.read(append(side, p), n), closing)
			continue
		case "bpt", "bx", "sc":
			p.role, p.pair = openingCode, cmp.Or(n.Get("rid"), p.id)
		case "ept", "ex", "ec":
			p.role, p.pair = closingCode, cmp.Or(n.Get("rid"), n.Get("startRef"), p.id)
			p.id = "/" + p.pair
		case "ph", "x", "it", "ut":
			if digits, ok := strings.CutPrefix(n.Get("ctype"), controlType); ok && x.document == "" {
				side = append(side, piece{text: hexCharacter(digits)})
				continue
			}
		case "cp":
			side = append(side, piece{text: hexCharacter(n.Get("hex"))})
			continue
		case "sm", "em": // annotations, such as comments, are no part of the text
			continue
		default:
			deleted := n.Get("mtype") == "x-sdl-deleted" || n.Get("mq:tctype") == "del"
			protected := n.Get("mtype") == "protected" || n.Get("translate") == "no"
			if deleted {
				continue
			}
			if !protected || x.document == "" {
				side = x.read(side, n)
				continue
			}
		}
		p.Data = cmp.Or(n.Content(), x.data(n, "dataRef"))
		x.spell(&p.Code, n)
		side = append(side, p)
	}
	return side
}

// data returns the original data to which an attribute refers.
func (x xliffInline) data(n *xmlscan.Node, attribute string) string {
	return x.unit.data[n.Get(attribute)]
}

// spell keeps no markup of XLIFF 2 on import, since it refers to data outside itself.
func (x xliffInline) spell(c *Code, n *xmlscan.Node) {
	if x.document != "" {
		c.Markup = x.document[n.Start:n.End]
	} else if !x.unit.Version2 {
		var b xmlBuffer
		b.node(n)
		c.Markup, c.Format = b.String(), "xliff"
	}
}

func (x xliffInline) spellPair(opening, closing *Code, n *xmlscan.Node) {
	switch {
	case x.document != "" && n.Empty():
		opening.Markup, closing.Markup = x.document[n.Start:n.End-len("/>")]+">", "</"+n.Name+">"
	case x.document != "":
		opening.Markup, closing.Markup = x.document[n.Start:n.Inner], x.document[n.InnerEnd:n.End]
	case !x.unit.Version2:
		var b xmlBuffer
		b.startTag(n, ">")
		opening.Markup, opening.Format, closing.Markup, closing.Format = b.String(), "xliff", "</g>", "xliff"
	}
}

// A codeType is the names of one kind of code. Code.Type holds that of TMX.
type codeType struct{ tmx, version1, version2, subType string }

var codeTypes = [...]codeType{
	{"bold", "bold", "fmt", "xlf:b"},
	{"italic", "italic", "fmt", "xlf:i"},
	{"ulined", "underlined", "fmt", "xlf:u"},
	{"lb", "lb", "fmt", "xlf:lb"},
	{"pb", "pb", "fmt", "xlf:pb"},
	{"link", "link", "link", ""},
	{"image", "image", "image", ""},
}

const subTypePrefix = "precedent:"

func xliffType(n *xmlscan.Node) string {
	ctype, subType := n.Get("ctype"), n.Get("subType")
	for _, t := range codeTypes {
		if ctype == t.version1 || subType != "" && subType == t.subType {
			return t.tmx
		}
	}
	if name, ours := strings.CutPrefix(subType, subTypePrefix); ours {
		return name
	}
	return cmp.Or(strings.TrimPrefix(ctype, "x-"), n.Get("type"))
}

// codeTypeOf returns the names of a Code.Type in XLIFF, which wants no space in them.
func codeTypeOf(name string) codeType {
	for _, t := range codeTypes {
		if t.tmx == name {
			return t
		}
	}
	if name = strings.Join(strings.Fields(name), "-"); name == "" {
		return codeType{}
	}
	return codeType{name, "x-" + name, "other", subTypePrefix + name}
}

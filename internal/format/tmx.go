package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// The languages of a TMX file are settled from its first units, since its header does
// not list them. The look ahead ends at either limit.
const (
	lookaheadUnits = 2000
	lookaheadBytes = 4 << 20
)

// A tmxUnit is a <tu>, with its <tuv> elements and their languages.
type tmxUnit struct {
	node      *xmlscan.Node
	variants  []*xmlscan.Node
	languages []string
}

type tmxReader struct {
	scanner *xmlscan.Scanner
	choice  languageChoice
	ours    bool
	units   int
	markup  xmlBuffer
}

// readTMX reads TMX 1.1 to 1.4b, and yields one record for each unit.
func readTMX(in *input, o Options, yield func(Record, error) bool) error {
	s, err := scanXML(in, o)
	if err != nil {
		return err
	}
	if _, err := openRoot(s, in.name, "tmx"); err != nil {
		return err
	}
	t := tmxReader{scanner: s}
	var ahead []tmxUnit
	for len(ahead) < lookaheadUnits && (s.Offset() < lookaheadBytes || len(ahead) == 0) {
		unit, ok := t.next()
		if !ok {
			break
		}
		ahead = append(ahead, unit)
	}
	if err := xmlError(in.name, s); err != nil {
		return err
	}
	if !t.choice.settle(o.From, o.To) && len(t.choice.pairs) > 0 {
		return t.choice.doubt(in.name, o)
	}
	found := false
	for {
		var unit tmxUnit
		if len(ahead) > 0 {
			unit, ahead[0], ahead = ahead[0], tmxUnit{}, ahead[1:]
		} else if unit, _ = t.next(); unit.node == nil {
			break
		}
		record, has := t.record(unit)
		if found = found || has; !yield(record, nil) {
			return nil
		}
	}
	if s.Err() == nil && !found && len(t.choice.pairs) > 0 {
		return t.choice.pairs.lacks(in.name, o)
	}
	return xmlError(in.name, s)
}

func (t *tmxReader) next() (tmxUnit, bool) {
	for n := t.scanner.Next(); n != nil; n = t.scanner.Next() {
		switch n.Local() {
		case "header":
			t.choice.declared, t.ours = t.choice.normal(n.Get("srclang")), n.Get("creationtool") == Tool
		case "tu":
			if !t.scanner.Fill() {
				break
			}
			if t.ours {
				unspellAll(n)
			}
			unit := tmxUnit{node: n, variants: n.All("tuv")}
			unit.languages = make([]string, len(unit.variants))
			for i, variant := range unit.variants {
				unit.languages[i] = t.choice.normal(cmp.Or(variant.Get("xml:lang"), variant.Get("lang")))
			}
			t.choice.see(unit.languages)
			return unit, true
		}
	}
	return tmxUnit{}, false
}

// record also reports whether the unit has both languages.
func (t *tmxReader) record(unit tmxUnit) (Record, bool) {
	t.units++
	r := Record{Line: unit.node.Line, Position: t.units}
	source, target := t.choice.pick(unit.languages)
	if source < 0 || target < 0 {
		r.Skip = otherLanguages
		return r, false
	}
	r.From, r.To = t.choice.from, t.choice.to
	// What the target says of itself counts for more than what its unit says.
	for _, n := range [...]*xmlscan.Node{unit.node, unit.variants[target]} {
		r.CreatedBy, r.ChangedBy = cmp.Or(n.Get("creationid"), r.CreatedBy), cmp.Or(n.Get("changeid"), r.ChangedBy)
		r.Created, r.Date = cmp.Or(parseXMLTime(n.Get("creationdate")), r.Created), cmp.Or(parseXMLTime(n.Get("changedate")), r.Date)
	}
	r.Date = cmp.Or(r.Date, r.Created)
	for _, a := range unit.node.Attributes {
		if slices.Contains(tmxAttributes[:], a.Name) {
			r.Properties = append(r.Properties, Property{tmxAttributePrefix + a.Name, a.Value})
		}
	}
	for _, n := range [...]*xmlscan.Node{unit.node, unit.variants[source], unit.variants[target]} {
		for _, child := range n.Children {
			switch child.Local() {
			case "note":
				r.Notes = append(r.Notes, child.Content())
			case "prop":
				r.addProperty(child.Get("type"), child.Content())
			}
		}
	}
	r.setTexts(t.inline(nil, unit.variants[source].Child("seg")), t.inline(nil, unit.variants[target].Child("seg")))
	return r, true
}

// These attributes of a unit are kept as properties, and exported as attributes again.
var tmxAttributes = [...]string{"tuid", "datatype", "segtype", "usagecount", "lastusagedate", "creationtool", "creationtoolversion", "o-tmf", "o-encoding"}

const (
	tmxAttributePrefix = "tmx:"
	// controlType, with a hexadecimal number after it, is the type of a code that stands
	// for a control character.
	controlType = "x-control-"
)

func (t *tmxReader) inline(side pieces, parent *xmlscan.Node) pieces {
	if parent == nil {
		return side
	}
	for _, n := range parent.Children {
		if n.Name == "" {
			side = append(side, piece{text: n.Text})
			continue
		}
		p := piece{role: loneCode, id: n.Get("x"), Code: Code{Type: n.Get("type"), Format: "tmx"}}
		switch n.Local() {
		case "bpt":
			p.role, p.pair = openingCode, n.Get("i")
		case "ept":
			p.role, p.pair = closingCode, n.Get("i")
		case "ph", "it", "ut":
			if digits, ok := strings.CutPrefix(p.Type, controlType); ok {
				side = append(side, piece{text: hexCharacter(digits)})
				continue
			}
		case "hi":
			t.markup.startTag(n, ">")
			p.role, p.pair, p.Markup = openingCode, "<", t.markup.take()
			side = append(t.inline(append(side, p), n), piece{role: closingCode, pair: p.pair, Code: Code{Markup: "</hi>", Format: "tmx"}})
			continue
		default:
			side = t.inline(side, n)
			continue
		}
		t.markup.node(n)
		p.Data, p.Markup = n.Content(), t.markup.take()
		side = append(side, p)
	}
	return side
}

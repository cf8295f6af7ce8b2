package format

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// Tool is the name by which files say that this program wrote them, or a part of them.
const Tool = "Precedent"

// factPrefix starts the name of a property that carries a field for which a format has
// no place of its own.
const factPrefix = "x-precedent-"

// placeFacts returns the fields that neither TMX nor XLIFF has a place for.
func (r *Record) placeFacts() []Property {
	facts := []Property{{"origin", r.Origin}, {"document", r.Document}}
	if r.Position != 0 {
		facts = append(facts, Property{"position", strconv.Itoa(r.Position)})
	}
	if r.Weight != 0 {
		facts = append(facts, Property{"weight", strconv.FormatFloat(float64(r.Weight), 'g', -1, 32)})
	}
	return facts
}

// addProperty takes in a property of a file, which may be one of our facts.
func (r *Record) addProperty(name, value string) {
	fact, ours := strings.CutPrefix(name, factPrefix)
	if !ours {
		fact = ""
	}
	switch fact {
	case "origin":
		r.Origin = value
	case "document":
		r.Document = value
	case "context":
		r.Context = value
	case "position":
		r.Position, _ = strconv.Atoi(value)
	case "weight":
		if weight, err := strconv.ParseFloat(value, 32); err == nil && weight > 0 && weight < 1e30 {
			r.Weight = float32(weight)
		}
	case "created-by":
		r.CreatedBy = value
	case "changed-by":
		r.ChangedBy = value
	case "created":
		r.Created = parseXMLTime(value)
	case "changed":
		r.Date = parseXMLTime(value)
	case "property":
		r.Properties = append(r.Properties, Property{Name: value})
	case "value":
		if n := len(r.Properties); n > 0 {
			r.Properties[n-1].Value = value
		}
	default:
		r.Properties = append(r.Properties, Property{name, value})
	}
}

const (
	tmxTime    = "20060102T150405Z"
	tradosTime = "01/02/2006 15:04:05"
)

// parseXMLTime returns the zero time for what is no date.
func parseXMLTime(text string) time.Time {
	if text != "" {
		for _, layout := range [...]string{tmxTime, time.RFC3339, "20060102T150405", "2006-01-02T15:04:05", time.DateTime, time.DateOnly, tradosTime} {
			if t, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
				return t.UTC()
			}
		}
	}
	return time.Time{}
}

func formatXMLTime(t time.Time, layout string) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(layout)
}

// XML has no way to spell most control characters. Outside segments, where no element
// can stand for one, we write _x001B_ as Office Open XML does, and _x005F_ for an
// underscore that would be misread. Only files that we wrote are read so.
var (
	unspellable = regexp.MustCompile(`[\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}]|_x[0-9A-F]{4}`)
	spelled     = regexp.MustCompile(`_x[0-9A-F]{4}_`)
)

func spellControls(text string) string {
	if !strings.Contains(text, "_x") && !strings.ContainsFunc(text, forbidden) {
		return text
	}
	return unspellable.ReplaceAllStringFunc(text, func(match string) string {
		first := []rune(match)[0]
		return fmt.Sprintf("_x%04X_%s", first, match[len(string(first)):])
	})
}

func forbidden(r rune) bool { return !xmlscan.Allowed(r) }

func unspellControls(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return spelled.ReplaceAllStringFunc(text, func(match string) string { return hexCharacter(match[2:6]) })
}

// hexCharacter returns the character that has a hexadecimal number, or "".
func hexCharacter(digits string) string {
	code, err := strconv.ParseUint(digits, 16, 21)
	if err != nil {
		return ""
	}
	return string(rune(code))
}

// unspellAll undoes spellControls in all of an element but the running text of its
// segments, which has elements for control characters.
func unspellAll(n *xmlscan.Node) {
	for i := range n.Attributes {
		n.Attributes[i].Value = unspellControls(n.Attributes[i].Value)
	}
	switch n.Local() {
	case "seg", "hi", "source", "target", "g", "pc":
	default:
		if len(n.Children) > 1 && !hasElements(n) { // a long text comes in pieces
			n.Children = []*xmlscan.Node{{Text: n.Content()}}
		}
		for i, child := range n.Children {
			if text := unspellControls(child.Text); text != child.Text {
				n.Children[i] = &xmlscan.Node{Text: text}
			}
		}
	}
	for _, child := range n.Children {
		if child.Name != "" {
			unspellAll(child)
		}
	}
}

func hasElements(n *xmlscan.Node) bool {
	for _, child := range n.Children {
		if child.Name != "" {
			return true
		}
	}
	return false
}

package format

import (
	"strconv"
	"strings"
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

package store

import (
	"encoding/binary"
	"time"
)

// Details are what a file says of an example beyond its text. They are kept for
// people and for export, and take no part in matching.
type Details struct {
	CreatedBy string `json:"created_by,omitzero"`
	ChangedBy string `json:"changed_by,omitzero"`
	// Created is when the example was first written. Its Date is its last change.
	Created    time.Time  `json:"created,omitzero"`
	Notes      []string   `json:"notes,omitzero"`
	Properties []Property `json:"properties,omitzero"`
	// SourceCodes and TargetCodes are the inline codes of each side, in text order.
	SourceCodes []Code `json:"source_codes,omitzero"`
	TargetCodes []Code `json:"target_codes,omitzero"`
}

// A Property is a named value. A name may occur more than once.
type Property struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Code is what a neutral tag in an example's text stands for.
type Code struct {
	// Tag is as in the text: <g1> and </g1> for a pair, <x2/> for a lone code.
	Tag string `json:"tag"`
	// Data is the markup of the original document, such as <b>, if it is known.
	Data string `json:"data,omitzero"`
	// Type is its kind, such as "bold", if it is known.
	Type string `json:"type,omitzero"`
	// Markup is the code as it was spelled in a file of the given Format.
	Markup string `json:"markup,omitzero"`
	Format string `json:"format,omitzero"`
}

// Details are fields of the example's record. A list is a field that is repeated,
// and an item with parts is those parts, each after its length.
func appendDetails(record []byte, d *Details) []byte {
	record = appendField(record, createdByTag, d.CreatedBy)
	record = appendField(record, changedByTag, d.ChangedBy)
	record = appendTime(record, createdTag, d.Created)
	for _, note := range d.Notes {
		record = appendParts(record, noteTag, note)
	}
	for _, p := range d.Properties {
		record = appendParts(record, propertyTag, p.Name, p.Value)
	}
	for _, c := range d.SourceCodes {
		record = appendParts(record, sourceCodeTag, c.Tag, c.Data, c.Type, c.Markup, c.Format)
	}
	for _, c := range d.TargetCodes {
		record = appendParts(record, targetCodeTag, c.Tag, c.Data, c.Type, c.Markup, c.Format)
	}
	return record
}

func appendParts(record []byte, tag byte, parts ...string) []byte {
	value := make([]byte, 0, 256)
	for _, part := range parts {
		value = append(binary.AppendUvarint(value, uint64(len(part))), part...)
	}
	return appendField(record, tag, value)
}

// decodeField takes in one field, which is given both as bytes and as text.
func (d *Details) decodeField(tag byte, value []byte, text string) {
	next := func() string {
		size, n := binary.Uvarint(value)
		if n <= 0 || size > uint64(len(value)-n) {
			return ""
		}
		end := n + int(size)
		part := text[n:end]
		value, text = value[end:], text[end:]
		return part
	}
	switch tag {
	case createdByTag:
		d.CreatedBy = text
	case changedByTag:
		d.ChangedBy = text
	case createdTag:
		d.Created = decodeTime(value)
	case noteTag:
		d.Notes = append(d.Notes, next())
	case propertyTag:
		d.Properties = append(d.Properties, Property{next(), next()})
	case sourceCodeTag:
		d.SourceCodes = append(d.SourceCodes, Code{next(), next(), next(), next(), next()})
	case targetCodeTag:
		d.TargetCodes = append(d.TargetCodes, Code{next(), next(), next(), next(), next()})
	}
}

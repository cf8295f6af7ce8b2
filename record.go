package precedent

import (
	"cmp"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/store"
)

// exampleOf and recordOf carry a pair between a file and the store, which know
// nothing of each other.
func exampleOf(r format.Record) store.Example {
	e := store.Example{
		Source: r.Source, Target: r.Target, Origin: r.Origin, Document: r.Document, Context: r.Context,
		Position: cmp.Or(r.Position, r.Line), Date: r.Date, Weight: r.Weight,
	}
	if len(r.CreatedBy)+len(r.ChangedBy)+len(r.Notes)+len(r.Properties)+len(r.SourceCodes)+len(r.TargetCodes) == 0 && r.Created.IsZero() {
		return e
	}
	code := func(c format.Code) Code { return Code(c) }
	e.Details = &Details{
		CreatedBy: r.CreatedBy, ChangedBy: r.ChangedBy, Created: r.Created, Notes: r.Notes,
		Properties:  convertAll(r.Properties, func(p format.Property) Property { return Property(p) }),
		SourceCodes: convertAll(r.SourceCodes, code), TargetCodes: convertAll(r.TargetCodes, code),
	}
	return e
}

func recordOf(e store.Example, memory store.Memory) format.Record {
	r := format.Record{
		Source: e.Source, Target: e.Target, From: memory.From, To: memory.To, Origin: e.Origin, Document: e.Document,
		Context: e.Context, Position: e.Position, Date: e.Date, Weight: e.Weight,
	}
	if d := e.Details; d != nil {
		code := func(c Code) format.Code { return format.Code(c) }
		r.CreatedBy, r.ChangedBy, r.Created, r.Notes = d.CreatedBy, d.ChangedBy, d.Created, d.Notes
		r.Properties = convertAll(d.Properties, func(p Property) format.Property { return format.Property(p) })
		r.SourceCodes, r.TargetCodes = convertAll(d.SourceCodes, code), convertAll(d.TargetCodes, code)
	}
	return r
}

func convertAll[From, To any](items []From, convert func(From) To) []To {
	if len(items) == 0 {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

package precedent

import (
	"cmp"
	"context"
	"errors"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/glossary"
)

// GlossaryOptions are the settings of [Memory.ImportGlossary].
type GlossaryOptions struct {
	// DoNotTranslate takes only the files' source terms, as ones to be left as they are.
	DoNotTranslate bool
	// Columns names a table's source and target columns, as in "B,C". By default they are
	// found by their headings, or else are the first two.
	Columns string
	// Encoding names the encoding of files that are neither UTF-8 nor UTF-16.
	Encoding string
	Progress Progress
}

// A GlossaryReport says what became of the terms in the files.
type GlossaryReport struct {
	Added int `json:"added"`
	// Replaced terms had other targets in the glossary, and Duplicates the same.
	Replaced   int `json:"replaced"`
	Duplicates int `json:"duplicates"`
	// Skipped counts the unusable entries by reason.
	Skipped map[string]int `json:"skipped"`
}

// ImportGlossary adds the terms in TBX, CSV, TSV or xlsx files: all of them, or on any
// error none. They are used at once, with no training.
//
// All targets that the files give for one source are allowed, and replace those that the
// glossary had for it. A term whose target is its source is not to be translated. The
// memory is made if the store has none for its direction.
func (m *Memory) ImportGlossary(ctx context.Context, paths []string, o GlossaryOptions) (GlossaryReport, error) {
	if len(paths) == 0 {
		return GlossaryReport{}, errors.New("there is no glossary to import")
	}
	d := m.direction
	if info, err := m.Info(); err == nil {
		d = direction{info.From, info.To}
	}
	// Reading comes first, so that it holds up no other writer.
	report := GlossaryReport{Skipped: map[string]int{}}
	var terms []glossary.Term
	for _, path := range paths {
		reading := format.Options{From: d.from, To: d.to, Columns: o.Columns, Encoding: o.Encoding}
		reading.Progress = func(read, total int64) { o.Progress.report("reading "+path, read, total) }
		for term, err := range format.Terms(path, o.DoNotTranslate, reading) {
			if err == nil && (d.from == "" || d.to == "") {
				d, err = parseDirection(cmp.Or(d.from, term.From), cmp.Or(d.to, term.To))
			}
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return GlossaryReport{}, err
			}
			if term.Skip != "" {
				report.Skipped[term.Skip]++
			} else {
				terms = append(terms, glossary.Term{Source: term.Source, Targets: term.Targets})
			}
		}
	}
	err := m.store.write(ctx, func(e *edit) error {
		memory, err := (&Memory{direction: d}).find(e.View)
		if errors.Is(err, ErrNoMemory) {
			memory, err = d.create(e.Tx, false)
		}
		if err != nil {
			return err
		}
		changes, err := changeGlossary(e.Tx, memory, func(b *glossary.Builder) error {
			for _, term := range terms {
				if reason := b.Add(term); reason != "" {
					report.Skipped[reason]++
				}
			}
			return nil
		})
		report.Added, report.Replaced, report.Duplicates = changes.Added, changes.Replaced, changes.Unchanged
		if err == nil && changes == (glossary.Changes{}) {
			return nothingUsable(paths[0], "usable term", report.Skipped, "give each a source and a target, or import a plain list with --do-not-translate")
		}
		return err
	})
	if err != nil {
		return GlossaryReport{}, err
	}
	return report, nil
}

// Package pairfile reads and writes the files of the commands that prepare a corpus. Unlike an
// import it holds all records in memory, in their order and with all their fields, so that
// those which are chosen can be written out again as they were.
package pairfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// A UsageError reports names of files, or languages, that cannot go together.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }

func usagef(format string, args ...any) error { return &UsageError{fmt.Sprintf(format, args...)} }

const checkFile = "check that it is the file you meant"

// A Set is the records of some files, all in one direction.
type Set struct {
	Records   []format.Record
	Names     []string // of each record's file
	Languages [2]string
	// Skipped counts by reason the units that are no examples, and Aside keeps those that have text.
	Skipped map[string]int
	Aside   []format.Record
}

// Read reads one or more inputs: each is a file, or the two files of a parallel text.
// Progress is told the name of the file that is being read.
func Read(ctx context.Context, inputs [][]string, o format.Options, progress func(name string, read, total int64)) (*Set, error) {
	s, asked := &Set{Skipped: map[string]int{}}, [2]string{langtag.Normal(o.From), langtag.Normal(o.To)}
	for _, paths := range inputs {
		name := filepath.Base(paths[0])
		o.Progress = func(read, total int64) { progress(name, read, total) }
		if err := s.read(ctx, paths, asked, o); err != nil {
			return nil, err
		}
	}
	s.Languages = [2]string{cmp.Or(s.Languages[0], asked[0]), cmp.Or(s.Languages[1], asked[1])}
	if len(s.Records) == 0 {
		return nil, &format.Error{File: inputs[0][0], Cause: errors.New("it has no usable pair"), Remedy: checkFile}
	}
	return s, nil
}

func (s *Set) read(ctx context.Context, paths []string, asked [2]string, o format.Options) (err error) {
	name, records := filepath.Base(paths[0]), format.Read(paths[0], o)
	var named, checked [2]string
	if len(paths) == 2 {
		records = format.Parallel(paths[0], paths[1], o)
		if named, err = parallelLanguages(paths, asked, o); err != nil {
			return err
		}
	}
	for record, err := range records {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if record.Skip != "" {
			if s.Skipped[record.Skip]++; record.Source+record.Target != "" {
				s.Aside = append(s.Aside, WithFault(record, name, record.Skip))
			}
			continue
		}
		if languages := [2]string{cmp.Or(record.From, named[0]), cmp.Or(record.To, named[1])}; languages != checked {
			if checked = languages; !s.admit(languages) {
				cause := fmt.Errorf("it is from %s to %s, but earlier pairs are from %s to %s", languages[0], languages[1], s.Languages[0], s.Languages[1])
				return &format.Error{File: paths[0], Line: record.Line, Cause: cause, Remedy: "choose with --from and --to"}
			}
		}
		s.Records, s.Names = append(s.Records, record), append(s.Names, name)
	}
	return nil
}

// parallelLanguages returns the languages asked for, or else those that the files' names end in.
func parallelLanguages(paths []string, asked [2]string, o format.Options) ([2]string, error) {
	named := [2]string{languageOfName(paths[0], o), languageOfName(paths[1], o)}
	switch {
	case named[0] == named[1]: // an extension such as .md
		return asked, nil
	case named == [2]string{asked[1], asked[0]} && !slices.Contains(named[:], ""):
		return asked, usagef("--from is %s, but the first file is %s; give the source first", asked[0], paths[0])
	}
	return [2]string{cmp.Or(asked[0], named[0]), cmp.Or(asked[1], named[1])}, nil
}

// languageOfName returns the language of a file named like train.de.gz, or "".
func languageOfName(path string, o format.Options) string {
	stem, _ := cutPacking(path)
	return langtag.Normal(format.HeadingLanguage(strings.TrimPrefix(filepath.Ext(stem), "."), o))
}

// admit notes the languages of a record, and reports whether they suit those before.
func (s *Set) admit(languages [2]string) bool {
	from, to := langtag.Normal(languages[0]), langtag.Normal(languages[1])
	if !langtag.Compatible(from, s.Languages[0]) || !langtag.Compatible(to, s.Languages[1]) {
		return false
	}
	s.Languages = [2]string{cmp.Or(s.Languages[0], from), cmp.Or(s.Languages[1], to)}
	return true
}

// WithFault returns a record with a last note that says where it stood, and why it was left out.
func WithFault(record format.Record, file, reason string) format.Record {
	record.Notes = append(slices.Clip(record.Notes), fmt.Sprintf("%s:%d: %s", file, record.Line, reason))
	return record
}

// DropEmpty counts the records that lack a side as skipped.
func (s *Set) DropEmpty() error {
	kept, first := 0, s.Names[0]
	for i, record := range s.Records {
		if strings.TrimSpace(record.Source) == "" || strings.TrimSpace(record.Target) == "" {
			s.Skipped["empty"]++
			continue
		}
		s.Records[kept], s.Names[kept] = record, s.Names[i]
		kept++
	}
	if s.Records, s.Names = s.Records[:kept], s.Names[:kept]; kept == 0 {
		return &format.Error{File: first, Cause: errors.New("it has no pair with both a source and a target"), Remedy: checkFile}
	}
	return nil
}

// Pairs returns the texts of the records.
func (s *Set) Pairs() []corpus.Pair {
	pairs := make([]corpus.Pair, len(s.Records))
	for i, record := range s.Records {
		pairs[i] = corpus.Pair{record.Source, record.Target}
	}
	return pairs
}

// Pick returns some of the records.
func (s *Set) Pick(indexes []int) []format.Record {
	records := make([]format.Record, len(indexes))
	for i, index := range indexes {
		records[i] = s.Records[index]
	}
	return records
}

package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/store"
)

// A File names what to import. Any file may be gzipped, and "-" is standard input.
type File struct {
	// Path is a tab-separated file, or the source side of a parallel text.
	Path string
	// TargetPath is the target side of a parallel text: its lines translate those
	// of Path.
	TargetPath string
	// OriginsPath, for a parallel text, is a file with the origin of each line. A
	// change of origin starts a new document.
	OriginsPath string
}

// ImportOptions are the settings of [Memory.Import].
type ImportOptions struct {
	// Origin is given to all examples. The default is the origin that the file
	// states, or else the file's name.
	Origin string
	// Encoding names the encoding of files that are neither UTF-8 nor UTF-16.
	Encoding string
	// Tokenized marks a new memory as already split into words, in and out.
	Tokenized bool
	Progress  Progress
}

// An ImportReport says what became of the pairs in the files.
type ImportReport struct {
	Added int `json:"added"`
	// Duplicates have the source, target and context of an earlier example.
	Duplicates int `json:"duplicates"`
	// Skipped counts the unusable pairs by reason.
	Skipped map[string]int `json:"skipped"`
}

// Import adds the examples in the files: all of them, or on any error none. It
// streams them, so their size does not matter.
//
// The memory is made if the store has none for its direction. A tag more specific
// than a memory's gets a memory of its own, so that pt-BR and pt-PT are not both
// poured into pt.
func (m *Memory) Import(ctx context.Context, files []File, o ImportOptions) (ImportReport, error) {
	if len(files) == 0 {
		return ImportReport{}, errors.New("there is no file to import")
	}
	job := importJob{ImportOptions: o, memory: m, report: ImportReport{Skipped: map[string]int{}}}
	err := m.store.write(ctx, func(e *edit) error {
		for _, file := range files {
			if err := job.importFile(e, file); err != nil {
				return err
			}
		}
		if job.report.Added+job.report.Duplicates == 0 {
			return &format.Error{File: files[0].Path, Cause: errors.New("it has no pair with both a source and a target"), Remedy: "check that it is the file you meant"}
		}
		o.Progress.report("indexing", 0, 0)
		return nil
	})
	if err != nil {
		return ImportReport{}, err
	}
	return job.report, nil
}

type importJob struct {
	ImportOptions
	memory *Memory
	report ImportReport
}

func (j *importJob) importFile(e *edit, file File) error {
	name := filepath.Base(file.Path)
	if file.Path == "-" {
		name = "standard input"
	}
	var memory store.Memory
	for record, err := range j.read(file, name) {
		if err != nil {
			return err
		}
		if reason := unusable(record.Source, record.Target); reason != "" {
			j.report.Skipped[reason]++
			continue
		}
		if memory.ID == 0 {
			if memory, err = j.destination(e, record); err != nil {
				return err
			}
		}
		_, duplicate, err := e.add(memory.ID, store.Example{
			Source: record.Source, Target: record.Target, Context: record.Context, Date: record.Date,
			Origin: cmp.Or(j.Origin, record.Origin, name), Document: cmp.Or(record.Document, name), Position: record.Line,
		})
		switch {
		case err != nil:
			return err
		case duplicate:
			j.report.Duplicates++
		default:
			j.report.Added++
		}
	}
	return nil
}

// destination returns the memory for a file that starts with the given record.
func (j *importJob) destination(e *edit, first format.Record) (store.Memory, error) {
	asked := j.memory.direction
	d, err := parseDirection(cmp.Or(asked.from, first.From), cmp.Or(asked.to, first.To))
	if err != nil {
		return store.Memory{}, err
	}
	memory, err := d.choose(e.Memories(), covers)
	if j.memory.id.Load() != 0 && d == asked {
		memory, err = j.memory.find(e.View)
	}
	switch {
	case errors.Is(err, ErrNoMemory):
		return d.create(e.Tx, j.Tokenized)
	case err == nil && j.Tokenized && !memory.Tokenized:
		err = fmt.Errorf("the memory from %s to %s holds raw text; import tokenized text into another store", memory.From, memory.To)
	}
	return memory, err
}

func (j *importJob) read(file File, name string) iter.Seq2[format.Record, error] {
	step := "reading " + name
	options := format.Options{
		Encoding: j.Encoding, From: j.memory.direction.from, To: j.memory.direction.to,
		Progress: func(read, total int64) { j.Progress.report(step, read, total) },
	}
	records := format.TSV(file.Path, options)
	if file.TargetPath != "" {
		records = format.Parallel(file.Path, file.TargetPath, options)
	}
	if file.OriginsPath != "" {
		records = withOrigins(records, name, file.OriginsPath, j.Encoding)
	}
	return records
}

// withOrigins gives each record the next line of a file as its origin, and makes
// each run of one origin a document, named after the line on which it starts.
func withOrigins(records iter.Seq2[format.Record, error], name, path, encoding string) iter.Seq2[format.Record, error] {
	return func(yield func(format.Record, error) bool) {
		next, stop := iter.Pull2(format.Lines(path, format.Options{Encoding: encoding}))
		defer stop()
		mismatch := func(comparison string) error {
			return &format.Error{File: path, Cause: fmt.Errorf("it has %s lines than %s", comparison, name), Remedy: "give one origin for each pair"}
		}
		var previous format.Record
		for record, err := range records {
			if err == nil {
				var ok bool
				if record.Origin, err, ok = next(); !ok {
					err = mismatch("fewer")
				}
			}
			record.Origin, record.Document = strings.TrimSpace(record.Origin), previous.Document
			if record.Origin != previous.Origin {
				record.Document = fmt.Sprintf("%s:%d", name, record.Line)
			}
			if previous = record; !yield(record, err) || err != nil {
				return
			}
		}
		for line, err, ok := next(); ok; line, err, ok = next() {
			if err != nil || strings.TrimSpace(line) != "" {
				yield(format.Record{}, cmp.Or(err, mismatch("more")))
				return
			}
		}
	}
}

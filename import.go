package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/store"
)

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
			if err := job.importFile(ctx, e, file); err != nil {
				return err
			}
		}
		if job.report.Added+job.report.Duplicates == 0 {
			return nothingUsable(files[0].Path, "pair with both a source and a target", job.report.Skipped, checkTheFile)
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

// importFile reads on a goroutine of its own, so that decoding runs beside storing
// and a pipe that has stalled cannot keep the import from being cancelled.
func (j *importJob) importFile(ctx context.Context, e *edit, file File) error {
	if file.Documents && (file.TargetPath == "" || file.Reader != nil || file.OriginsPath != "") {
		return errors.New("two documents need a Path and a TargetPath, and take no Reader or OriginsPath")
	}
	var memory store.Memory
	var languages direction // as the file names them; an XLIFF file may change them midway
	name := file.name()
	pass := func(_ int, b recordBatch) (recordBatch, error) { return b, nil }
	stream := parallel.Live[recordBatch, recordBatch]
	if file.Reader != nil {
		stream = parallel.Ordered[recordBatch, recordBatch] // it must not be read once Import has returned
	}
	return stream(ctx, 1, file.batches(ctx, j.memory.direction, j.Encoding), pass, func(b recordBatch, _ bool) (err error) {
		j.Progress.report("reading "+name, b.read, b.total)
		for _, record := range b.records {
			if reason := cmp.Or(record.Skip, unusable(record.Source, record.Target)); reason != "" {
				j.report.Skipped[reason]++
				continue
			}
			if named := (direction{record.From, record.To}); memory.ID == 0 || named != languages && named.from != "" && named.to != "" {
				languages = named
				if memory, err = j.destination(e, record); err != nil {
					return err
				}
			}
			if file.TargetPath != "" && memory.Examples > 0 {
				if record.Context, err = knownContext(e, memory, record); err != nil {
					return err
				}
			}
			if err := j.add(e, memory, record, name); err != nil {
				return err
			}
		}
		return nil
	})
}

func (j *importJob) add(e *edit, memory store.Memory, record format.Record, name string) error {
	example := exampleOf(record)
	example.Origin, example.Document = cmp.Or(j.Origin, record.Origin, name), cmp.Or(record.Document, name)
	_, duplicate, err := e.add(memory.ID, example)
	if duplicate {
		j.report.Duplicates++
	} else {
		j.report.Added++
	}
	return err
}

// knownContext returns the context in which the memory already has a pair, or "". A
// parallel text cannot state one, so without this its export would come back as new.
func knownContext(e *edit, memory store.Memory, record format.Record) (string, error) {
	examples, err := e.WithSource(memory.ID, record.Source)
	if i := slices.IndexFunc(examples, func(known store.Example) bool { return known.Target == record.Target }); i >= 0 {
		return examples[i].Context, err
	}
	return "", err
}

// destination returns the memory for the records that start with the given one.
func (j *importJob) destination(e *edit, first format.Record) (store.Memory, error) {
	asked := j.memory.direction
	d, err := parseDirection(cmp.Or(asked.from, first.From), cmp.Or(asked.to, first.To))
	if err != nil {
		return store.Memory{}, err
	}
	memory, err := d.choose(e.Memories(), langtag.Covers)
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

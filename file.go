package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/format"
)

// A File names what to import. Any file may be gzipped, and "-" is standard input.
type File struct {
	// Path is a file of pairs, or the source side of a parallel text.
	Path string
	// Reader, if not nil, is read in place of any file. Path is then only its name, and
	// TargetPath must be empty.
	Reader io.Reader
	// Format names the format, such as "tmx" or "tsv". By default it is detected.
	Format string
	// Columns chooses the columns of a table by heading, letter or number: "B,C" for a
	// source and a target, or any fields as in "source=English,target=German,note=D".
	// In an ELAN file it names the tiers, as in "English,Gloss+Mouth+Brows".
	Columns string
	// TargetPath is the target side of a parallel text: its lines translate those
	// of Path.
	TargetPath string
	// Documents says that Path and TargetPath are a document and its translation, whose
	// sentences are still to be paired. Format is then one of [DocumentFormats]. Doubtful
	// pairs, and sentences with no partner, are skipped and counted.
	Documents bool
	// OriginsPath, for a parallel text, is a file with the origin of each line. A
	// change of origin starts a new document.
	OriginsPath string
}

func (f File) name() string {
	if f.Path == "-" {
		return "standard input"
	}
	return filepath.Base(f.Path)
}

func (f File) records(ctx context.Context, o format.Options) iter.Seq2[format.Record, error] {
	records := format.Read(f.Path, o)
	switch {
	case f.Reader != nil:
		records = format.ReadFrom(f.Reader, f.Path, o)
	case f.Documents:
		records = pairing.Records(ctx, f.Path, f.TargetPath, o)
	case f.TargetPath != "":
		records = format.Parallel(f.Path, f.TargetPath, o)
	}
	if f.OriginsPath != "" {
		records = withOrigins(records, f.name(), f.OriginsPath, o.Encoding)
	}
	return records
}

// A recordBatch is some records, and how many of the file's bytes had been read by then.
type recordBatch struct {
	records     []format.Record
	read, total int64
}

// A batch ends at either limit: it is large enough to hide the cost of handing it
// over, and small enough that the waiting ones take little memory.
const (
	batchRecords = 256
	batchBytes   = 64 << 10
)

func (f File) batches(ctx context.Context, d direction, encoding string) iter.Seq2[recordBatch, error] {
	return func(yield func(recordBatch, error) bool) {
		batch, size := recordBatch{}, 0
		progress := func(read, total int64) { batch.read, batch.total = read, total }
		for record, err := range f.records(ctx, format.Options{Encoding: encoding, Format: f.Format, Columns: f.Columns, From: d.from, To: d.to, Progress: progress}) {
			if err != nil {
				yield(recordBatch{}, err)
				return
			}
			batch.records = append(batch.records, record)
			if size += len(record.Source) + len(record.Target); size >= batchBytes || len(batch.records) == batchRecords {
				if !yield(batch, nil) {
					return
				}
				batch.records, size = make([]format.Record, 0, batchRecords), 0
			}
		}
		yield(batch, nil)
	}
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

const checkTheFile = "check that it is the file you meant"

// nothingUsable reports a file that lacks what was wanted of it, and why entries were skipped.
func nothingUsable(path, wanted string, skipped map[string]int, remedy string) error {
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(skipped)) {
		reasons = append(reasons, fmt.Sprintf("%s: %d", reason, skipped[reason]))
	}
	if len(reasons) > 0 {
		wanted += " (" + strings.Join(reasons, ", ") + ")"
	}
	return &format.Error{File: path, Cause: errors.New("it has no " + wanted), Remedy: remedy}
}

package pairfile

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"iter"
	"os"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// ReadText returns the records of an input for which side gives some text. An untranslated
// catalog is a text too, so it does not matter whether they would make examples.
func ReadText(ctx context.Context, paths []string, o format.Options, side func(format.Record) string) (records []format.Record, err error) {
	all := textRecords(paths[0], o)
	if len(paths) == 2 {
		all = format.Parallel(paths[0], paths[1], o)
	}
	for record, err := range all {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if strings.TrimSpace(side(record)) != "" {
			records = append(records, record)
		}
	}
	if records == nil {
		return nil, &format.Error{File: paths[0], Cause: errors.New("it has no text"), Remedy: checkFile}
	}
	return records, nil
}

// textRecords is format.Read, except that a file of no known format is plain text, each
// line of which stands on both sides.
func textRecords(path string, o format.Options) iter.Seq2[format.Record, error] {
	if info, err := os.Stat(path); o.Format != "" || err == nil && info.IsDir() {
		return format.Read(path, o)
	}
	return func(yield func(format.Record, error) bool) {
		file, err := format.Open(path)
		if err != nil {
			yield(format.Record{}, err)
			return
		}
		defer file.Close()
		const headRoom = 64 << 10
		r := bufio.NewReaderSize(file, headRoom)
		if _, known := format.Detect(r, path); known {
			format.ReadFrom(r, path, o)(yield)
			return
		}
		number := 0
		for line, err := range format.LinesFrom(r, path, o) {
			if number++; !yield(format.Record{Source: line, Target: line, Line: number}, err) {
				return
			}
		}
	}
}

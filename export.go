package precedent

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/precedent-mt/precedent/internal/format"
)

// ExportOptions are the settings of [Memory.Export].
type ExportOptions struct {
	// Format is the name of a format, such as "tmx", "xliff", "xliff2", "po", "tsv",
	// "csv", "xlsx" or "jsonl". The default is TMX.
	Format string
	// Targets, if not nil, makes the export a parallel text, and is given its target
	// side. Format must then be empty.
	Targets io.Writer
	// Origins, if there are any, limits the export to the examples that have one of them.
	Origins  []string
	Progress Progress
}

// exportReport is how many examples pass between two reports of progress.
const exportReport = 1024

// Export streams the memory's examples to w, oldest first, and returns how many. It
// writes the memory as it was at the start, whatever is added meanwhile.
func (m *Memory) Export(ctx context.Context, w io.Writer, o ExportOptions) (int, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return 0, err
	}
	defer release()
	writer, err := o.writer(w, loaded.From, loaded.To)
	if err != nil {
		return 0, err
	}
	seen, written := 0, 0
	for example, err := range loaded.view.Examples(loaded.ID, 0) {
		if err == nil && seen%exportReport == 0 {
			o.Progress.report("exporting", int64(seen), int64(loaded.Examples))
			err = ctx.Err()
		}
		if seen++; err == nil && (len(o.Origins) == 0 || slices.Contains(o.Origins, example.Origin)) {
			err = writer.Write(recordOf(example, loaded.Memory))
			written++
		}
		if err != nil {
			_ = writer.Close() // it may hold temporary files
			return 0, err
		}
	}
	return written, writer.Close()
}

func (o ExportOptions) writer(w io.Writer, from, to string) (format.Writer, error) {
	switch {
	case o.Targets != nil && o.Format != "":
		return nil, fmt.Errorf("a parallel text cannot have the format %q", o.Format)
	case o.Targets != nil:
		return format.NewParallelWriter(w, o.Targets), nil
	case o.Format == "":
		o.Format = "tmx"
	}
	f, _ := format.Named(o.Format)
	if f.NewWriter == nil {
		return nil, fmt.Errorf("the format %q cannot be written; choose one of %s", o.Format, format.Names(true))
	}
	return f.NewWriter(w, from, to), nil
}

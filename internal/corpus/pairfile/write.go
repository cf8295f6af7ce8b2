package pairfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// Outputs are the files that a command writes. None appears before all are written.
type Outputs struct {
	inputs    []string
	languages [2]string
	outputs   []*format.Output
	paths     []string // of all but standard output
	piped     bool
}

// NewOutputs returns outputs for pairs in two languages, which may be unknown. None of them
// may replace one of the inputs. They must be closed.
func NewOutputs(inputs []string, languages [2]string) *Outputs {
	return &Outputs{inputs: inputs, languages: languages, paths: []string{}}
}

// Paths returns the files that have been started, without standard output.
func (o *Outputs) Paths() []string { return o.paths }

// Piped reports whether pairs go to standard output.
func (o *Outputs) Piped() bool { return o.piped }

// A Sink is where one set of pairs goes. The zero value discards them.
type Sink struct {
	newWriter func() format.Writer
	parallel  bool
}

// Parallel reports whether the pairs go to two files, which have no place for notes.
func (s Sink) Parallel() bool { return s.parallel }

// Write writes all the pairs of the set.
func (s Sink) Write(records []format.Record) error {
	if s.newWriter == nil {
		return nil
	}
	return WriteAll(s.newWriter(), records)
}

// WriteAll writes records, and closes the writer.
func WriteAll(w format.Writer, records []format.Record) error {
	for _, record := range records {
		if err := w.Write(record); err != nil {
			return errors.Join(err, w.Close())
		}
	}
	return w.Close()
}

// Open starts the file or the two files that a name stands for.
func (o *Outputs) Open(name string) (Sink, error) {
	from, to := o.languages[0], o.languages[1]
	f, found := format.ForPath(name)
	if IsStandardOutput(name) || name == os.DevNull {
		f, found = format.Named("tsv")
	}
	switch {
	case found && f.NewWriter == nil:
		return Sink{}, usagef("%s cannot be written; the formats that can are %s", name, format.Names(true))
	case found && (from == "" || to == "") && slices.Contains([]string{"tmx", "xliff", "po"}, f.Name):
		return Sink{}, usagef("%s must name its languages; give --from and --to", name)
	case found:
		output, err := o.create(name)
		return Sink{newWriter: func() format.Writer { return f.NewWriter(output, from, to) }}, err
	case os.IsPathSeparator(name[len(name)-1]):
		return Sink{}, usagef("%s is a folder; name the files in it, as in %sclean", name, name)
	}
	endings := o.languages
	if from == "" || to == "" || from == to {
		endings = [2]string{"source", "target"}
	}
	source, err := o.Beside(name, endings[0])
	if err != nil {
		return Sink{}, err
	}
	target, err := o.Beside(name, endings[1])
	return Sink{func() format.Writer { return format.NewParallelWriter(source, target) }, true}, err
}

// IsStandardOutput reports whether a name is one of those that standard output has.
func IsStandardOutput(name string) bool {
	return name == "-" || name == "/dev/stdout" || name == "/dev/fd/1" || name == "/proc/self/fd/1"
}

// cutPacking parts a path from the extension that asks for compression.
func cutPacking(path string) (stem, packing string) {
	stem = strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
	return stem, path[len(stem):]
}

// Beside starts the file of a parallel text that has the given ending.
func (o *Outputs) Beside(name, ending string) (*format.Output, error) {
	stem, packing := cutPacking(name)
	return o.create(stem + "." + ending + packing)
}

// create refuses to replace an input, since what is left out would then be gone for good.
func (o *Outputs) create(path string) (*format.Output, error) {
	same := func(other string) bool {
		a, _ := os.Stat(path)
		b, _ := os.Stat(other)
		absolute, _ := filepath.Abs(path)
		otherAbsolute, _ := filepath.Abs(other)
		return absolute == otherAbsolute || os.SameFile(a, b)
	}
	switch piped := IsStandardOutput(path); {
	case piped && o.piped:
		return nil, usagef("only one set of pairs can go to standard output")
	case piped:
		o.piped = true
	case slices.ContainsFunc(o.inputs, same):
		return nil, fmt.Errorf("%s would replace a file that is read; choose another name", path)
	case slices.ContainsFunc(o.paths, same):
		return nil, usagef("%s would be written twice; choose another name", path)
	default:
		o.paths = append(o.paths, path)
	}
	output, err := format.Create(path)
	if err == nil {
		o.outputs = append(o.outputs, output)
	}
	return output, err
}

// Commit puts the files in place.
func (o *Outputs) Commit() error {
	for _, output := range o.outputs {
		if err := output.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// Close discards what has not been committed.
func (o *Outputs) Close() {
	for _, output := range o.outputs {
		output.Close()
	}
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
)

const pairOutputHelp = "A NAME with the extension of a format, such as .tmx or .tsv, is one file. Any other is the start\n" +
	"of two parallel files, such as NAME.de and NAME.en. A further .gz compresses them."

func pairOutputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Usage: usage, DefaultText: "standard output as TSV; with --json, nowhere", TakesFile: true}
}

// A pairOutputs is the files that a command writes. None appears before all are written.
type pairOutputs struct {
	inputs    []string
	languages [2]string
	outputs   []*format.Output
	paths     []string // of all but standard output
	piped     bool
}

func newPairOutputs(c *cli.Context, languages [2]string) *pairOutputs {
	return &pairOutputs{inputs: inputPaths(c), languages: languages, paths: []string{}}
}

// A pairSink is where one set of pairs goes. The zero value discards them.
type pairSink struct {
	newWriter func() format.Writer
	parallel  bool
}

func (s pairSink) write(records []format.Record) error {
	if s.newWriter == nil {
		return nil
	}
	w := s.newWriter()
	for _, record := range records {
		if err := w.Write(record); err != nil {
			return errors.Join(err, w.Close())
		}
	}
	return w.Close()
}

// main opens what --output names.
func (p *pairOutputs) main(c *cli.Context) (pairSink, error) {
	if c.String("output") == "" && c.Bool("json") {
		return pairSink{}, nil
	}
	return p.open(cmp.Or(c.String("output"), "-"))
}

// open starts the file or the two files that a name stands for.
func (p *pairOutputs) open(name string) (pairSink, error) {
	from, to := p.languages[0], p.languages[1]
	f, found := format.ForPath(name)
	if isStandardOutput(name) || name == os.DevNull {
		f, found = format.Named("tsv")
	}
	switch {
	case found && f.NewWriter == nil:
		return pairSink{}, usagef("%s cannot be written; the formats that can are %s", name, format.Names(true))
	case found && (from == "" || to == "") && slices.Contains([]string{"tmx", "xliff", "po"}, f.Name):
		return pairSink{}, usagef("%s must name its languages; give --from and --to", name)
	case found:
		output, err := p.create(name)
		return pairSink{newWriter: func() format.Writer { return f.NewWriter(output, from, to) }}, err
	case os.IsPathSeparator(name[len(name)-1]):
		return pairSink{}, usagef("%s is a folder; name the files in it, as in %sclean", name, name)
	}
	endings := p.languages
	if from == "" || to == "" || from == to {
		endings = [2]string{"source", "target"}
	}
	source, err := p.beside(name, endings[0])
	if err != nil {
		return pairSink{}, err
	}
	target, err := p.beside(name, endings[1])
	return pairSink{func() format.Writer { return format.NewParallelWriter(source, target) }, true}, err
}

func isStandardOutput(name string) bool { return name == "-" || name == "/dev/stdout" }

// cutPacking parts a path from the extension that asks for compression.
func cutPacking(path string) (stem, packing string) {
	stem = strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
	return stem, path[len(stem):]
}

// beside starts the file of a parallel text that has the given ending.
func (p *pairOutputs) beside(name, ending string) (*format.Output, error) {
	stem, packing := cutPacking(name)
	return p.create(stem + "." + ending + packing)
}

// create refuses to replace an input, since what is left out would then be gone for good.
func (p *pairOutputs) create(path string) (*format.Output, error) {
	same := func(other string) bool {
		a, _ := os.Stat(path)
		b, _ := os.Stat(other)
		absolute, _ := filepath.Abs(path)
		otherAbsolute, _ := filepath.Abs(other)
		return absolute == otherAbsolute || os.SameFile(a, b)
	}
	switch piped := isStandardOutput(path); {
	case piped && p.piped:
		return nil, usagef("only one set of pairs can go to standard output")
	case piped:
		p.piped = true
	case slices.ContainsFunc(p.inputs, same):
		return nil, fmt.Errorf("%s would replace a file that is read; choose another name", path)
	case slices.ContainsFunc(p.paths, same):
		return nil, usagef("%s would be written twice; choose another name", path)
	default:
		p.paths = append(p.paths, path)
	}
	output, err := format.Create(path)
	if err == nil {
		p.outputs = append(p.outputs, output)
	}
	return output, err
}

func (p *pairOutputs) commit() error {
	for _, output := range p.outputs {
		if err := output.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// close discards what has not been committed.
func (p *pairOutputs) close() {
	for _, output := range p.outputs {
		output.Close()
	}
}

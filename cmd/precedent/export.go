package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write a memory's examples to a file",
		UsageText: "precedent export [--output FILE] [options]\nprecedent export [options] --parallel SOURCE TARGET",
		Description: "The format follows from the file's extension, and a name that ends in .gz is compressed.\n" +
			"The file appears only when it is complete. Without --output, TMX goes to standard output.",
		Flags: append(directionFlags(),
			&cli.StringFlag{Name: "format", Usage: "write the format `NAME`: " + format.Names(true) + ", or moses for a phrase table", DefaultText: "by the extension"},
			&cli.BoolFlag{Name: "parallel", Usage: "write two files whose lines translate each other", DisableDefaultText: true},
			&cli.StringFlag{Name: "origin", Usage: "export only the examples that came from `NAME`"},
		),
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	if c.String("format") == "moses" {
		return exportPhraseTable(c)
	}
	paths, options, err := planExport(c)
	if err != nil {
		return err
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	outputs := make([]*format.Output, len(paths))
	for i, path := range paths {
		if outputs[i], err = format.Create(path); err != nil {
			return err
		}
		defer outputs[i].Close()
	}
	if len(outputs) > 1 {
		options.Targets = outputs[1]
	}
	bar := newExportProgress(paths[0])
	options.Progress = bar.update
	exported, err := memory.Export(c.Context, outputs[0], options)
	bar.clear()
	if err == nil && exported == 0 && c.IsSet("origin") {
		err = fmt.Errorf("no example has the origin %q; \"precedent origins\" lists them", c.String("origin"))
	}
	for _, output := range outputs {
		if err == nil {
			err = output.Commit()
		}
	}
	if err != nil {
		return err
	}
	return summariseExport(c, paths[0], exported, "example")
}

// newExportProgress draws no bar on a terminal that the export itself goes to.
func newExportProgress(path string) *progress {
	bar := newProgress()
	bar.shown = bar.shown && (!pairfile.IsStandardOutput(path) || !isTerminal(os.Stdout))
	return bar
}

// summariseExport says nothing if the export itself went to standard output.
func summariseExport(c *cli.Context, path string, exported int, noun string) error {
	if pairfile.IsStandardOutput(path) {
		return nil
	}
	return printResult(c, os.Stdout, map[string]int{"exported": exported}, "Exported "+count(exported, noun)+".")
}

// planExport returns the files to write, and what to write into them.
func planExport(c *cli.Context) (paths []string, o precedent.ExportOptions, err error) {
	if c.IsSet("origin") {
		o.Origins = []string{c.String("origin")}
	}
	if c.Bool("parallel") {
		paths, err = c.Args().Slice(), wantArguments(c, "SOURCE", "TARGET")
		if err == nil && (c.IsSet("output") || c.IsSet("format")) {
			err = usagef("--parallel takes neither --output nor --format")
		} else if err == nil && (filepath.Clean(paths[0]) == filepath.Clean(paths[1]) || paths[0] == "-" || paths[1] == "-") {
			err = usagef("--parallel needs the names of two files")
		}
		return paths, o, err
	}
	if c.NArg() > 0 {
		return nil, o, usagef("export takes no arguments; name the file with --output")
	}
	path := outputPath(c)
	f, _ := format.ForPath(path)
	switch {
	case c.IsSet("format"):
		if f, _ = format.Named(c.String("format")); f.NewWriter == nil {
			return nil, o, usagef("--format takes one of %s, moses, not %q", format.Names(true), c.String("format"))
		}
	case path == "-" && c.Bool("json"):
		f.Name = "jsonl"
	case path != "-" && f.NewWriter == nil:
		return nil, o, usagef("the name %s shows no format that can be written; give --format one of %s", path, format.Names(true))
	}
	o.Format = f.Name
	return []string{path}, o, nil
}

// exportPhraseTable is "export --format moses".
func exportPhraseTable(c *cli.Context) error {
	if c.NArg() > 0 || c.IsSet("parallel") || c.IsSet("origin") {
		return usagef("a phrase table is one file of the whole memory; name it with --output, and leave out --parallel and --origin")
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	var pairs int
	err = withOutput(c, func(output *format.Output) (err error) {
		bar := newExportProgress(outputPath(c))
		defer bar.clear()
		pairs, err = memory.WritePhraseTable(c.Context, output, bar.update)
		return err
	})
	if err != nil {
		return err
	}
	return summariseExport(c, outputPath(c), pairs, "phrase pair")
}

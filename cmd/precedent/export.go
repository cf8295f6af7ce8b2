package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write a memory's examples to a file",
		UsageText: "precedent export --output FILE\nprecedent export --parallel SOURCE TARGET",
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
	progress := newProgress()
	if paths[0] != "-" || !isTerminal(os.Stdout) {
		options.Progress = progress.update
	}
	exported, err := memory.Export(c.Context, outputs[0], options)
	progress.clear()
	if err == nil && exported == 0 && c.IsSet("origin") {
		err = fmt.Errorf("no example has the origin %q; precedent origins lists them", c.String("origin"))
	}
	for _, output := range outputs {
		if err == nil {
			err = output.Commit()
		}
	}
	switch {
	case err != nil || paths[0] == "-" || strings.HasPrefix(paths[0], "/dev/"): // the examples are all the output
		return err
	case c.Bool("json"):
		return printJSON(os.Stdout, map[string]int{"exported": exported})
	}
	_, err = fmt.Println("Exported " + count(exported, "example") + ".")
	return err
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
	path := cmp.Or(c.String("output"), "-")
	f, _ := format.ForPath(path)
	switch {
	case c.IsSet("format"):
		if f, _ = format.Named(c.String("format")); f.NewWriter == nil {
			return nil, o, usagef("--format takes one of %s, not %q", format.Names(true), c.String("format"))
		}
	case path == "-" && c.Bool("json"):
		f.Name = "jsonl"
	case path != "-" && f.NewWriter == nil:
		return nil, o, usagef("the name %s shows no format that can be written; give --format one of %s", path, format.Names(true))
	}
	o.Format = f.Name
	return []string{path}, o, nil
}

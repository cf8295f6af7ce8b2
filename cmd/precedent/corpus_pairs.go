package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

// pairFileFlags are for commands that call readPairFiles.
func pairFileFlags() []cli.Flag {
	return append(directionFlags(),
		&cli.BoolFlag{Name: "parallel", Usage: "read the files two by two, as a source and a target whose lines translate each other", DisableDefaultText: true},
		readFormatFlag(),
		&cli.StringFlag{Name: "columns", Usage: "read a table's source and target from `COLUMNS`: headings, letters or numbers, such as B,C", DefaultText: "by their headings"},
		encodingFlag(),
	)
}

// pairInputs returns the arguments: each a file, or with --parallel two.
func pairInputs(c *cli.Context) ([][]string, error) {
	if err := cmp.Or(checkReadFormat(c), oneStandardInput(inputPaths(c)...)); err != nil {
		return nil, err
	}
	paths := c.Args().Slice()
	switch {
	case len(paths) == 0:
		return nil, usagef("name a file to read, or - for standard input")
	case !c.Bool("parallel"):
		return slices.Collect(slices.Chunk(paths, 1)), nil
	case len(paths)%2 != 0:
		return nil, usagef("--parallel takes a SOURCE and a TARGET for each text, but got %s", count(len(paths), "argument"))
	}
	return slices.Collect(slices.Chunk(paths, 2)), nil
}

// inputPaths returns all files that a command reads.
func inputPaths(c *cli.Context) []string {
	return slices.Concat(c.Args().Slice(), c.StringSlice("reference"), []string{c.String("task"), c.String("origins")})
}

func readPairFiles(c *cli.Context) (*pairfile.Set, error) {
	inputs, err := pairInputs(c)
	if err != nil {
		return nil, err
	}
	bar := newProgress()
	defer bar.clear()
	return pairfile.Read(c.Context, inputs, pairOptions(c), func(name string, read, total int64) { bar.update("reading "+name, read, total) })
}

// readOptions are for the files that flags name, and pairOptions for the arguments.
func readOptions(c *cli.Context) format.Options {
	return format.Options{Encoding: c.String("encoding"), From: c.String("from"), To: c.String("to")}
}

func pairOptions(c *cli.Context) format.Options {
	o := readOptions(c)
	o.Format, o.Columns = c.String("format"), c.String("columns")
	return o
}

const pairOutputHelp = "A NAME with the extension of a format, such as .tmx or .tsv, is one file. Any other is the start\n" +
	"of two parallel files, such as NAME.de and NAME.en. A further .gz compresses them."

func pairOutputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Usage: usage, DefaultText: "standard output as TSV; with --json, nowhere", TakesFile: true}
}

// openPairOutput opens what --output names.
func openPairOutput(c *cli.Context, files *pairfile.Outputs) (pairfile.Sink, error) {
	if c.String("output") == "" && c.Bool("json") {
		return pairfile.Sink{}, nil
	}
	return files.Open(outputPath(c))
}

// summarisePairs is summarise with the names of the files.
func summarisePairs(c *cli.Context, files *pairfile.Outputs, value map[string]any, text string) error {
	if value["files"] = files.Paths(); len(files.Paths()) > 0 {
		text += "\nWrote " + strings.Join(files.Paths(), ", ") + "."
	}
	return summarise(c, files.Piped(), value, text)
}

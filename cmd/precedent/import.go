package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name:  "import",
		Usage: "add the examples in files to the store",
		UsageText: "precedent import [--from TAG] [--to TAG] [options] FILE...\nprecedent import --from TAG --to TAG [options] --parallel SOURCE TARGET\n" +
			"precedent import --from TAG --to TAG [options] --documents SOURCE TARGET",
		Description: "A FILE is a translation memory, a catalog, a table, a folder or an archive, and - is standard\n" +
			"input. Format, compression and encoding are detected, and the languages too if the file leaves\n" +
			"no doubt. If a file has a fault, nothing is added.",
		Flags: append(directionFlags(),
			readFormatFlag(),
			&cli.StringFlag{Name: "columns", Aliases: []string{"tiers"}, Usage: "read the source and the target from `COLUMNS`: a table's headings, letters or numbers, such as B,C, or ELAN tiers, such as English,Gloss+Mouth", DefaultText: "by their headings"},
			&cli.BoolFlag{Name: "parallel", Usage: "read two files whose lines translate each other", DisableDefaultText: true},
			&cli.BoolFlag{Name: "documents", Usage: "read a document and its translation, and pair their sentences; --format is then a document's", DisableDefaultText: true},
			&cli.StringFlag{Name: "origin", Usage: "record `NAME` as the examples' origin", DefaultText: "the file's name"},
			&cli.StringFlag{Name: "origins", Usage: "with --parallel, read each line's origin from `FILE`", TakesFile: true},
			&cli.BoolFlag{Name: "tokenized", Usage: "the memory's text is already split into words, in and out", DisableDefaultText: true},
			encodingFlag(),
		),
		Action: runImport,
	}
}

func runImport(c *cli.Context) error {
	files, err := importFiles(c)
	if err != nil {
		return err
	}
	return reportOnMemory(c, true, func(memory *precedent.Memory, progress precedent.Progress) (any, string, error) {
		result, err := memory.Import(c.Context, files, precedent.ImportOptions{
			Origin: c.String("origin"), Encoding: c.String("encoding"), Tokenized: c.Bool("tokenized"), Progress: progress,
		})
		return result, "Added " + count(result.Added, "example") + "." + describeLeftOut(result.Duplicates, result.Skipped), err
	})
}

func importFiles(c *cli.Context) (files []precedent.File, err error) {
	if c.Bool("documents") {
		return importDocuments(c)
	}
	if err := cmp.Or(checkReadFormat(c), oneStandardInput(append(c.Args().Slice(), c.String("origins"))...)); err != nil {
		return nil, err
	}
	switch {
	case c.IsSet("origin") && c.IsSet("origins"):
		return nil, usagef("give either --origin or --origins, not both")
	case c.Bool("parallel"):
		file := precedent.File{Path: c.Args().Get(0), TargetPath: c.Args().Get(1), OriginsPath: c.String("origins")}
		return []precedent.File{file}, wantArguments(c, "SOURCE", "TARGET")
	case c.IsSet("origins"):
		return nil, usagef("--origins needs --parallel")
	case c.NArg() == 0:
		return nil, usagef("name a file to import, or - for standard input")
	}
	named, _ := format.Named(c.String("format"))
	for _, path := range c.Args().Slice() {
		files = append(files, precedent.File{Path: path, Format: named.Name, Columns: c.String("columns")})
	}
	return files, nil
}

func importDocuments(c *cli.Context) ([]precedent.File, error) {
	for _, other := range []string{"parallel", "origins", "columns"} {
		if c.IsSet(other) {
			return nil, usagef("give either --documents or --%s, not both", other)
		}
	}
	file := precedent.File{Path: c.Args().Get(0), TargetPath: c.Args().Get(1), Documents: true, Format: c.String("format")}
	return []precedent.File{file}, checkDocuments(c, file.Format)
}

// describeLeftOut returns a line for each reason why something was not imported.
func describeLeftOut(duplicates int, skipped map[string]int) (text string) {
	if duplicates > 0 {
		text = "\nLeft out " + count(duplicates, "duplicate") + "."
	}
	return text + countsByReason("Skipped", skipped)
}

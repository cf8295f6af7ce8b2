package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name:  "import",
		Usage: "add the examples in files to the store",
		UsageText: "precedent import [--from TAG] [--to TAG] FILE...\nprecedent import --from TAG --to TAG --parallel SOURCE TARGET\n" +
			"precedent import --from TAG --to TAG --documents SOURCE TARGET",
		Description: "A FILE is a translation memory, a catalog, a table, a folder or an archive, and - is standard\n" +
			"input. Format, compression and encoding are detected, and the languages too if the file leaves\n" +
			"no doubt. If a file has a fault, nothing is added.",
		Flags: append(directionFlags(),
			&cli.StringFlag{Name: "format", Usage: "read the format `NAME`: " + format.Names(false), DefaultText: "detected"},
			&cli.StringFlag{Name: "columns", Aliases: []string{"tiers"}, Usage: "read the source and the target from `COLUMNS`: a table's headings, letters or numbers, such as B,C, or ELAN tiers, such as English,Gloss+Mouth", DefaultText: "found by the header"},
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
	store, memory, err := openMemory(c, true)
	if err != nil {
		return err
	}
	defer store.Close()
	return report(c, func() (any, string, error) {
		progress := newProgress()
		defer progress.clear()
		result, err := memory.Import(c.Context, files, precedent.ImportOptions{
			Origin: c.String("origin"), Encoding: c.String("encoding"), Tokenized: c.Bool("tokenized"), Progress: progress.update,
		})
		text := "Added " + count(result.Added, "example") + "."
		if result.Duplicates > 0 {
			text += "\nLeft out " + count(result.Duplicates, "duplicate") + "."
		}
		for _, reason := range slices.Sorted(maps.Keys(result.Skipped)) {
			text += fmt.Sprintf("\nSkipped %d: %s.", result.Skipped[reason], reason)
		}
		return result, text, err
	})
}

func importFiles(c *cli.Context) (files []precedent.File, err error) {
	named, _ := format.Named(c.String("format"))
	switch {
	case c.Bool("documents"):
		return importDocuments(c)
	case c.IsSet("format") && named.Read == nil:
		return nil, usagef("--format takes one of %s, not %q", format.Names(false), c.String("format"))
	case c.IsSet("format") && c.Bool("parallel"):
		return nil, usagef("give either --format or --parallel, not both")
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

package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

func glossaryCommand() *cli.Command {
	const tables = "The result is a table that can be imported: TSV, or by the name of --output CSV or xlsx."
	return &cli.Command{
		Name:  "glossary",
		Usage: "keep the terms that translations must use",
		Subcommands: []*cli.Command{{
			Name:      "import",
			Usage:     "add the terms in TBX, CSV, TSV or xlsx files",
			ArgsUsage: "FILE...",
			Description: "A table has a term and its translation on each row, and a row for each further translation\n" +
				"that is allowed. A term that is its own translation is left as the input has it.\n" +
				"Terms are used at once, and replace earlier ones with the same source.",
			Flags: append(directionFlags(),
				&cli.BoolFlag{Name: "do-not-translate", Usage: "the files list terms that are to be left as they are", DisableDefaultText: true},
				&cli.StringFlag{Name: "columns", Usage: "read a table's source and target from `COLUMNS`: headings, letters or numbers, such as B,C", DefaultText: "by their headings, or the first two"},
				encodingFlag(),
			),
			Action: runGlossaryImport,
		}, {
			Name: "list", Usage: "list the terms", Description: tables, Flags: directionFlags(), Action: runGlossaryList,
		}, {
			Name: "remove", Usage: "remove terms, by their source", ArgsUsage: "TERM...", Flags: directionFlags(), Action: runGlossaryRemove,
		}, {
			Name:        "extract",
			Usage:       "propose term pairs from a trained memory",
			Description: "Each pair comes with how often it occurs, and how often its source does. Nothing is stored.\n" + tables,
			Flags: append(directionFlags(),
				rangeFlag("top", "propose at most `N` pairs", precedent.DefaultProposals, 1, math.MaxInt),
				rangeFlag("min-count", "propose only pairs that occur `N` times or more", precedent.DefaultMinCount, 2, math.MaxInt32),
			),
			Action: runGlossaryExtract,
		}},
	}
}

func runGlossaryImport(c *cli.Context) error {
	if c.NArg() == 0 {
		return usagef("name a glossary to import")
	}
	return reportOnMemory(c, true, func(memory *precedent.Memory, progress precedent.Progress) (any, string, error) {
		result, err := memory.ImportGlossary(c.Context, c.Args().Slice(), precedent.GlossaryOptions{
			DoNotTranslate: c.Bool("do-not-translate"), Columns: c.String("columns"), Encoding: c.String("encoding"), Progress: progress,
		})
		text := "Added " + count(result.Added, "term") + "."
		if result.Replaced > 0 {
			text += "\nReplaced " + count(result.Replaced, "term") + "."
		}
		return result, text + describeLeftOut(result.Duplicates, result.Skipped), err
	})
}

func runGlossaryRemove(c *cli.Context) error {
	if c.NArg() == 0 {
		return usagef("name a term to remove")
	}
	return reportOnMemory(c, false, func(memory *precedent.Memory, _ precedent.Progress) (any, string, error) {
		removed, err := memory.RemoveTerms(c.Context, c.Args().Slice()...)
		return map[string]int{"removed": removed}, "Removed " + count(removed, "term") + ".", err
	})
}

func runGlossaryList(c *cli.Context) error {
	return printTerms(c, nil, func(memory *precedent.Memory) (value any, rows [][]string, err error) {
		terms, err := memory.Glossary()
		for _, term := range terms {
			if len(term.Targets) == 0 {
				rows = append(rows, []string{term.Source, term.Source})
			}
			for _, target := range term.Targets {
				rows = append(rows, []string{term.Source, target})
			}
		}
		return terms, rows, err
	})
}

func runGlossaryExtract(c *cli.Context) error {
	return printTerms(c, []string{"count", "occurrences"}, func(memory *precedent.Memory) (value any, rows [][]string, err error) {
		proposals, err := memory.ExtractTerms(c.Context, precedent.ExtractOptions{Top: c.Int("top"), MinCount: c.Int("min-count")})
		for _, p := range proposals {
			rows = append(rows, []string{p.Source, p.Target, strconv.Itoa(p.Count), strconv.Itoa(p.Occurrences)})
		}
		return proposals, rows, err
	})
}

// printTerms prints what list returns: the value as JSON, or else the rows, which have a
// source, a target and a cell for each further heading.
func printTerms(c *cli.Context, headings []string, list func(*precedent.Memory) (value any, rows [][]string, err error)) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	info, err := memory.Info()
	if err != nil {
		return err
	}
	return withOutput(c, func(output *format.Output) error {
		value, rows, err := list(memory)
		if err != nil {
			return err
		}
		if c.Bool("json") {
			return printJSON(output, map[string]any{"terms": value})
		}
		if f, _ := format.ForPath(c.String("output")); f.Name == "csv" || f.Name == "xlsx" {
			return writeSpreadsheet(f.NewWriter(output, info.From, info.To), headings, rows)
		}
		header := []string{info.From, info.To}
		if info.From == info.To {
			header = []string{"source", "target"}
		}
		return printRows(output, slices.Insert(rows, 0, append(header, headings...)))
	})
}

// writeSpreadsheet puts the further cells in each record's note.
func writeSpreadsheet(w format.Writer, headings []string, rows [][]string) error {
	records := make([]format.Record, len(rows))
	for i, row := range rows {
		var cells []string
		for j, heading := range headings {
			cells = append(cells, heading+" "+row[2+j])
		}
		records[i] = format.Record{Source: row[0], Target: row[1], Notes: []string{strings.Join(cells, ", ")}}
	}
	return pairfile.WriteAll(w, records)
}

func printRows(w io.Writer, rows [][]string) error {
	for _, row := range rows {
		for i := range row {
			row[i] = visible(row[i])
		}
		if _, err := fmt.Fprintln(w, strings.Join(row, "\t")); err != nil {
			return err
		}
	}
	return nil
}

package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/corpus/similarity"
	"github.com/precedent-mt/precedent/internal/format"
)

// scaleFlags are for commands that call newScale and subsetsOf.
func scaleFlags() []cli.Flag {
	return []cli.Flag{
		filesFlag("reference", "the text in `FILE` is one end of the scale; give two"),
		choiceFlag("side", "the side of pairs that is measured", "source", "target"),
		rangeFlag("block", "a subset is `N` lines in a row", 1, 1, math.MaxInt32),
		&cli.BoolFlag{Name: "by-document", Usage: "a subset is a document, as the files name them", DisableDefaultText: true},
		&cli.StringFlag{Name: "origins", Usage: "a subset is the lines that have the same name in `FILE`", TakesFile: true},
	}
}

func checkScaleFlags(c *cli.Context) error {
	switch references := len(c.StringSlice("reference")); {
	case references != 2 && (references != 0 || !c.IsSet("task")):
		return usagef("give --reference twice, once for each end of the scale")
	case c.IsSet("block") && (c.Bool("by-document") || c.IsSet("origins")) || c.Bool("by-document") && c.IsSet("origins"):
		return usagef("give only one of --block, --by-document and --origins")
	}
	return nil
}

func newScale(c *cli.Context, language string) (*similarity.Scale, error) {
	var references [2][]string
	paths := c.StringSlice("reference")
	for i, path := range paths {
		records, err := pairfile.ReadText(c.Context, []string{path}, readOptions(c), sideText(c))
		if err != nil {
			return nil, err
		}
		references[i] = sideOf(c, records)
	}
	scale, err := similarity.NewScale(c.Context, references, similarity.Options{Language: language, Threads: c.Int("threads")})
	if errors.Is(err, similarity.ErrAlike) {
		err = fmt.Errorf("%s and %s: %w; choose two kinds of text, such as speech and news", paths[0], paths[1], err)
	} else if err == nil && scale.Centred() {
		fmt.Fprintln(os.Stderr, "precedent: one reference is much plainer than the other, so the cross-entropies are centred")
	}
	return scale, err
}

func sideLanguage(c *cli.Context, languages [2]string) string {
	if c.String("side") == "target" {
		return languages[1]
	}
	return languages[0]
}

func sideText(c *cli.Context) func(format.Record) string {
	if c.String("side") == "target" {
		return func(r format.Record) string { return r.Target }
	}
	return func(r format.Record) string { return r.Source }
}

func sideOf(c *cli.Context, records []format.Record) []string {
	lines, text := make([]string, len(records)), sideText(c)
	for i, record := range records {
		lines[i] = text(record)
	}
	return lines
}

// subsetsOf cuts records into the subsets that the flags ask for. Files, if not nil, names that of each.
func subsetsOf(c *cli.Context, records []format.Record, files []string) ([][]int, error) {
	names := make([]string, len(records))
	switch {
	case c.IsSet("origins"):
		origins, err := format.ReadLines(c.String("origins"), readOptions(c))
		if err != nil {
			return nil, err
		}
		for i, record := range records {
			if record.Line < 1 || record.Line > len(origins) {
				return nil, &format.Error{File: c.String("origins"), Cause: fmt.Errorf("it has no line %d", record.Line), Remedy: "give one origin for each line of the text"}
			}
			names[i] = strings.TrimSpace(origins[record.Line-1])
		}
	case c.Bool("by-document"):
		for i, record := range records {
			if names[i] = record.Origin + "\n" + record.Document; files != nil {
				names[i] += "\n" + files[i]
			}
		}
	default:
		return similarity.Blocks(len(records), c.Int("block")), nil
	}
	return similarity.Documents(names), nil
}

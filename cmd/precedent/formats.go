package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/format"
)

func readFormatFlag() cli.Flag {
	return &cli.StringFlag{Name: "format", Usage: "read the format `NAME`: " + format.Names(false), DefaultText: "detected"}
}

// checkReadFormat is for commands that have a readFormatFlag, --columns and --parallel.
func checkReadFormat(c *cli.Context) error {
	if named, _ := format.Named(c.String("format")); c.IsSet("format") && named.Read == nil {
		return usagef("--format takes one of %s, not %q", format.Names(false), c.String("format"))
	}
	for _, flag := range []string{"format", "columns"} {
		if c.IsSet(flag) && c.Bool("parallel") {
			return usagef("give either --%s or --parallel, not both", flag)
		}
	}
	return nil
}

// pairFlags are for commands that write pairs of sentences.
func pairFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Usage: "write the format `NAME`: " + format.Names(true), DefaultText: "by the extension, or tsv"},
		&cli.Float64Flag{
			Name: "min-confidence", Usage: "leave out pairs with a confidence under `P`", Value: pairing.DefaultConfidence,
			Action: func(_ *cli.Context, value float64) error {
				if value >= 0 && value <= 1 {
					return nil
				}
				return usagef("--min-confidence must lie between 0 and 1")
			},
		},
	}
}

// pairFormat returns the format that the flags choose for the output.
func pairFormat(c *cli.Context) (format.Format, error) {
	f, known := format.ForPath(c.String("output"))
	switch {
	case c.IsSet("format"):
		if f, _ = format.Named(c.String("format")); f.NewWriter == nil {
			return f, usagef("--format takes one of %s, not %q", format.Names(true), c.String("format"))
		}
	case !known:
		f, _ = format.Named("tsv")
	case f.NewWriter == nil:
		return f, usagef("the name %s shows no format that can be written; give --format one of %s", c.String("output"), format.Names(true))
	}
	return f, nil
}

// checkDocuments fails unless the arguments are two documents and their format is known.
func checkDocuments(c *cli.Context, formatName string) error {
	if _, err := document.Find(cmp.Or(formatName, lineFormat)); err != nil {
		return usageError{err}
	}
	return cmp.Or(wantArguments(c, "SOURCE", "TARGET"), oneStandardInput(c.Args().Slice()...))
}

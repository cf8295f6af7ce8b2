package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func analyzeCommand() *cli.Command {
	return &cli.Command{
		Name:  "analyze",
		Usage: "count a document's segments and words by how well the memory matches them",
		Description: "This is the table by which a job is quoted. It needs no training.\n" +
			"In a script without spaces each character counts as a word.",
		Flags:  slices.Concat(directionFlags(), documentFlags(), []cli.Flag{sampleFlag()}),
		Action: runAnalyze,
	}
}

func runAnalyze(c *cli.Context) error {
	return withDocument(c, func(memory *precedent.Memory, input io.Reader, o precedent.DocumentOptions) error {
		return reportProgress(c, func(progress precedent.Progress) (any, string, error) {
			o.Progress = progress
			analysis, err := memory.Analyze(c.Context, input, o)
			return analysis, describeAnalysis(analysis), err
		})
	})
}

func describeAnalysis(a precedent.Analysis) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%-18s %9s %9s %11s %7s", "match", "segments", "words", "characters", "share")
	for _, band := range slices.Concat(a.Bands, []precedent.Band{{Name: "total", Volume: a.Total}}) {
		share := 100 * float64(band.Words) / float64(max(1, a.Total.Words))
		fmt.Fprintf(&b, "\n%-18s %9d %9d %11d %6.1f%%", band.Name, band.Segments, band.Words, band.Characters, share)
	}
	return b.String()
}

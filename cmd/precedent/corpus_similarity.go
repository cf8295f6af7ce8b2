package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/corpus/similarity"
	"github.com/precedent-mt/precedent/internal/format"
)

func similarityCommand() *cli.Command {
	return &cli.Command{
		Name:      "similarity",
		Usage:     "place texts on a scale between two reference corpora",
		UsageText: "precedent corpus similarity --reference FIRST --reference SECOND [--histogram] [options] FILE...",
		Description: "The coefficient is 0 for a text like FIRST and 1 for one like SECOND. It comes from models of\n" +
			"characters; the same by χ² and G² of word counts stands beside it. Each file is plain text with\n" +
			"one sentence on each line, or anything that import reads.",
		Flags: slices.Concat(pairFileFlags(), scaleFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "histogram", Usage: "show how homogeneous each file is: the coefficients of its subsets", DisableDefaultText: true},
		}),
		Action: runSimilarity,
	}
}

// A placement is what is said of one text.
type placement struct {
	File        string                  `json:"file"`
	Lines       int                     `json:"lines"`
	Coefficient float64                 `json:"coefficient"`
	Centred     bool                    `json:"centred"`
	ChiSquared  float64                 `json:"chi2"`
	GSquared    float64                 `json:"g2"`
	Entropies   [2]float64              `json:"cross_entropy"`
	Homogeneity *similarity.Homogeneity `json:"homogeneity,omitzero"`
}

func runSimilarity(c *cli.Context) error {
	inputs, err := pairInputs(c)
	if err := cmp.Or(err, checkScaleFlags(c)); err != nil {
		return err
	}
	if c.IsSet("origins") && len(inputs) > 1 {
		return usagef("--origins describes one text, not %d", len(inputs))
	}
	return withOutput(c, func(output *format.Output) error {
		scale, err := newScale(c, sideLanguage(c, [2]string{c.String("from"), c.String("to")}))
		if err != nil {
			return err
		}
		words, err := scale.Words(c.Context)
		if err != nil {
			return err
		}
		var table, histograms strings.Builder
		table.WriteString("entropy     χ²     G²    lines  file\n")
		for _, paths := range inputs {
			p, err := place(c, scale, words, paths)
			if err == nil && c.Bool("json") {
				err = printJSON(output, p)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(&table, "%7.3f %6.3f %6.3f %8d  %s\n", p.Coefficient, p.ChiSquared, p.GSquared, p.Lines, visible(p.File))
			drawHomogeneity(&histograms, p)
		}
		if !c.Bool("json") {
			_, err = fmt.Fprint(output, table.String(), histograms.String())
		}
		return err
	})
}

func place(c *cli.Context, scale *similarity.Scale, words *similarity.WordScale, paths []string) (p placement, err error) {
	records, err := pairfile.ReadText(c.Context, paths, pairOptions(c), sideText(c))
	if err != nil {
		return p, err
	}
	lines := sideOf(c, records)
	costs, err := scale.Costs(c.Context, lines)
	if err != nil {
		return p, err
	}
	total := similarity.Sum(costs)
	p = placement{File: paths[0], Lines: len(lines), Coefficient: scale.Coefficient(total), Centred: scale.Centred(), Entropies: total.Entropies()}
	if c.String("side") == "target" {
		p.File = paths[len(paths)-1]
	}
	if c.Bool("histogram") || c.IsSet("block") || c.Bool("by-document") || c.IsSet("origins") {
		subsets, err := subsetsOf(c, records, nil)
		if err != nil {
			return p, err
		}
		p.Homogeneity = new(scale.Homogeneity(costs, subsets))
	}
	p.ChiSquared, p.GSquared, err = words.Coefficients(c.Context, lines)
	return p, err
}

func drawHomogeneity(w *strings.Builder, p placement) {
	const widest = 50
	h := p.Homogeneity
	if h == nil {
		return
	}
	fmt.Fprintf(w, "\n%s: %.3f ± %.3f in %s\n", visible(p.File), h.Mean, h.Deviation, count(h.Subsets, "subset"))
	most := slices.Max(h.Histogram[:])
	for i, n := range h.Histogram {
		line := fmt.Sprintf("%.2f-%.2f %8d %s", float64(i)/similarity.Bins, float64(i+1)/similarity.Bins, n, strings.Repeat("#", (n*widest+most-1)/most))
		fmt.Fprintln(w, strings.TrimSpace(line))
	}
}

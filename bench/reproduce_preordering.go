package main

import (
	"context"
	"strings"
)

// preordering sets engines with and without a learned word order side by side.
func (b *bench) preordering(ctx context.Context) error {
	cells := [][]string{{"data", "Kendall's tau, as written", "pre-ordered", "engine", "BLEU, as written", "pre-ordered", "p"}}
	var figures []row
	set := tanaka()
	written, err := b.variant(ctx, set, "--set", "tune=all")
	if err != nil {
		return err
	}
	learned, err := b.variant(ctx, set, "--set", "tune=all", "--set", "reorder=learned")
	if err != nil {
		return err
	}
	for _, engine := range []string{"phrase", "phrase --set distortion=6", "hybrid"} {
		args := strings.Fields("--engine " + engine)
		before, err := b.output(ctx, written, "written", args...)
		if err != nil {
			return err
		}
		after, err := b.output(ctx, learned, "learned", args...)
		if err != nil {
			return err
		}
		ranked, err := b.rank(ctx, written, before, after)
		if err != nil {
			return err
		}
		cells = append(cells, []string{set.name, plain.of(1 - 2*learned.Report.CrossingBefore), plain.of(1 - 2*learned.Report.CrossingAfter),
			"`" + engine + "`", plain.of(ranked[0].BLEU), plain.of(ranked[1].BLEU), pValue(ranked[1])})
		if engine == "phrase" {
			figures = append(figures, row{figure: set.name + ": `phrase` gains", value: ranked[1].BLEU - ranked[0].BLEU, unit: gain, target: atLeast(2)})
		}
	}
	b.printTable("Learned pre-ordering", cells, "Tau is over the links of the training examples. 6 is the distortion limit that Moses has.")
	b.printFigures("The gain of pre-ordering", figures)
	return nil
}

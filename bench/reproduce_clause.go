package main

import (
	"context"
	"fmt"
)

// clauses sets the phrase decoder on restructured German against the same on German as written.
func (b *bench) clauses(ctx context.Context) error {
	written, err := b.variant(ctx, europarl())
	if err != nil {
		return err
	}
	restructured, err := b.variant(ctx, europarl(), "--set", "reorder=clause")
	if err != nil {
		return err
	}
	before, err := b.output(ctx, written, "written", "--engine", "phrase")
	if err != nil {
		return err
	}
	after, err := b.output(ctx, restructured, "restructured", "--engine", "phrase")
	if err != nil {
		return err
	}
	ranked, err := b.rank(ctx, written, before, after)
	if err != nil {
		return err
	}
	signs := ranked[1].SignTest
	// An aligner favours the order that it is given, so each order is judged by its own links.
	b.printTable("Clause restructuring, on Europarl", [][]string{
		{"German", "crossing links", "BLEU", "the paper"},
		{"as written", percent.of(100 * written.Report.CrossingBefore), plain.of(ranked[0].BLEU), "25.2"},
		{"restructured", percent.of(100 * restructured.Report.CrossingAfter), plain.of(ranked[1].BLEU), "26.8"},
	}, "Crossing links are the pairs of linked source words that the English has the other way round, in the training examples. Each order is aligned afresh.",
		fmt.Sprintf("Sign test: %d sentences are better, %d worse and %d equal (the paper: 1057, 728 and 215).", signs.Better, signs.Worse, signs.Equal))
	b.printFigures("The gain of restructuring", []row{
		{figure: "crossing links, restructured over written", value: restructured.Report.CrossingAfter / written.Report.CrossingBefore, unit: times, target: under(1)},
		{figure: "BLEU over `phrase`", value: ranked[1].BLEU - ranked[0].BLEU, unit: gain, target: above(0), peer: "the paper: +1.6"},
		{figure: "p, paired bootstrap", value: *ranked[1].PValue, unit: chance, target: under(0.05)},
		{figure: "p, sign test", value: signs.PValue, unit: chance, target: under(0.05)},
	})
	return nil
}

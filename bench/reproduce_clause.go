package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/precedent-mt/precedent"
)

func clauseSections() []section { return []section{{"clauses", (*bench).clauses}} }

// clauses sets the phrase decoder on restructured German against the same on German as written.
func (b *bench) clauses(ctx context.Context) error {
	written, err := b.variant(ctx, europarl())
	if err != nil {
		return err
	}
	// An aligner favours the order that it is given, so each order is judged by its own links.
	_, writtenReport, err := b.withClauseParser(ctx, written.corpus, "clause-none", "--set", "reorder=none", "--no-tune")
	if err != nil {
		return err
	}
	restructured, report, err := b.withClauseParser(ctx, written.corpus, "clause-rules", "--set", "reorder=clause",
		"--set", "tune=phrase", "--dev-source", written.dev.source, "--dev-reference", written.dev.target)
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
	b.printTable("Clause restructuring, on Europarl", [][]string{
		{"German", "crossing links", "BLEU", "the paper"},
		{"as written", percent.of(100 * writtenReport.CrossingBefore), plain.of(ranked[0].BLEU), "25.2"},
		{"restructured", percent.of(100 * report.CrossingAfter), plain.of(ranked[1].BLEU), "26.8"},
	}, "Crossing links are the pairs of linked source words that the English has the other way round, in the training examples. Each order is aligned afresh.",
		fmt.Sprintf("Sign test: %d sentences are better, %d worse and %d equal (the paper: 1057, 728 and 215).", signs.Better, signs.Worse, signs.Equal))
	b.printFigures("The gain of restructuring", []row{
		{figure: "crossing links, restructured over written", value: report.CrossingAfter / writtenReport.CrossingBefore, unit: times, target: under(1)},
		{figure: "BLEU over `phrase`", value: ranked[1].BLEU - ranked[0].BLEU, unit: gain, target: above(0), peer: "the paper: +1.6"},
		{figure: "p, paired bootstrap", value: *ranked[1].PValue, unit: chance, target: under(0.05)},
		{figure: "p, sign test", value: signs.PValue, unit: chance, target: under(0.05)},
	})
	return nil
}

// withClauseParser returns a store that had a parser of its source language before it was
// trained, and what the training reported.
func (b *bench) withClauseParser(ctx context.Context, c *corpus, name string, args ...string) (s *trained, report precedent.TrainReport, err error) {
	s = &trained{corpus: c, path: filepath.Join(c.dir, name+".db")}
	reportPath := filepath.Join(c.dir, name+"-report.json")
	err = b.makeOnce(s, func() error {
		if err := b.importExamples(ctx, s, 0); err != nil {
			return err
		}
		if err := b.addParser(ctx, s, c.from); err != nil {
			return err
		}
		printed, spent, err := b.precedent(ctx, slices.Concat([]string{"train", "--db", s.path, "--json"}, args)...)
		if s.Train = spent; err != nil {
			return err
		}
		return os.WriteFile(reportPath, printed, 0o644)
	})
	if err != nil {
		return nil, report, err
	}
	printed, err := os.ReadFile(reportPath)
	if err == nil {
		err = json.Unmarshal(printed, &report)
	}
	return s, report, err
}

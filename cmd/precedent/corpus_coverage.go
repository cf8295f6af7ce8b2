package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/engine/treephrase"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/store"
)

func coverageCommand() *cli.Command {
	return &cli.Command{
		Name:      "coverage",
		Usage:     "measure how much of a test set the memory's tree-phrases cover",
		UsageText: "precedent corpus coverage --source FILE --reference FILE [options]",
		Description: "A tree-phrase is a word with its dependents, and the target words linked to them. The memory must\n" +
			"be trained, and its source language needs a parser. The examples are parsed on each run, unless\n" +
			`"precedent train --engine phrase --set tree-phrases=on" has stored their tree-phrases.`,
		Flags: append(directionFlags(),
			&cli.StringFlag{Name: "source", Usage: "the test set is the lines of `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "reference", Usage: "their translations are in `FILE`", TakesFile: true},
			encodingFlag(),
		),
		Action: runCoverage,
	}
}

func runCoverage(c *cli.Context) error {
	if c.NArg() > 0 || c.String("source") == "" || c.String("reference") == "" {
		return usagef("name the test set with --source and --reference")
	}
	if err := oneStandardInput(c.String("source"), c.String("reference")); err != nil {
		return err
	}
	options := textOptions(c)
	sources, err := format.ReadLines(c.String("source"), options)
	if err != nil {
		return err
	}
	references, err := format.ReadLines(c.String("reference"), options)
	if err := cmp.Or(err, format.SameLength(c.String("reference"), len(references), c.String("source"), len(sources))); err != nil {
		return err
	}
	return withSystem(c, func(s *engine.System) error {
		return report(c, func() (any, string, error) {
			bar := newProgress()
			defer bar.clear()
			removed, err := s.View.Removed(s.Memory.ID)
			if err != nil {
				return nil, "", err
			}
			table, err := s.TreePhrases(c.Context, c.Int("threads"), bar.counting("parsing"))
			if err != nil {
				return nil, "", err
			}
			result, err := table.Measure(c.Context, s.Model, removed, sources, references, c.Int("threads"))
			return result, describeCoverage(&result), err
		})
	})
}

// withSystem gives work the trained models of the memory that the flags name.
func withSystem(c *cli.Context, work func(*engine.System) error) error {
	public, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	info, err := memory.Info()
	if err := cmp.Or(err, public.Close()); err != nil {
		return err
	}
	return model.WithView(storePath(c), func(view *store.View) error {
		memories := view.Memories()
		i := slices.IndexFunc(memories, func(m store.Memory) bool { return m.From == info.From && m.To == info.To })
		if i < 0 {
			return precedent.ErrNoMemory
		}
		trained, err := model.Load(view, memories[i])
		if err != nil {
			return err
		}
		return work(&engine.System{Languages: trained.Languages, View: view, Memory: memories[i], Model: trained, Parts: engine.OpenParts(view, memories[i].ID)})
	})
}

func describeCoverage(r *treephrase.Report) string {
	var b strings.Builder
	fmt.Fprintf(&b, "The memory has %s in %s.\n", count(r.Treelets, "treelet"), count(r.TreePhrases, "tree-phrase"))
	fmt.Fprintf(&b, "The test set has %s, with %s and %s.", count(r.Sentences, "sentence"), count(r.SourceWords, "source word"), count(r.TargetWords, "target word"))
	if r.Skipped > 0 {
		fmt.Fprintf(&b, "\nSkipped %s with a side that is empty or over %d words.", count(r.Skipped, "line"), treephrase.MaxWords)
	}
	table := func(title string, rows []treephrase.Row) {
		fmt.Fprintf(&b, "\n\n%s coverage, in percent\ntreelets  phrases  source  contiguous  target  contiguous", title)
		for _, row := range rows {
			fmt.Fprintf(&b, "\n%-8s  %-7s  %6.2f  %10.2f  %6.2f  %10.2f",
				row.SourcePolicy, row.TargetPolicy, row.Source, row.SourceContiguous, row.Target, row.TargetContiguous)
		}
	}
	table("Raw", r.Raw)
	table("Corrected", r.Corrected)
	return b.String()
}

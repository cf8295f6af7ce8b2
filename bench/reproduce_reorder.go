package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"github.com/precedent-mt/precedent"
)

func reorderSections() []section { return []section{{"preordering", (*bench).preordering}} }

// preordering sets engines with and without a learned word order side by side.
func (b *bench) preordering(ctx context.Context) error {
	cells := [][]string{{"data", "Kendall's tau, as written", "pre-ordered", "engine", "BLEU, as written", "pre-ordered", "p"}}
	var figures []row
	set := tanaka()
	written, _, err := b.reordered(ctx, set, "none")
	if err != nil {
		return err
	}
	learned, report, err := b.reordered(ctx, set, "learned")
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
		cells = append(cells, []string{set.name, plain.of(1 - 2*report.CrossingBefore), plain.of(1 - 2*report.CrossingAfter),
			"`" + engine + "`", plain.of(ranked[0].BLEU), plain.of(ranked[1].BLEU), chance.of(*ranked[1].PValue)})
		if engine == "phrase" {
			figures = append(figures, row{figure: set.name + ": `phrase` gains", value: ranked[1].BLEU - ranked[0].BLEU, unit: gain, target: atLeast(2)})
		}
	}
	b.printTable("Learned pre-ordering", cells, "Tau is over the links of the training examples. 6 is the distortion limit that Moses has.")
	b.printFigures("The gain of pre-ordering", figures)
	return nil
}

// reordered returns a fully tuned store with one way of pre-ordering, and what its training reported.
func (b *bench) reordered(ctx context.Context, set dataSet, method string) (s *trained, report precedent.TrainReport, err error) {
	c, err := b.prepare(set)
	if err != nil {
		return nil, report, err
	}
	s = &trained{corpus: c, path: filepath.Join(c.dir, "reorder-"+method+".db")}
	reportPath := strings.TrimSuffix(s.path, ".db") + "-report.json"
	err = b.makeOnce(s, func() error {
		if err := b.importExamples(ctx, s, 0); err != nil {
			return err
		}
		printed, _, err := b.precedent(ctx, "train", "--db", s.path, "--json", "--set", "reorder="+method, "--dev-source", s.dev.source, "--dev-reference", s.dev.target)
		if err != nil {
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

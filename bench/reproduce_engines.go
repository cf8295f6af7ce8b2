package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/compare"
)

// The slice on which all engines are compared is small, since each is trained and tuned.
const allEnginesPairs, allEnginesLines = 10_000, 300

// allEngines prints one report of compare that has every engine.
func (b *bench) allEngines(ctx context.Context) error {
	small := *b
	if !b.trial() {
		small.pairs, small.lines = allEnginesPairs, allEnginesLines
	}
	c, err := small.prepare(tatoeba())
	if err != nil {
		return err
	}
	s := &trained{corpus: c, path: filepath.Join(c.dir, "all-engines.db")}
	err = b.makeOnce(s, func() error {
		if err := b.importExamples(ctx, s, 0); err != nil {
			return err
		}
		if err := b.importDictionary(ctx, s, dingDictionary()); err != nil {
			return err
		}
		if err := b.addBothParsers(ctx, s); err != nil {
			return err
		}
		return b.trainOnDev(ctx, s, []string{"--engine", "all"})
	})
	if err != nil {
		return err
	}
	var report compare.Report
	if err := b.query(ctx, &report, append(s.compareArguments(), "--engines", "all", "--baseline", "memory")...); err != nil {
		return err
	}
	for _, engine := range precedent.Engines() {
		if !slices.ContainsFunc(report.Systems, func(system compare.System) bool { return system.Name == engine.Name }) {
			return fmt.Errorf("the report lacks the engine %s; run \"precedent train --db %s --engine %[1]s\" to see why", engine.Name, s.path)
		}
	}
	cells := [][]string{{"engine", "BLEU", "chrF", "TER", "answered"}}
	for _, system := range report.Systems {
		cells = append(cells, []string{"`" + system.Name + "`", plain.of(system.BLEU), plain.of(system.ChrF), plain.of(system.TER), percent.of(100 * system.Answered)})
	}
	b.printTable("Every engine on one test set", cells,
		fmt.Sprintf("Tatoeba, German to English: %d examples, the Ding dictionary and both parsers; %d test sentences.", s.Examples, len(c.sources)))
	return nil
}

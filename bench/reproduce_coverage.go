package main

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/treephrase"
)

// treePhrases works from French into English, as the paper does.
func (b *bench) treePhrases(ctx context.Context) error {
	s, err := b.variant(ctx, multi30k().between("fr", "en"))
	if err != nil {
		return err
	}
	if s, err = b.withParser(ctx, s, "fr"); err != nil {
		return err
	}
	if s, err = b.withEngine(ctx, s, "phrase", "--set", "tree-phrases=on"); err != nil {
		return err
	}
	var report treephrase.Report
	if err := b.query(ctx, &report, "corpus", "coverage", "--db", s.path, "--source", s.test.source, "--reference", s.test.target); err != nil {
		return err
	}
	b.printCoverage("Raw coverage by tree-phrases", report.Raw)
	b.printCoverage("Corrected coverage by tree-phrases", report.Corrected)

	systems, err := b.rank(ctx, s, "phrase", "phrase:tree-phrases=on")
	if err != nil {
		return err
	}
	cells := [][]string{{"system", "BLEU", "p"}}
	for _, system := range systems {
		cells = append(cells, []string{"`" + system.Name + "`", plain.of(system.BLEU), pValue(system)})
	}
	b.printTable("Reranking by coverage", cells, "Multi30k, French into English, with lists of 100.")
	return nil
}

func (b *bench) printCoverage(title string, rows []treephrase.Row) {
	cells := [][]string{{"treelets", "phrases", "source", "contiguous", "target", "contiguous"}}
	for _, r := range rows {
		cells = append(cells, []string{
			string(r.SourcePolicy), string(r.TargetPolicy),
			percent.of(r.Source), percent.of(r.SourceContiguous), percent.of(r.Target), percent.of(r.TargetContiguous),
		})
	}
	b.printTable(title, cells, "Multi30k, French into English.")
}

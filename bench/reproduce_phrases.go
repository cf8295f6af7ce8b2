package main

import (
	"context"
	"strings"
)

// phraseSection compares variants of the phrase engine, each given by its switches and
// tuned for them, against the first.
func phraseSection(name, title string, variants ...string) section {
	return section{name, func(b *bench, ctx context.Context) error {
		cells := [][]string{{"switches"}}
		for _, variant := range variants {
			cells = append(cells, []string{"`" + variant + "`"})
		}
		for _, set := range []dataSet{tatoebaFrom("el"), multi30k()} {
			column, err := b.scoreVariants(ctx, set, variants)
			if err != nil {
				return err
			}
			cells[0] = append(cells[0], set.name, "p")
			for i := range column {
				cells[i+1] = append(cells[i+1], column[i][:]...)
			}
		}
		b.printTable(title, cells, "BLEU of `phrase`, tuned for each row; p is against the first row.")
		return nil
	}}
}

// scoreVariants returns the BLEU and the p-value of each variant.
func (b *bench) scoreVariants(ctx context.Context, set dataSet, variants []string) ([][2]string, error) {
	base, err := b.variant(ctx, set)
	if err != nil {
		return nil, err
	}
	outputs := make([]string, len(variants))
	for i, variant := range variants {
		var args []string
		for setting := range strings.FieldsSeq(variant) {
			args = append(args, "--set", setting)
		}
		s, err := b.withEngine(ctx, base, "phrase", args...)
		if err != nil {
			return nil, err
		}
		name := strings.NewReplacer("=", "-", " ", "-").Replace(variant)
		if outputs[i], err = b.output(ctx, s, name, append(args, "--engine", "phrase")...); err != nil {
			return nil, err
		}
	}
	systems, err := b.rank(ctx, base, outputs...)
	scores := make([][2]string, len(systems))
	for i, system := range systems {
		scores[i] = [2]string{plain.of(system.BLEU), pValue(system)}
	}
	return scores, err
}

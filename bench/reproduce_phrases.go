package main

import (
	"context"
	"strings"
)

func phrasesSections() []section {
	return []section{
		phraseSection("phrase-length", "The longest phrase", "length=7", "length=4", "length=3", "length=2", "length=1"),
		phraseSection("lexical-weights", "Lexical weights", "lexical=on", "lexical=off"),
		phraseSection("weightings", "Weighted phrase pairs",
			"weighting=equal", "weighting=weight", "weighting=weight_d", "weighting=exact", "weighting=lenwe", "weighting=cor_icor"),
		// The paper compares the two with phrases of up to four words, and no lexical weights.
		phraseSection("joint-phrases", "Joint against extracted phrases",
			"length=4 lexical=off", "length=4 lexical=off joint=alone", "length=7", "joint=alone", "joint=added"),
	}
}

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
		if scores[i][0] = plain.of(system.BLEU); system.PValue != nil {
			scores[i][1] = chance.of(*system.PValue)
		}
	}
	return scores, err
}

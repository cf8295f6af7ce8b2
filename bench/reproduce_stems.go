package main

import (
	"context"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// stems sets the two ways of combining words with stems against words alone.
func (b *bench) stems(ctx context.Context) error {
	cells := [][]string{{"data", "`phrase`", "combined by", "BLEU", "p", "sentences that change", "relative gain on those"}}
	var figures []row
	for _, set := range []dataSet{
		tatoebaFrom("el"),
		{name: "europarl-el-en", from: "el", to: "en"},
		tatoebaFrom("tr"),
	} {
		s, err := b.variant(ctx, set)
		if err == nil {
			s, err = b.withEngine(ctx, s, "stem")
		}
		if err != nil {
			return err
		}
		outputs := make([]string, 3)
		for i, args := range [][]string{{"phrase"}, {"stem", "--set", "combine=intersection"}, {"stem"}} {
			if outputs[i], err = b.output(ctx, s, []string{"words", "intersection", "search"}[i], append([]string{"--engine"}, args...)...); err != nil {
				return err
			}
		}
		ranked, err := b.rank(ctx, s, outputs...)
		if err != nil {
			return err
		}
		for i, system := range ranked[1:] {
			share, relative, err := s.gainOnChanged(ctx, outputs[0], outputs[i+1])
			if err != nil {
				return err
			}
			cells = append(cells, []string{set.name, plain.of(ranked[0].BLEU), system.Name, plain.of(system.BLEU), pValue(system), percent.of(share), percent.of(relative)})
		}
		figures = append(figures,
			row{figure: set.name + ": `stem` over `phrase`", value: ranked[2].BLEU - ranked[0].BLEU, unit: gain, target: above(0)},
			row{figure: set.name + ": its p-value", value: *ranked[2].PValue, unit: chance, target: under(0.05)})
	}
	b.printTable("Words and stems", cells, "Klasinas gains 5 to 15% on the 24 to 41% of sentences that change.")
	b.printFigures("The stem engine", figures)
	return nil
}

// gainOnChanged compares two outputs, given as NAME=FILE. It returns the percentage of
// sentences in which they differ, and by what percentage the second's BLEU is higher on those.
func (c *corpus) gainOnChanged(ctx context.Context, before, after string) (share, relative float64, err error) {
	var lines, kept [2][]string
	for i, output := range [...]string{before, after} {
		_, path, _ := strings.Cut(output, "=")
		if lines[i], err = format.ReadLines(path, format.Options{}); err != nil {
			return 0, 0, err
		}
	}
	changed := &corpus{dataSet: c.dataSet}
	for i, references := range c.correct {
		if lines[0][i] != lines[1][i] {
			changed.correct, kept[0], kept[1] = append(changed.correct, references), append(kept[0], lines[0][i]), append(kept[1], lines[1][i])
		}
	}
	if len(changed.correct) == 0 {
		return 0, 0, nil
	}
	var scores [2]float64
	for i := range scores {
		if scores[i], err = changed.bleu(ctx, kept[i]); err != nil {
			return 0, 0, err
		}
	}
	return 100 * float64(len(changed.correct)) / float64(len(c.correct)), 100 * (scores[1]/scores[0] - 1), nil
}

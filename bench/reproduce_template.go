package main

import (
	"context"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// templates tests the claim of Cicekli (2005), that types remove wrong translations.
func (b *bench) templates(ctx context.Context) error {
	s, err := b.variant(ctx, tatoebaFrom("tr"), "--no-tune")
	if err == nil {
		s, err = b.withEngine(ctx, s, "template")
	}
	if err != nil {
		return err
	}
	alike, err := b.untypedWhereTypedAnswers(ctx, s)
	if err != nil {
		return err
	}
	systems, err := b.rank(ctx, s, "template", "template:types=off", alike, "memory")
	if err != nil {
		return err
	}
	bleu, memory := b.printAnswered("Templates with and without types, "+s.name, "templates",
		[3]string{"typed", "untyped", "untyped, where typed ones answer"}, systems, "Both have the weights that were tuned with types.")
	b.printFigures("The engine `template`, "+s.name, []row{
		{figure: "sentences answered", value: 100 * systems[0].Answered, unit: percent, target: atLeast(30)},
		{figure: "BLEU on those, less that of `memory`", value: bleu[0] - memory[0], unit: gain, target: atLeast(0)},
		{figure: "BLEU of typed answers, less that of untyped ones", value: bleu[0] - bleu[1], unit: gain, target: atLeast(0)},
		{figure: "CPU seconds to train and tune", value: s.Train.CPU, unit: plain, target: atMost(60)},
	})
	return nil
}

// untypedWhereTypedAnswers returns, for rank, the untyped answers to the sentences that have a
// typed one. That tells choosing better from merely declining the hard sentences.
func (b *bench) untypedWhereTypedAnswers(ctx context.Context, s *trained) (system string, err error) {
	var answers [2][]string
	var path string
	for i, types := range []string{"on", "off"} {
		if system, err = b.output(ctx, s, "alike", "--engine", "template", "--set", "types="+types); err != nil {
			return "", err
		}
		_, path, _ = strings.Cut(system, "=")
		if answers[i], err = format.ReadLines(path, format.Options{}); err != nil {
			return "", err
		}
	}
	for i, typed := range answers[0] {
		if typed == "" {
			answers[1][i] = ""
		}
	}
	return system, writeLines(path, answers[1])
}

package main

import "context"

// wordAgainstPhrase repeats the comparison of Koehn, Och and Marcu (2003).
func (b *bench) wordAgainstPhrase(ctx context.Context) error {
	base, err := b.variant(ctx, tatoebaFrom("el"))
	if err != nil {
		return err
	}
	systems := []string{"phrase"}
	for _, start := range []string{"links", "model1"} {
		s, err := b.withEngine(ctx, base, "word", "--set", "start="+start)
		if err != nil {
			return err
		}
		output, err := b.output(ctx, s, "word-from-"+start, "--engine", "word")
		if err != nil {
			return err
		}
		systems = append(systems, output)
	}
	ranked, err := b.rank(ctx, base, systems...)
	if err != nil {
		return err
	}
	cells := [][]string{{"system", "BLEU", "against `phrase`"}}
	for _, system := range ranked {
		cells = append(cells, []string{system.Name, plain.of(system.BLEU), gain.of(system.BLEU - ranked[0].BLEU)})
	}
	b.printTable("Word against phrase, "+base.name, cells)
	b.printFigures("The engine word", []row{{figure: "BLEU below `phrase`", value: ranked[0].BLEU - ranked[1].BLEU, unit: plain, target: atMost(12)}})
	return nil
}

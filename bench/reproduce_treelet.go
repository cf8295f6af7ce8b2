package main

import "context"

// treeletSection sets treelets against phrases with no pre-ordering, and greedy against
// exhaustive ordering.
func treeletSection(name string, set dataSet, leastGain float64, paper string) section {
	return section{name, func(b *bench, ctx context.Context) error {
		s, err := b.variant(ctx, set)
		if err != nil {
			return err
		}
		if s, err = b.withParser(ctx, s, set.from); err != nil {
			return err
		}
		if s, err = b.withEngine(ctx, s, "treelet"); err != nil {
			return err
		}
		output := s.path + ".txt"
		_, spent, err := b.precedent(ctx, "translate", "--db", s.path, "--engine", "treelet", "--threads", "1", "--input", s.test.source, "--output", output)
		if err != nil {
			return err
		}
		systems, err := b.rank(ctx, s, "phrase", "treelet="+output, "treelet:budget=0")
		if err != nil {
			return err
		}
		phrases, treelets, greedy := systems[0], systems[1], systems[2]
		b.printFigures("Treelets on "+set.name+", "+set.from+" to "+set.to, []row{
			{figure: "`phrase`, BLEU", value: phrases.BLEU, unit: plain},
			{figure: "`treelet`, BLEU", value: treelets.BLEU, unit: plain},
			{figure: "difference", value: treelets.BLEU - phrases.BLEU, unit: gain, target: atLeast(leastGain), peer: paper},
			{figure: "p", value: *treelets.PValue, unit: chance},
			{figure: "with greedy ordering, BLEU", value: greedy.BLEU, unit: plain},
			{figure: "sentences a CPU second, parsing included", value: float64(len(s.sources)) / spent.CPU, unit: whole, target: atLeast(30)},
		})
		return nil
	}}
}

package main

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
)

// seedSelection repeats the comparison of Paul, Sumita and Yamamoto (2005), on short
// sentences and on longer ones.
func (b *bench) seedSelection(ctx context.Context) error {
	if err := b.selectSeeds(ctx, tatoebaFrom("el"), true); err != nil {
		return err
	}
	return b.selectSeeds(ctx, multi30k(), false)
}

// A selection is one way of choosing among seeds.
type selection struct {
	name  string
	store *trained
	mode  string
}

func (b *bench) selectSeeds(ctx context.Context, set dataSet, papersClasses bool) error {
	base, err := b.variant(ctx, set)
	if err != nil {
		return err
	}
	s, err := b.withEngine(ctx, base, "greedy")
	if err != nil {
		return err
	}
	selections := []selection{{"all-seeds", s, "all"}, {"tree-and-score", s, "tree"}, {"score-alone", s, "score"}}
	if papersClasses {
		other, err := b.withEngine(ctx, base, "greedy", "--set", "good=improved")
		if err != nil {
			return err
		}
		selections = append(selections, selection{"tree-with-the-papers-classes", other, "tree"})
	}
	// The paper times the decoder alone, so the seeds are also made beforehand.
	var engines, systems []string
	fromFiles := []string{"--set", "engines=off"}
	for _, engine := range []string{"phrase", "fragment", "example", "analogy", "memory"} {
		effort := "normal"
		if engine == "analogy" {
			effort = "fast"
		}
		output, err := b.output(ctx, s, engine, "--engine", engine, "--effort", effort)
		if err != nil {
			return err
		}
		engines, fromFiles = append(engines, output), append(fromFiles, "--seeds", strings.TrimPrefix(output, engine+"="))
	}
	var total, alone []float64
	for _, x := range selections {
		args := []string{"--engine", "greedy", "--set", "select=" + x.mode}
		lines, spent, err := b.translate(ctx, x.store, 1, args...)
		if err != nil {
			return err
		}
		_, searching, err := b.translate(ctx, x.store, 1, slices.Concat(args, fromFiles)...)
		if err != nil {
			return err
		}
		path := filepath.Join(s.dir, "greedy-"+x.name+".txt")
		if err := writeLines(path, lines); err != nil {
			return err
		}
		systems, total, alone = append(systems, x.name+"="+path), append(total, spent.CPU), append(alone, searching.CPU)
	}
	ranked, err := b.rank(ctx, s, append(systems, engines[:2]...)...)
	if err != nil {
		return err
	}
	cells := [][]string{{"system", "BLEU", "TER", "CPU seconds", "with the seeds made beforehand"}}
	for i, system := range ranked {
		cells = append(cells, []string{system.Name, plain.of(system.BLEU), plain.of(system.TER), "", ""})
		if i < len(selections) {
			cells[i+1][3], cells[i+1][4] = plain.of(total[i]), plain.of(alone[i])
		}
	}
	b.printTable("Selecting a seed, "+set.name, cells)
	b.printFigures("The engine greedy, "+set.name, []row{
		{figure: "BLEU against `phrase`", value: ranked[1].BLEU - ranked[len(selections)].BLEU, unit: gain, target: atLeast(-3)},
		{figure: "BLEU of one seed against all", value: ranked[1].BLEU - ranked[0].BLEU, unit: gain, target: atLeast(0)},
		{figure: "speed of one seed against all, with the seeds made beforehand", value: alone[0] / alone[1], unit: times, target: atLeast(3)},
		{figure: "the same, making the seeds too", value: total[0] / total[1], unit: times},
	})
	return nil
}

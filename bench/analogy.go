package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/analogy"
	"github.com/precedent-mt/precedent/internal/format"
)

func (b *bench) analogy(ctx context.Context) error {
	rows, differences, err := b.lepageExamples()
	if err != nil {
		return err
	}
	for _, language := range []string{"german", "finnish", "turkish"} {
		accuracy, err := b.inflection(language)
		if err != nil {
			return err
		}
		rows = append(rows, row{figure: "inflection by the first solution: " + language, value: accuracy, unit: percent})
	}
	s, err := b.tuned(ctx, tatoeba())
	if err != nil {
		return err
	}
	_, spent, err := b.translate(ctx, s, 1, "--engine", "analogy")
	if err != nil {
		return err
	}
	rows = append(rows, row{"`analogy` on tatoeba-de-en, CPU for a sentence", 1000 * spent.CPU / float64(len(s.sources)), milliseconds, under(20), "Lepage and Denoual (2005): 730 ms"})
	b.printFigures("Analogy", rows,
		"Each development lemma of SIGMORPHON 2016 is inflected after the training lemma that has the same features and shares the longest ending.", differences, s.note)
	return nil
}

// lepageExamples counts the verdicts that the solver does not share, and lists them.
func (b *bench) lepageExamples() (rows []row, note string, err error) {
	table, err := readTable(filepath.Join(b.data, "analogy", "lepage-examples.tsv"), 7)
	if err != nil {
		return nil, "", err
	}
	var natural, formal float64
	for _, example := range table[1:] {
		field := func(name string) string { return example[max(0, slices.Index(table[0], name))] }
		verdict, err := claimHolds(field("claim"), field("A"), field("B"), field("C"), field("D"))
		if err != nil {
			return nil, "", err
		}
		if fmt.Sprint(verdict) == field("expected") {
			continue
		}
		note += fmt.Sprintf("The solver differs on `%s : %s :: %s : %s` (its verdict on \"%s\" is %v). ", field("A"), field("B"), field("C"), field("D"), field("claim"), verdict)
		if strings.Contains(field("group"), "FORMELS") {
			formal++
		} else {
			natural++
		}
	}
	return []row{
		{"Lepage's examples in natural languages: verdicts that differ", natural, whole, atMost(0), ""},
		{figure: "Lepage's formal examples: verdicts that differ", value: formal, unit: whole},
	}, note, nil
}

func claimHolds(claim, a, b, c, d string) (bool, error) {
	if claim == "holds" {
		return analogy.Holds(a, b, c, d)
	}
	solutions, err := analogy.Solve(a, b, c)
	return len(solutions) > 0 && solutions[0] == d, err
}

// inflection returns the percentage of development forms that the solver gets right.
func (b *bench) inflection(language string) (float64, error) {
	const lemma, features, form = 0, 1, 2
	train, err := readTable(filepath.Join(b.data, "analogy", language+"-task1-train.tsv.gz"), 3)
	if err != nil {
		return 0, err
	}
	dev, err := readTable(filepath.Join(b.data, "analogy", language+"-task1-dev.tsv.gz"), 3)
	if err != nil {
		return 0, err
	}
	correct := 0
	for _, word := range dev {
		var model []string
		for _, known := range train {
			if known[features] == word[features] && (model == nil || sharedEnding(known[lemma], word[lemma]) > sharedEnding(model[lemma], word[lemma])) {
				model = known
			}
		}
		if model == nil {
			continue
		}
		if right, err := claimHolds("solves", model[lemma], model[form], word[lemma], word[form]); err != nil {
			return 0, err
		} else if right {
			correct++
		}
	}
	return 100 * float64(correct) / float64(len(dev)), nil
}

func sharedEnding(a, b string) (bytes int) {
	for bytes < min(len(a), len(b)) && a[len(a)-1-bytes] == b[len(b)-1-bytes] {
		bytes++
	}
	return bytes
}

// readTable reads a tab-separated file that has at least one row, all of equal width.
func readTable(path string, columns int) (table [][]string, err error) {
	lines, err := format.ReadLines(path, format.Options{})
	if err != nil {
		return nil, err
	}
	for i, line := range lines {
		if table = append(table, strings.Split(line, "\t")); len(table[i]) != columns {
			return nil, fmt.Errorf("%s, line %d: %d columns in place of %d", path, i+1, len(table[i]), columns)
		}
	}
	if len(table) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	return table, nil
}

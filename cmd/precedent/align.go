package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/format"
)

func alignCommand() *cli.Command {
	return &cli.Command{
		Name:        "align",
		Usage:       "find what corresponds in a text and its translation",
		Subcommands: []*cli.Command{alignWordsCommand(), alignSentencesCommand()},
	}
}

func alignWordsCommand() *cli.Command {
	return &cli.Command{
		Name:      "words",
		Usage:     "link the words of parallel files",
		UsageText: "precedent align words [options] SOURCE TARGET",
		Description: "Learns from the two files alone, and prints a line of links for each pair of lines.\n" +
			"The link 2-3 joins source word 2 and target word 3, counted from 0; --json shows the words too.\n" +
			"With --gold it prints precision, recall and the error rate instead. No store is needed.\n" +
			"--grid draws each pair: # is a link and ? a possible one. With --gold, x is a wrong link and o a missed one.",
		Flags: slices.Concat([]cli.Flag{
			choiceFlag("model", "the model that finds the links", align.KindNames()...),
			choiceFlag("symmetrize", "how the two directions are merged", align.HeuristicNames()...),
			&cli.StringFlag{Name: "links", Usage: "learn nothing, and take the links in `FILE`, which may cover only the first lines", TakesFile: true},
			&cli.StringFlag{Name: "gold", Usage: "score against the links in `FILE`, which may cover only the first lines", TakesFile: true},
			&cli.BoolFlag{Name: "grid", Usage: "draw each pair as a grid", DisableDefaultText: true},
			&cli.BoolFlag{Name: "tokenized", Usage: "split at spaces only", DisableDefaultText: true},
			encodingFlag(),
		}, directionFlags()),
		Action: runAlignWords,
	}
}

func runAlignWords(c *cli.Context) error {
	if err := checkAlignWords(c); err != nil {
		return err
	}
	if c.IsSet("gold") && !c.Bool("grid") {
		return report(c, func() (any, string, error) { return scoreAlignment(c) })
	}
	return withOutput(c, func(output *format.Output) error {
		a, err := findLinks(c)
		if err != nil {
			return err
		}
		var line []byte
		for i, links := range a.links {
			switch {
			case c.Bool("json"):
				err = printJSON(output, a.describe(i, links))
			case c.Bool("grid"):
				_, err = fmt.Fprintf(output, "line %d\n%s\n", i+1, a.draw(i))
			default:
				line = append(align.AppendLinks(line[:0], links), '\n')
				_, err = output.Write(line)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func checkAlignWords(c *cli.Context) error {
	if err := wantArguments(c, "SOURCE", "TARGET"); err != nil {
		return err
	}
	inputs := []string{c.Args().Get(0), c.Args().Get(1), c.String("gold"), c.String("links")}
	switch {
	case slices.Contains(inputs[slices.Index(inputs, "-")+1:], "-"):
		return usagef("only one of the files can be standard input")
	case c.IsSet("links") && (c.IsSet("model") || c.IsSet("symmetrize")):
		return usagef("--links takes the links as they are, so it cannot go with --model or --symmetrize")
	case c.Bool("grid") && c.Bool("json"):
		return usagef("choose either --grid or --json")
	}
	return nil
}

// A linkedCorpus has links for its first pairs: for those of the reference, if there is one.
type linkedCorpus struct {
	*wordCorpus
	links       [][]align.Link
	given, gold []align.Gold // the files of --links and --gold
}

// findLinks reads all files before it learns anything, so that a mistake in one shows at once.
func findLinks(c *cli.Context) (*linkedCorpus, error) {
	corpus, err := readWordCorpus(c)
	if err != nil {
		return nil, err
	}
	a := &linkedCorpus{wordCorpus: corpus}
	if c.IsSet("gold") {
		if a.gold, err = readGold(c.String("gold"), corpus.pairs); err != nil {
			return nil, err
		}
	}
	if c.IsSet("links") {
		err = a.readLinks(c.String("links"))
	} else {
		a.links, err = corpus.align(c)
	}
	if err == nil && a.gold != nil {
		a.links = a.links[:len(a.gold)]
	}
	return a, err
}

func (a *linkedCorpus) readLinks(path string) (err error) {
	if a.given, err = readGold(path, a.pairs); err != nil {
		return err
	}
	if len(a.given) < len(a.gold) {
		return &format.Error{
			File: path, Cause: fmt.Errorf("has %s, and the reference %d", count(len(a.given), "line"), len(a.gold)),
			Remedy: "give links for every pair that the reference has",
		}
	}
	for _, given := range a.given {
		a.links = append(a.links, given.All())
	}
	return nil
}

func (a *linkedCorpus) draw(pair int) string {
	source, target := a.source.spell(a.pairs[pair].Source), a.target.spell(a.pairs[pair].Target)
	for _, words := range [][]string{source, target} {
		for i, word := range words {
			words[i] = visible(word)
		}
	}
	switch {
	case a.gold != nil:
		return align.DrawAgainst(source, target, a.links[pair], a.gold[pair])
	case a.given != nil:
		return align.Draw(source, target, a.given[pair])
	}
	return align.Draw(source, target, align.Gold{Sure: a.links[pair]})
}

func scoreAlignment(c *cli.Context) (any, string, error) {
	linked, err := findLinks(c)
	if err != nil {
		return nil, "", err
	}
	a, pairs := align.ErrorRate(linked.links, linked.gold), len(linked.gold)
	round := func(x float64) float64 { return math.Round(x*1e4) / 1e4 }
	return map[string]any{"pairs": pairs, "precision": round(a.Precision), "recall": round(a.Recall), "error_rate": round(a.ErrorRate)},
		fmt.Sprintf("pairs      %6d\nprecision  %6.2f\nrecall     %6.2f\nerror rate %6.2f", pairs, a.Precision, a.Recall, a.ErrorRate), nil
}

// readGold reads links for the first pairs, and checks that they fit them.
func readGold(path string, pairs []align.Pair) ([]align.Gold, error) {
	lines, err := format.ReadLines(path, format.Options{})
	if err != nil {
		return nil, err
	}
	if len(lines) == 0 || len(lines) > len(pairs) {
		return nil, &format.Error{
			File: path, Cause: fmt.Errorf("has %s, for %s", count(len(lines), "line"), count(len(pairs), "pair")),
			Remedy: "give one line of links for each of the first pairs",
		}
	}
	gold := make([]align.Gold, len(lines))
	for i, line := range lines {
		if gold[i], err = align.ParseGold(line); err != nil {
			return nil, &format.Error{File: path, Line: i + 1, Cause: err, Remedy: "write a sure link as 3-4 and a possible one as 3?4"}
		}
		sourceWords, targetWords := len(pairs[i].Source), len(pairs[i].Target)
		for _, l := range gold[i].All() {
			if int(l.Source) >= sourceWords || int(l.Target) >= targetWords {
				return nil, &format.Error{
					File: path, Line: i + 1,
					Cause:  fmt.Errorf("the link %d-%d is outside a pair of %d and %d words", l.Source, l.Target, sourceWords, targetWords),
					Remedy: "count from 0, source first, and use --tokenized if the words are split already",
				}
			}
		}
	}
	return gold, nil
}

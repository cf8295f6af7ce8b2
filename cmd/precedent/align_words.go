package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/format"
)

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
			&cli.BoolFlag{Name: "tokenized", Usage: "the text is split into words already", DisableDefaultText: true},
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
	switch {
	case c.IsSet("links") && (c.IsSet("model") || c.IsSet("symmetrize")):
		return usagef("--links takes the links as they are, so it cannot go with --model or --symmetrize")
	case c.Bool("grid") && c.Bool("json"):
		return usagef("give either --grid or --json, not both")
	}
	return oneStandardInput(c.Args().Get(0), c.Args().Get(1), c.String("gold"), c.String("links"))
}

func (a *linkedCorpus) draw(pair int) string {
	source, target := a.source.Spell(a.pairs[pair].Source), a.target.Spell(a.pairs[pair].Target)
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

// describe returns the JSON form of a pair's links.
func (w *wordCorpus) describe(pair int, links []align.Link) any {
	positions := make([][2]uint16, len(links))
	for i, l := range links {
		positions[i] = [2]uint16{l.Source, l.Target}
	}
	return struct {
		Source []string    `json:"source"`
		Target []string    `json:"target"`
		Links  [][2]uint16 `json:"links"`
	}{w.source.Spell(w.pairs[pair].Source), w.target.Spell(w.pairs[pair].Target), positions}
}

package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/metric"
)

func scoreCommand() *cli.Command {
	return &cli.Command{
		Name:      "score",
		Usage:     "measure translations against references",
		UsageText: "precedent score --reference FILE [--reference FILE] [options] [HYPOTHESIS]",
		Description: "Prints BLEU, chrF2, chrF2++, TER, NIST, WER and PER of the translations in HYPOTHESIS,\n" +
			"each with a signature of its settings. Lower is better for TER, WER and PER.\n" +
			"A .jsonl reference has a JSON array of references on each line. No store is needed.",
		Flags: append(metricFlags(),
			&cli.StringFlag{Name: "input", Usage: "read the translations from `FILE`", DefaultText: "HYPOTHESIS, or standard input", TakesFile: true},
			encodingFlag(),
		),
		Action: runScore,
	}
}

// metricFlags are for commands that call metricOptions.
func metricFlags() []cli.Flag {
	return []cli.Flag{
		filesFlag("reference", "correct translations are in `FILE`; repeat for several"),
		&cli.BoolFlag{Name: "lowercase", Usage: "ignore case", DisableDefaultText: true},
		choiceFlag("tokenize", "split off punctuation, or split at spaces only", "13a", "none"),
	}
}

func metricOptions(c *cli.Context) metric.Options {
	return metric.Options{Lowercase: c.Bool("lowercase"), Tokenized: c.String("tokenize") == "none", Threads: c.Int("threads")}
}

func runScore(c *cli.Context) error {
	path, referencePaths := cmp.Or(c.Args().First(), c.String("input"), "-"), c.StringSlice("reference")
	switch {
	case len(referencePaths) == 0:
		return usagef("name the correct translations with --reference")
	case c.NArg() > 1 || c.NArg() == 1 && c.IsSet("input"):
		return usagef("score takes one file of translations; give each reference its own --reference")
	case c.NArg() == 0 && !c.IsSet("input") && isTerminal(os.Stdin):
		return usagef("name the file of translations to score, or pipe them in")
	}
	if err := oneStandardInput(append([]string{path}, referencePaths...)...); err != nil {
		return err
	}
	return report(c, func() (any, string, error) {
		references, sum, err := scoreFile(c, path, referencePaths)
		if err != nil {
			return nil, "", err
		}
		scores := map[string]float64{}
		var lines []string
		for _, m := range metric.All() {
			score := sum.Score(m)
			scores[m.String()] = math.Round(score*1e4) / 1e4
			lines = append(lines, fmt.Sprintf("%-7s %6.2f  %s", m, score, references.Signature(m)))
		}
		return scores, strings.Join(lines, "\n"), nil
	})
}

func scoreFile(c *cli.Context, path string, referencePaths []string) (*metric.References, *metric.Stats, error) {
	options := textOptions(c)
	texts, err := format.ReadReferences(referencePaths, options)
	if err != nil {
		return nil, nil, err
	}
	hypotheses, err := format.ReadLines(path, options)
	if err != nil {
		return nil, nil, err
	}
	if err := format.SameLength(path, len(hypotheses), referencePaths[0], len(texts)); err != nil {
		return nil, nil, err
	}
	references, err := metric.NewReferences(c.Context, texts, metricOptions(c))
	if err != nil {
		return nil, nil, err
	}
	stats, err := references.Compare(c.Context, hypotheses)
	return references, metric.Sum(stats), err
}

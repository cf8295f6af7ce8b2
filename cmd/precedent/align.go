package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

func alignCommand() *cli.Command {
	return &cli.Command{
		Name:        "align",
		Usage:       "find what corresponds in a text and its translation",
		Subcommands: append(sentenceCommands(), alignWordsCommand()),
	}
}

func alignWordsCommand() *cli.Command {
	return &cli.Command{
		Name:      "words",
		Usage:     "link the words of parallel files",
		UsageText: "precedent align words [options] SOURCE TARGET",
		Description: "Learns from the two files alone, and prints a line of links for each pair of lines.\n" +
			"The link 2-3 joins source word 2 and target word 3, counted from 0; --json shows the words too.\n" +
			"With --gold it prints precision, recall and the error rate instead. No store is needed.",
		Flags: slices.Concat([]cli.Flag{
			choiceFlag("model", "how positions are modelled", align.KindNames()...),
			choiceFlag("symmetrize", "how the two directions are merged", align.HeuristicNames()...),
			&cli.StringFlag{Name: "gold", Usage: "score against the links in `FILE`, which may cover only the first lines", TakesFile: true},
			&cli.BoolFlag{Name: "tokenized", Usage: "split at spaces only", DisableDefaultText: true},
			encodingFlag(),
		}, directionFlags()),
		Action: runAlignWords,
	}
}

func runAlignWords(c *cli.Context) error {
	if err := wantArguments(c, "SOURCE", "TARGET"); err != nil {
		return err
	}
	if inputs := []string{c.Args().Get(0), c.Args().Get(1), c.String("gold")}; slices.Contains(inputs[slices.Index(inputs, "-")+1:], "-") {
		return usagef("only one of the files can be standard input")
	}
	if c.IsSet("gold") {
		return report(c, func() (any, string, error) { return scoreAlignment(c) })
	}
	return withOutput(c, func(output *format.Output) error {
		corpus, err := readWordCorpus(c)
		if err != nil {
			return err
		}
		links, err := corpus.align(c)
		if err != nil {
			return err
		}
		var line []byte
		for i := range links {
			if c.Bool("json") {
				err = printJSON(output, corpus.describe(i, links[i]))
			} else {
				line = append(align.AppendLinks(line[:0], links[i]), '\n')
				_, err = output.Write(line)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func scoreAlignment(c *cli.Context) (any, string, error) {
	corpus, err := readWordCorpus(c)
	if err != nil {
		return nil, "", err
	}
	gold, err := readGold(c.String("gold"), corpus.pairs)
	if err != nil {
		return nil, "", err
	}
	links, err := corpus.align(c)
	if err != nil {
		return nil, "", err
	}
	a := align.ErrorRate(links, gold)
	round := func(x float64) float64 { return math.Round(x*1e4) / 1e4 }
	return map[string]any{"pairs": len(gold), "precision": round(a.Precision), "recall": round(a.Recall), "error_rate": round(a.ErrorRate)},
		fmt.Sprintf("pairs      %6d\nprecision  %6.2f\nrecall     %6.2f\nerror rate %6.2f", len(gold), a.Precision, a.Recall, a.ErrorRate), nil
}

// readGold reads reference links for the first pairs, and checks that they fit them.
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
		for _, l := range slices.Concat(gold[i].Sure, gold[i].Possible) {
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

// A wordCorpus is a pair of files as word ids.
type wordCorpus struct {
	pairs          []align.Pair
	source, target *wordReader
}

func readWordCorpus(c *cli.Context) (*wordCorpus, error) {
	corpus := &wordCorpus{source: newWordReader(c, c.String("from")), target: newWordReader(c, c.String("to"))}
	bar := newProgress()
	defer bar.clear()
	options := format.Options{Encoding: c.String("encoding"), Progress: func(read, total int64) { bar.update("reading", read, total) }}
	for record, err := range format.Parallel(c.Args().Get(0), c.Args().Get(1), options) {
		if err != nil {
			return nil, err
		}
		if err := c.Err(); err != nil {
			return nil, err
		}
		corpus.pairs = append(corpus.pairs, align.Pair{Source: corpus.source.read(record.Source), Target: corpus.target.read(record.Target)})
	}
	return corpus, nil
}

func (w *wordCorpus) align(c *cli.Context) ([][]align.Link, error) {
	long := 0
	for _, p := range w.pairs {
		if max(len(p.Source), len(p.Target)) > align.MaxWords {
			long++
		}
	}
	if long > 0 {
		fmt.Fprintf(os.Stderr, "precedent: no links for %s with more than %d words on a side\n", count(long, "pair"), align.MaxWords)
	}
	bar := newProgress()
	defer bar.clear()
	_, links, err := align.Train(c.Context, w.pairs, w.source.words, w.target.words, align.Options{
		Model:     align.Kind(slices.Index(align.KindNames(), c.String("model"))),
		Heuristic: align.Heuristic(slices.Index(align.HeuristicNames(), c.String("symmetrize"))),
		Threads:   c.Int("threads"),
		Progress:  func(done, total int) { bar.update("aligning", int64(done), int64(total)) },
	})
	return links, err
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
	}{w.source.spell(w.pairs[pair].Source), w.target.spell(w.pairs[pair].Target), positions}
}

// A wordReader numbers the lower-cased words of one side.
type wordReader struct {
	tokenizer *text.Tokenizer // nil to split at spaces
	words     *vocab.Vocabulary
}

func newWordReader(c *cli.Context, language string) *wordReader {
	r := &wordReader{words: vocab.New("")} // the aligner keeps id 0 for the empty word
	if !c.Bool("tokenized") {
		r.tokenizer = text.NewTokenizer(language, false)
	}
	return r
}

func (r *wordReader) read(line string) []uint32 {
	var words []string
	if r.tokenizer == nil {
		// Other kinds of space may be words, and positions must be those the user counts.
		words = strings.FieldsFunc(line, func(c rune) bool { return c == ' ' || c == '\t' })
	} else {
		// Text rather than Key: a number is best matched by its digits, not its class.
		for _, token := range r.tokenizer.Split(line).Tokens {
			words = append(words, token.Text)
		}
	}
	ids := make([]uint32, len(words))
	for i, word := range words {
		ids[i] = r.words.Add(strings.ToLower(word))
	}
	return ids
}

func (r *wordReader) spell(ids []uint32) []string {
	words := make([]string, len(ids))
	for i, id := range ids {
		words[i] = r.words.Word(id)
	}
	return words
}

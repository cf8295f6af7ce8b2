package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/corpus/wordlist"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
)

// A wordCorpus is a pair of files as word ids.
type wordCorpus struct {
	pairs          []align.Pair
	source, target *wordlist.List
}

func alignedWords(c *cli.Context, language string) *wordlist.List {
	if c.Bool("tokenized") {
		return wordlist.BySpaces()
	}
	return wordlist.ByTexts(text.NewTokenizer(language, false))
}

func readWordCorpus(c *cli.Context) (*wordCorpus, error) {
	corpus := &wordCorpus{source: alignedWords(c, c.String("from")), target: alignedWords(c, c.String("to"))}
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
		corpus.pairs = append(corpus.pairs, align.Pair{Source: corpus.source.Add(record.Source), Target: corpus.target.Add(record.Target)})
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
	_, links, err := align.Train(c.Context, w.pairs, w.source.Words, w.target.Words, align.Options{
		Model:     align.Kind(slices.Index(align.KindNames(), c.String("model"))),
		Heuristic: align.Heuristic(slices.Index(align.HeuristicNames(), c.String("symmetrize"))),
		Threads:   c.Int("threads"),
		Progress:  bar.counting("aligning"),
	})
	return links, err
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

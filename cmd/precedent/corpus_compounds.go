package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/syntax"
)

func compoundsCommand() *cli.Command {
	return &cli.Command{
		Name:      "compounds",
		Usage:     "split the compound words of a text",
		UsageText: "precedent corpus compounds [options] SOURCE [TARGET]",
		Description: "Learns from the files alone, and prints each compound of SOURCE, its parts and its count.\n" +
			"The methods parallel and pos need its translation, TARGET. Only pos needs a store, for its tagger\n" +
			"of the language --from, and not even that with --tags.",
		Flags: slices.Concat([]cli.Flag{
			choiceFlag("method", "how a split is chosen", "frequency", "eager", "parallel", "pos"),
			&cli.StringFlag{Name: "tags", Usage: "take parts of speech from the CoNLL-U `FILE`", TakesFile: true},
			cutTextFlag(), encodingFlag(),
		}, directionFlags()),
		Action: runCompounds,
	}
}

func runCompounds(c *cli.Context) error {
	method := c.String("method")
	guided := method == "parallel" || method == "pos"
	switch {
	case guided && c.NArg() != 2:
		return usagef("--method %s takes SOURCE and its translation, TARGET", method)
	case !guided && c.NArg() != 1:
		return usagef("--method %s takes SOURCE alone; parallel and pos take TARGET too", method)
	case method == "pos" && !c.IsSet("tags") && c.String("from") == "":
		return usagef("--method pos needs parts of speech; give --from for the store's tagger, or name a CoNLL-U file with --tags")
	case method != "pos" && c.IsSet("tags"):
		return usagef("--tags is only for --method pos")
	}
	if err := oneStandardInput(c, "input", "tags"); err != nil {
		return err
	}
	return withOutput(c, func(output *format.Output) error {
		learn, source := unguidedSplitter, newWordList(c.String("from"))
		if guided {
			learn = guidedSplitter
		}
		splitter, err := learn(c, source)
		if err != nil {
			return err
		}
		return source.printCuts(c, output, "", splitter.Split)
	})
}

func unguidedSplitter(c *cli.Context, source *wordList) (*morph.Splitter, error) {
	if err := source.addFile(c, c.Args().First()); err != nil {
		return nil, err
	}
	splitter := morph.NewSplitter(source.words, source.counts)
	if c.String("method") == "eager" {
		splitter = splitter.Eager()
	}
	return splitter, nil
}

func guidedSplitter(c *cli.Context, source *wordList) (splitter *morph.Splitter, err error) {
	tags := morph.Tags{} // with none, every word may be a part
	switch {
	case c.IsSet("tags"):
		if tags, err = morph.ReadTags(c.String("tags"), format.Options{Encoding: c.String("encoding")}); err != nil {
			return nil, err
		}
	case c.String("method") == "pos":
		err = withAnalyser(c, c.String("from"), func(a *syntax.Analyser) (err error) {
			splitter, err = guideSplitter(c, source, tags, func(line string) { tags.AddTree(a.Tags(source.tokenizer.Split(line))) })
			return err
		})
		return splitter, err
	}
	return guideSplitter(c, source, tags, func(string) {})
}

// guideSplitter shows each source line to observe before it consults the tags.
func guideSplitter(c *cli.Context, source *wordList, tags morph.Tags, observe func(line string)) (*morph.Splitter, error) {
	options := format.Options{Encoding: c.String("encoding")}
	target := newWordList(c.String("to"))
	var pairs []align.Pair
	for record, err := range format.Parallel(c.Args().Get(0), c.Args().Get(1), options) {
		if err := cmp.Or(err, c.Err()); err != nil {
			return nil, err
		}
		observe(record.Source)
		pairs = append(pairs, align.Pair{Source: source.add(record.Source), Target: target.add(record.Target)})
	}
	if err := cmp.Or(source.needWords(c.Args().Get(0)), target.needWords(c.Args().Get(1))); err != nil {
		return nil, err
	}
	return morph.NewSplitter(source.words, source.counts).Limited(tags.Content).Guided(c.Context, pairs, source.words, target.words, c.Int("threads"))
}

package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/corpus/wordlist"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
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
	if err := oneStandardInput(append(c.Args().Slice(), c.String("input"), c.String("tags"))...); err != nil {
		return err
	}
	return withOutput(c, func(output *format.Output) (err error) {
		tokenizer := text.NewTokenizer(c.String("from"), false)
		source := wordlist.ByKeys(tokenizer)
		var splitter *morph.Splitter
		if guided {
			splitter, err = guidedSplitter(c, tokenizer, source)
		} else {
			splitter, err = unguidedSplitter(c, source)
		}
		if err != nil {
			return err
		}
		return cutter{tokenizer, splitter.Split, ""}.print(c, output, source)
	})
}

func unguidedSplitter(c *cli.Context, source *wordlist.List) (*morph.Splitter, error) {
	if err := source.AddFile(c.Context, c.Args().First(), textOptions(c)); err != nil {
		return nil, err
	}
	splitter := morph.NewSplitter(source.Words, source.Counts)
	if c.String("method") == "eager" {
		splitter = splitter.Eager()
	}
	return splitter, nil
}

func guidedSplitter(c *cli.Context, tokenizer *text.Tokenizer, source *wordlist.List) (splitter *morph.Splitter, err error) {
	tags := morph.Tags{} // with none, every word may be a part
	switch {
	case c.IsSet("tags"):
		if tags, err = morph.ReadTags(c.String("tags"), textOptions(c)); err != nil {
			return nil, err
		}
	case c.String("method") == "pos":
		err = withAnalyser(c, c.String("from"), func(a *syntax.Analyser) (err error) {
			splitter, err = guideSplitter(c, source, tags, func(line string) { tags.AddTree(a.Tags(tokenizer.Split(line))) })
			return err
		})
		return splitter, err
	}
	return guideSplitter(c, source, tags, func(string) {})
}

// guideSplitter shows each source line to observe before it consults the tags.
func guideSplitter(c *cli.Context, source *wordlist.List, tags morph.Tags, observe func(line string)) (*morph.Splitter, error) {
	target := wordlist.ByKeys(text.NewTokenizer(c.String("to"), false))
	var pairs []align.Pair
	for record, err := range format.Parallel(c.Args().Get(0), c.Args().Get(1), textOptions(c)) {
		if err := cmp.Or(err, c.Err()); err != nil {
			return nil, err
		}
		observe(record.Source)
		pairs = append(pairs, align.Pair{Source: source.Add(record.Source), Target: target.Add(record.Target)})
	}
	if err := cmp.Or(source.NeedWords(c.Args().Get(0)), target.NeedWords(c.Args().Get(1))); err != nil {
		return nil, err
	}
	return morph.NewSplitter(source.Words, source.Counts).Limited(tags.Content).Guided(c.Context, pairs, source.Words, target.Words, c.Int("threads"))
}

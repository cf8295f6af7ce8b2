package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/wordlist"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/text"
)

func stemsCommand() *cli.Command {
	return &cli.Command{
		Name:      "stems",
		Usage:     "find the stems and suffixes of a text's words",
		UsageText: "precedent corpus stems [options] FILE",
		Description: "Learns from the file alone, and prints each word that has a suffix, its parts and its count.\n" +
			"--length 6 --ratio 30 keeps only the surer cuts. No store is needed.",
		Flags: []cli.Flag{
			rangeFlag("length", "cut only words of more than `N` letters", 0, 0, 100),
			rangeFlag("ratio", "cut only suffixes of less than `PERCENT` of the letters", 100, 0, 100),
			&cli.BoolFlag{Name: "signatures", Usage: "print each set of suffixes with the stems that take it", DisableDefaultText: true},
			languageFlag("lang", "the language, as a `TAG`; it bears on capitals and apostrophes"),
			cutTextFlag(), encodingFlag(),
		},
		Action: runStems,
	}
}

func runStems(c *cli.Context) error {
	if err := cmp.Or(wantArguments(c, "FILE"), oneStandardInput(c.Args().First(), c.String("input"))); err != nil {
		return err
	}
	if c.Bool("signatures") && c.IsSet("input") {
		return usagef("give either --signatures or --input, not both")
	}
	return withOutput(c, func(output *format.Output) error {
		tokenizer := text.NewTokenizer(c.String("lang"), false)
		list := wordlist.ByKeys(tokenizer)
		if err := list.AddFile(c.Context, c.Args().First(), textOptions(c)); err != nil {
			return err
		}
		segmenter, err := morph.NewSegmenter(c.Context, list.Spell(list.IDs()))
		if err != nil {
			return err
		}
		filter := morph.Filter{Length: int32(c.Int("length")), Percent: int32(c.Int("ratio"))}
		if c.Bool("signatures") {
			return printSignatures(c, output, segmenter.Signatures(filter))
		}
		cut := func(word string) []string { return segmenter.Segment(word, filter) }
		return cutter{tokenizer, cut, "+"}.print(c, output, list)
	})
}

func printSignatures(c *cli.Context, output *format.Output, signatures []morph.Signature) error {
	for _, s := range signatures {
		line := fmt.Sprintf("+%s\t%s", strings.Join(s.Suffixes, " +"), strings.Join(s.Stems, " "))
		if err := printResult(c, output, map[string][]string{"suffixes": s.Suffixes, "stems": s.Stems}, line); err != nil {
			return err
		}
	}
	return nil
}

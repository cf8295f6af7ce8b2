package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/store"
)

func syntaxCommand() *cli.Command {
	return &cli.Command{
		Name:        "syntax",
		Usage:       "train and run a tagger and dependency parser",
		Subcommands: []*cli.Command{syntaxTrainCommand(), syntaxParseCommand(), syntaxImportCommand(), reorderCommand()},
	}
}

func syntaxLanguageFlag() cli.Flag {
	return languageFlag("lang", "the language, as a `TAG` such as de or pt-BR")
}

func syntaxLanguage(c *cli.Context) (string, error) {
	if c.String("lang") == "" {
		return "", usagef("give the language with --lang")
	}
	return flaggedLanguage(c, "lang"), nil
}

func syntaxTrainCommand() *cli.Command {
	return &cli.Command{
		Name:      "train",
		Usage:     "learn a tagger, a lemmatiser and a parser from treebanks",
		UsageText: "precedent syntax train --lang TAG [options] TREEBANK...",
		Description: "A TREEBANK is a CoNLL-U file, such as those at universaldependencies.org. The parser serves\n" +
			"every memory of the store, and replaces an earlier one for the language.",
		Flags:  []cli.Flag{syntaxLanguageFlag(), encodingFlag()},
		Action: func(c *cli.Context) error { return storeSyntax(c, (*precedent.Store).TrainParser) },
	}
}

func syntaxImportCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "keep trees that another parser has made",
		UsageText: "precedent syntax import --lang TAG [--replace] [options] FILE...",
		Description: "A FILE is CoNLL-U. Training and translation use its trees for those sentences, and the store's\n" +
			"own parser, if it has one, for the others. If a file has a fault, nothing is added.",
		Flags: []cli.Flag{
			syntaxLanguageFlag(), encodingFlag(),
			&cli.BoolFlag{Name: "replace", Usage: "drop the language's earlier trees", DisableDefaultText: true},
		},
		Action: func(c *cli.Context) error { return storeSyntax(c, (*precedent.Store).ImportTrees) },
	}
}

func storeSyntax(c *cli.Context, write func(*precedent.Store, context.Context, string, []string, precedent.SyntaxOptions) (precedent.SyntaxInfo, error)) error {
	language, err := syntaxLanguage(c)
	if err != nil {
		return err
	}
	if c.NArg() == 0 {
		return usagef("name a CoNLL-U file")
	}
	return reportOnStore(c, true, func(opened *precedent.Store, progress precedent.Progress) (any, string, error) {
		info, err := write(opened, c.Context, language, c.Args().Slice(), precedent.SyntaxOptions{
			Encoding: c.String("encoding"), Replace: c.Bool("replace"), Progress: progress,
		})
		return info, describeSyntax(info), err
	})
}

func describeSyntax(info precedent.SyntaxInfo) string {
	var parts []string
	if info.Treebank > 0 {
		parts = append(parts, "a parser trained on "+count(info.Treebank, "sentence"))
	}
	if info.Supplied > 0 {
		parts = append(parts, count(info.Supplied, "supplied tree"))
	}
	if len(parts) == 0 {
		parts = []string{"nothing that can be read; train or import it again"}
	}
	return fmt.Sprintf("Syntax of %s: %s.", info.Language, strings.Join(parts, ", and "))
}

// withAnalyser gives work the parser and supplied trees that the store has for a language.
func withAnalyser(c *cli.Context, language string, work func(*syntax.Analyser) error) error {
	err := model.WithView(storePath(c), func(view *store.View) error {
		analyser, err := model.OpenAnalyser(view, language)
		if err != nil {
			return err
		}
		return work(analyser)
	})
	if errors.Is(err, store.ErrNoStore) {
		return fmt.Errorf(`%w for %s, and no store in %s; run "precedent syntax train --lang %[2]s TREEBANK" first`, model.ErrNoParser, language, storePath(c))
	}
	return err
}

// sentenceFlags are for commands that read text or CoNLL-U, and call readsCoNLLU.
func sentenceFlags() []cli.Flag {
	return append(inputFlags(),
		&cli.BoolFlag{Name: "conllu", Usage: "the input is CoNLL-U", DefaultText: "if its name says so"},
		&cli.BoolFlag{Name: "tokenized", Usage: "the text is split into words already", DisableDefaultText: true},
	)
}

func readsCoNLLU(c *cli.Context) (bool, error) {
	reads := c.Bool("conllu") || !c.IsSet("conllu") && strings.Contains(strings.ToLower(filepath.Base(c.String("input"))), ".conllu")
	if reads && c.NArg() > 0 {
		return false, usagef("give CoNLL-U with --input or on standard input, not as arguments")
	}
	return reads, nil
}

func formsOf(tree syntax.Tree) []string {
	forms := make([]string, len(tree))
	for i := range tree {
		forms[i] = tree[i].Form
	}
	return forms
}

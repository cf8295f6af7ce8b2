package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/syntax/restructure"
	"github.com/precedent-mt/precedent/internal/text"
)

func reorderCommand() *cli.Command {
	language := languageFlag("lang", "the kind of German, as a `TAG` such as de-CH")
	language.Value = "de"
	return &cli.Command{
		Name:      "reorder",
		Usage:     "put German clauses into English word order",
		UsageText: "precedent syntax reorder [options] [TEXT...]\nprecedent syntax reorder [options] --input TREES.conllu",
		Description: "Shows what \"train --set reorder=clause\" does to a sentence. Text, one sentence per line, needs the\n" +
			"store's German parser. CoNLL-U is reordered by its own trees, and needs no store.\n" +
			"--json adds the new order of the words, counted from 0, and the rules that moved them.",
		Flags:  append(sentenceFlags(), language),
		Action: runSyntaxReorder,
	}
}

func runSyntaxReorder(c *cli.Context) error {
	language, err := syntaxLanguage(c)
	if err != nil {
		return err
	}
	if langtag.Primary(language) != "de" {
		return usagef(`the clause rules are for German, not %s; for other languages, train with "--set reorder=learned"`, language)
	}
	if trees, err := readsCoNLLU(c); err != nil {
		return err
	} else if trees {
		return reorderTrees(c)
	}
	tokenizer := text.NewTokenizer(language, c.Bool("tokenized"))
	return withAnalyser(c, language, func(a *syntax.Analyser) error {
		return answerEach(c, func(w io.Writer, line string) error {
			tokens, _ := tokenizer.Split(line).WithoutElements()
			return printReordered(c, w, line, a.Tree(tokens))
		})
	})
}

func reorderTrees(c *cli.Context) error {
	return withOutput(c, func(output *format.Output) error {
		for sentence, err := range syntax.ReadTreebank([]string{inputPath(c)}, textOptions(c)) {
			if err := cmp.Or(err, c.Err()); err != nil {
				return err
			}
			tree := syntax.TreeOf(&sentence)
			if err := printReordered(c, output, strings.Join(formsOf(tree), " "), tree); err != nil {
				return err
			}
		}
		return nil
	})
}

func printReordered(c *cli.Context, w io.Writer, input string, tree syntax.Tree) error {
	order, moves := restructure.Apply(tree, restructure.Negation)
	words := make([]string, len(order))
	for place, word := range order {
		words[place] = tree[word].Form
	}
	reordered := strings.Join(words, " ")
	if !c.Bool("json") {
		_, err := fmt.Fprintln(w, visible(reordered))
		return err
	}
	type firing struct {
		Rule  int    `json:"rule"`
		Name  string `json:"name"`
		Moved []int  `json:"moved"`
	}
	rules := make([]firing, len(moves))
	for i, move := range moves {
		rules[i] = firing{int(move.Rule), move.Rule.String(), move.Words}
	}
	return printJSON(w, struct {
		Input string   `json:"input"`
		Text  string   `json:"text"`
		Words []string `json:"words"`
		Order []int    `json:"order"`
		Rules []firing `json:"rules"`
	}{input, reordered, formsOf(tree), order, rules})
}

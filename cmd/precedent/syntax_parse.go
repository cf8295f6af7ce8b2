package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

func syntaxParseCommand() *cli.Command {
	return &cli.Command{
		Name:      "parse",
		Usage:     "tag and parse text, or score the parser",
		UsageText: "precedent syntax parse --lang TAG [TEXT...]\nprecedent syntax parse --lang TAG --gold TREEBANK",
		Description: "Reads one sentence per line, or the words of a CoNLL-U file, and writes CoNLL-U.\n" +
			"With --gold it parses the words of a treebank, and prints the percentages that are right.",
		Flags: append(inputFlags(),
			syntaxLanguageFlag(),
			&cli.StringFlag{Name: "gold", Usage: "score the parser against the trees in `FILE`", TakesFile: true},
			&cli.BoolFlag{Name: "conllu", Usage: "the input is CoNLL-U", DefaultText: "if its name says so"},
			&cli.BoolFlag{Name: "tokenized", Usage: "the text is split into words already", DisableDefaultText: true},
			choiceFlag("show", "what to write", "trees", "chunks", "clauses"),
		),
		Action: runSyntaxParse,
	}
}

func runSyntaxParse(c *cli.Context) error {
	language, err := syntaxLanguage(c)
	if err != nil {
		return err
	}
	words := c.Bool("conllu") || strings.Contains(strings.ToLower(c.String("input")), ".conllu")
	switch {
	case c.IsSet("gold") && (c.NArg() > 0 || c.IsSet("input") || c.IsSet("show")):
		return usagef("--gold parses the words of its own file and prints scores, so it takes no other input and no --show")
	case words && c.NArg() > 0:
		return usagef("give CoNLL-U with --input or on standard input, not as arguments")
	}
	return withAnalyser(c, language, func(a *syntax.Analyser) error {
		switch {
		case a.Model == nil && (words || c.IsSet("gold")):
			return fmt.Errorf(`the store has only supplied trees for %s; run "precedent syntax train --lang %[1]s TREEBANK" first`, language)
		case c.IsSet("gold"):
			return report(c, func() (any, string, error) { return scoreParser(c, a.Model) })
		case words:
			return parseWords(c, a.Model)
		}
		tokenizer := text.NewTokenizer(language, c.Bool("tokenized"))
		return answerEach(c, func(w io.Writer, line string) error {
			tokens, _ := tokenizer.Split(line).WithoutElements()
			sentence := a.Sentence(tokens)
			return printSentence(c, w, &sentence)
		})
	})
}

func parseSentence(m *syntax.Model, s *conllu.Sentence) syntax.Tree {
	forms := make([]string, len(s.Words))
	for i := range forms {
		forms[i] = s.Words[i].Form
	}
	return m.Parse(forms)
}

func parseWords(c *cli.Context, m *syntax.Model) error {
	sentences := conllu.Read(cmp.Or(c.String("input"), "-"), format.Options{Encoding: c.String("encoding")})
	return withOutput(c, func(output *format.Output) error {
		return parallel.Live(c.Context, c.Int("threads"), sentences, func(_ int, s conllu.Sentence) ([]byte, error) {
			var printed bytes.Buffer
			parseSentence(m, &s).Annotate(&s)
			err := printSentence(c, &printed, &s)
			return printed.Bytes(), err
		}, func(printed []byte, more bool) error {
			if _, err := output.Write(printed); err != nil || more {
				return err
			}
			return output.Flush()
		})
	})
}

func printSentence(c *cli.Context, w io.Writer, s *conllu.Sentence) error {
	switch show := c.String("show"); {
	case c.Bool("json"):
		return printJSON(w, describeTree(syntax.TreeOf(s)))
	case show != "trees":
		_, err := fmt.Fprintln(w, visible(bracket(syntax.TreeOf(s), show)))
		return err
	case len(s.Words) == 0: // CoNLL-U has no empty sentence
		return nil
	}
	return conllu.Write(w, s)
}

func scoreParser(c *cli.Context, m *syntax.Model) (any, string, error) {
	var t syntax.Tally
	sentences := syntax.ReadTreebank([]string{c.String("gold")}, format.Options{Encoding: c.String("encoding")})
	err := parallel.Ordered(c.Context, c.Int("threads"), sentences, func(_ int, s conllu.Sentence) ([2]syntax.Tree, error) {
		return [2]syntax.Tree{syntax.TreeOf(&s), parseSentence(m, &s)}, nil
	}, func(trees [2]syntax.Tree, _ bool) error {
		t.Add(m, trees[0], trees[1])
		return nil
	})
	values := map[string]float64{"sentences": float64(t.Sentences), "words": float64(t.Words), "standard_words": float64(t.Standard)}
	lines := []string{count(t.Sentences, "sentence") + ", " + count(t.Words, "word")}
	for _, figure := range []struct {
		name      string
		right, of int
	}{
		{"UPOS", t.UPOS, t.Words}, {"XPOS", t.XPOS, t.Words}, {"UFeats", t.Features, t.Words}, {"Lemmas", t.Lemmas, t.Words},
		{"UAS", t.Heads, t.Words}, {"LAS", t.Labelled, t.Words},
		{"reversed", t.Reversed, t.Words}, {"regenerated", t.Regenerated, t.Words},
		{"inflected", t.Inflected, t.Words}, {"inflected_standard", t.StandardInflected, t.Standard},
	} {
		values[figure.name] = math.Round(1e4*float64(figure.right)/float64(max(figure.of, 1))) / 100
		lines = append(lines, fmt.Sprintf("%-18s  %6.2f", figure.name, values[figure.name]))
	}
	return values, strings.Join(lines, "\n"), err
}

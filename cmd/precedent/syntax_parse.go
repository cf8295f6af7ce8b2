package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

func syntaxParseCommand() *cli.Command {
	return &cli.Command{
		Name:      "parse",
		Usage:     "tag and parse text, or score the parser",
		UsageText: "precedent syntax parse --lang TAG [options] [TEXT...]\nprecedent syntax parse --lang TAG [options] --gold TREEBANK",
		Description: "Reads one sentence per line, or the words of a CoNLL-U file, and writes CoNLL-U.\n" +
			"With --gold it parses the words of a treebank, and prints the percentages that are right.",
		Flags: append(sentenceFlags(),
			syntaxLanguageFlag(),
			&cli.StringFlag{Name: "gold", Usage: "score the parser against the trees in `FILE`", TakesFile: true},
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
	words, err := readsCoNLLU(c)
	switch {
	case err != nil:
		return err
	case c.IsSet("gold") && (c.NArg() > 0 || c.IsSet("input") || c.IsSet("show")):
		return usagef("--gold parses the words of its own file and prints scores, so it takes no other input and no --show")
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
	return streamEach(c, conllu.Read(inputPath(c), textOptions(c)), func(w io.Writer, s conllu.Sentence) error {
		parseSentence(m, &s).Annotate(&s)
		return printSentence(c, w, &s)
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
	sentences := syntax.ReadTreebank([]string{c.String("gold")}, textOptions(c))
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

// bracket writes a sentence on one line, with brackets round its chunks or its clauses.
func bracket(t syntax.Tree, show string) string {
	words := formsOf(t)
	enclose := func(label string, start, end int) {
		words[start] = "[" + label + words[start]
		words[end-1] += "]"
	}
	if show == "chunks" {
		for _, chunk := range t.Chunks() {
			if chunk.Kind != syntax.Other {
				enclose(fmt.Sprint(chunk.Kind)+" ", chunk.Start, chunk.End)
			}
		}
	} else {
		spans := t.Spans()
		for _, clause := range t.Clauses() {
			enclose("", spans[clause.Head][0], spans[clause.Head][1])
		}
	}
	return strings.Join(words, " ")
}

// describeTree returns a sentence for JSON. Words count from 1, as in CoNLL-U, and 0 is none.
func describeTree(t syntax.Tree) any {
	type object = map[string]any
	words, chunks, clauses := []object{}, []object{}, []object{}
	for _, w := range t {
		words = append(words, object{"form": w.Form, "lemma": w.Lemma, "upos": w.UPOS, "xpos": w.XPOS, "features": w.Features, "head": w.Head + 1, "relation": w.Relation})
	}
	for _, chunk := range t.Chunks() {
		chunks = append(chunks, object{"kind": fmt.Sprint(chunk.Kind), "first": chunk.Start + 1, "last": chunk.End, "head": chunk.Head + 1})
	}
	for _, clause := range t.Clauses() {
		own := make([]int, len(clause.Words))
		for i, word := range clause.Words {
			own[i] = word + 1
		}
		clauses = append(clauses, object{"head": clause.Head + 1, "words": own, "finite": clause.Finite + 1, "parent": clause.Parent + 1})
	}
	return object{"words": words, "chunks": chunks, "clauses": clauses}
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A wordList is the distinct words of a text, in lower case, with their counts.
type wordList struct {
	tokenizer *text.Tokenizer
	words     *vocab.Vocabulary
	counts    []uint32
}

func newWordList(language string) *wordList {
	// The aligner keeps id 0 for the empty word.
	return &wordList{tokenizer: text.NewTokenizer(language, false), words: vocab.New(""), counts: []uint32{0}}
}

// add counts the words of a line, and returns their ids.
func (l *wordList) add(line string) (ids []uint32) {
	for _, token := range l.tokenizer.Split(line).Tokens {
		id := l.words.Add(token.Key)
		if int(id) == len(l.counts) {
			l.counts = append(l.counts, 0)
		}
		l.counts[id]++
		ids = append(ids, id)
	}
	return ids
}

func (l *wordList) addFile(c *cli.Context, path string) error {
	for line, err := range format.Lines(path, format.Options{Encoding: c.String("encoding")}) {
		if err := cmp.Or(err, c.Err()); err != nil {
			return err
		}
		l.add(line)
	}
	return l.needWords(path)
}

func (l *wordList) needWords(path string) error {
	if l.words.Len() == 1 {
		return &format.Error{File: path, Cause: errors.New("it has no words"), Remedy: "give a file of text to learn from"}
	}
	return nil
}

func cutTextFlag() cli.Flag {
	return &cli.StringFlag{Name: "input", Usage: "print the lines of `FILE` with their words cut, in place of the list", TakesFile: true}
}

// printCuts prints the --input with spaces between the parts of its words, or else the words
// of the list that have parts, the commonest first. The mark goes before each later part.
func (l *wordList) printCuts(c *cli.Context, output *format.Output, mark string, cut func(word string) []string) error {
	if c.IsSet("input") {
		return l.printCutText(c, output, mark, cut)
	}
	ids := make([]uint32, l.words.Len())
	for id := range ids {
		ids[id] = uint32(id)
	}
	slices.SortFunc(ids, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(l.counts[b], l.counts[a]), strings.Compare(l.words.Word(a), l.words.Word(b)))
	})
	for _, id := range ids {
		word := l.words.Word(id)
		if parts := cut(word); len(parts) > 1 {
			value := map[string]any{"word": word, "parts": parts, "count": l.counts[id]}
			if err := printRow(c, output, value, fmt.Sprintf("%s\t%s\t%d", word, strings.Join(parts, " "+mark), l.counts[id])); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *wordList) printCutText(c *cli.Context, output *format.Output, mark string, cut func(word string) []string) error {
	for line, err := range format.Lines(c.String("input"), format.Options{Encoding: c.String("encoding")}) {
		if err := cmp.Or(err, c.Err()); err != nil {
			return err
		}
		var b strings.Builder
		sentence, done := l.tokenizer.Split(line), 0
		for _, token := range sentence.Tokens {
			if parts := cut(token.Key); token.Kind == text.Word && len(parts) > 1 {
				b.WriteString(sentence.Raw[done:token.Start])
				b.WriteString(l.tokenizer.Recase(strings.Join(parts, " "+mark), text.ShapeOf(token.Text)))
				done = token.End
			}
		}
		b.WriteString(sentence.Raw[done:])
		if err := printRow(c, output, map[string]string{"input": line, "text": b.String()}, b.String()); err != nil {
			return err
		}
	}
	return nil
}

// printRow prints a value as JSON if that is asked for, or else a line of text.
func printRow(c *cli.Context, output *format.Output, value any, line string) error {
	if c.Bool("json") {
		return printJSON(output, value)
	}
	_, err := fmt.Fprintln(output, line)
	return err
}

// oneStandardInput fails if two of the arguments and the named flags would read it.
func oneStandardInput(c *cli.Context, flags ...string) error {
	paths := c.Args().Slice()
	for _, flag := range flags {
		paths = append(paths, c.String(flag))
	}
	if slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return usagef("only one of the files can be standard input")
	}
	return nil
}

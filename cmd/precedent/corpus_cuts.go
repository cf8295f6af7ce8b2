package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/wordlist"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
)

func cutTextFlag() cli.Flag {
	return &cli.StringFlag{Name: "input", Usage: "print the lines of `FILE` with their words cut, in place of the list", TakesFile: true}
}

// A cutter shows how corpus stems and corpus compounds cut words.
type cutter struct {
	tokenizer *text.Tokenizer
	cut       func(word string) []string
	mark      string // goes before each part but the first
}

// print prints the --input with spaces between the parts of its words, or else the words of
// the list that have parts, the commonest first.
func (k cutter) print(c *cli.Context, w io.Writer, list *wordlist.List) error {
	if c.IsSet("input") {
		return k.printText(c, w)
	}
	for _, id := range list.ByCount() {
		word := list.Words.Word(id)
		if parts := k.cut(word); len(parts) > 1 {
			value := map[string]any{"word": word, "parts": parts, "count": list.Counts[id]}
			if err := printResult(c, w, value, fmt.Sprintf("%s\t%s\t%d", word, strings.Join(parts, " "+k.mark), list.Counts[id])); err != nil {
				return err
			}
		}
	}
	return nil
}

func (k cutter) printText(c *cli.Context, w io.Writer) error {
	for line, err := range format.Lines(c.String("input"), textOptions(c)) {
		if err := cmp.Or(err, c.Err()); err != nil {
			return err
		}
		cut := k.cutLine(line)
		if err := printResult(c, w, map[string]string{"input": line, "text": cut}, cut); err != nil {
			return err
		}
	}
	return nil
}

func (k cutter) cutLine(line string) string {
	var b strings.Builder
	sentence, done := k.tokenizer.Split(line), 0
	for _, token := range sentence.Tokens {
		if parts := k.cut(token.Key); token.Kind == text.Word && len(parts) > 1 {
			b.WriteString(sentence.Raw[done:token.Start])
			b.WriteString(k.tokenizer.Recase(strings.Join(parts, " "+k.mark), text.ShapeOf(token.Text)))
			done = token.End
		}
	}
	return b.String() + sentence.Raw[done:]
}

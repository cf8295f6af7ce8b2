package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// inputTexts returns the arguments, or else the lines of --input or standard input.
func inputTexts(c *cli.Context) (iter.Seq2[string, error], error) {
	if c.NArg() == 0 {
		if !c.IsSet("input") && isTerminal(os.Stdin) {
			fmt.Fprintln(os.Stderr, "Type one text per line; Ctrl-C ends.")
		}
		return format.Lines(cmp.Or(c.String("input"), "-"), format.Options{Encoding: c.String("encoding")}), nil
	}
	if c.IsSet("input") {
		return nil, usagef("give the text either as arguments or with --input, not both")
	}
	return func(yield func(string, error) bool) {
		for i, text := range c.Args().Slice() {
			if !utf8.ValidString(text) {
				yield("", fmt.Errorf("argument %d is not UTF-8 text; put it in a file, and use --input with --encoding", i+1))
				return
			}
			if !yield(text, nil) {
				return
			}
		}
	}, nil
}

// answerEach streams the input through answer, on all threads, and writes out in
// order what answer printed. A line from a pipe is answered before the next comes.
func answerEach(c *cli.Context, answer func(w io.Writer, text string) error) error {
	texts, err := inputTexts(c)
	if err != nil {
		return err
	}
	return withOutput(c, func(output *format.Output) error {
		work := func(_ int, text string) ([]byte, error) {
			var printed bytes.Buffer
			err := answer(&printed, text)
			return printed.Bytes(), err
		}
		return parallel.Live(c.Context, c.Int("threads"), texts, work, func(printed []byte, more bool) error {
			if _, err := output.Write(printed); err != nil || more {
				return err
			}
			return output.Flush()
		})
	})
}

// withOutput gives write the --output file or standard output. A file appears only
// if write succeeds.
func withOutput(c *cli.Context, write func(*format.Output) error) error {
	output, err := format.Create(cmp.Or(c.String("output"), "-"))
	if err != nil {
		return err
	}
	defer output.Close()
	if err := write(output); err != nil {
		return err
	}
	return output.Commit()
}

// report prints the one result of a command: the value as JSON, or else the text.
// The output is opened first, so that a bad --output stops the work from being done.
func report(c *cli.Context, work func() (value any, text string, err error)) error {
	return withOutput(c, func(output *format.Output) error {
		value, text, err := work()
		if err != nil {
			return err
		}
		if c.Bool("json") {
			return printJSON(output, value)
		}
		_, err = fmt.Fprintln(output, text)
		return err
	})
}

// printJSON prints a value on one line, with markup left as it is.
func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// visible spells out control characters, so that stored text can neither break
// the layout nor command the terminal.
func visible(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// count returns a number and its noun, in the plural if need be.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

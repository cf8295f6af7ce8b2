package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"os"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// inputPath returns the file that --input names, or "-" for standard input.
func inputPath(c *cli.Context) string { return cmp.Or(c.String("input"), "-") }

// inputTexts returns the arguments, or else the lines of --input or standard input.
func inputTexts(c *cli.Context) (iter.Seq2[string, error], error) {
	if c.NArg() == 0 {
		if !c.IsSet("input") && isTerminal(os.Stdin) {
			fmt.Fprintln(os.Stderr, "Type one text per line; Ctrl-C ends.")
		}
		return format.Lines(inputPath(c), textOptions(c)), nil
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

// answerEach is streamEach for the texts that inputTexts returns.
func answerEach(c *cli.Context, answer func(w io.Writer, text string) error) error {
	texts, err := inputTexts(c)
	if err != nil {
		return err
	}
	return streamEach(c, texts, answer)
}

// streamEach streams the input through answer, on all threads, and writes out in
// order what answer printed. An item from a pipe is answered before the next comes.
func streamEach[T any](c *cli.Context, input iter.Seq2[T, error], answer func(io.Writer, T) error) error {
	return withOutput(c, func(output *format.Output) error {
		work := func(_ int, item T) ([]byte, error) {
			var printed bytes.Buffer
			err := answer(&printed, item)
			return printed.Bytes(), err
		}
		return parallel.Live(c.Context, c.Int("threads"), input, work, func(printed []byte, more bool) error {
			if _, err := output.Write(printed); err != nil || more {
				return err
			}
			return output.Flush()
		})
	})
}

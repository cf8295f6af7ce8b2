package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

func outputPath(c *cli.Context) string { return cmp.Or(c.String("output"), "-") }

// printsOutput reports whether --output is standard output, under any of its names.
func printsOutput(c *cli.Context) bool { return pairfile.IsStandardOutput(outputPath(c)) }

// withOutput gives write the --output file or standard output. A file appears only
// if write succeeds.
func withOutput(c *cli.Context, write func(*format.Output) error) error {
	output, err := format.Create(outputPath(c))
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
		return printResult(c, output, value, text)
	})
}

// reportProgress is report for work that shows a bar.
func reportProgress(c *cli.Context, work func(precedent.Progress) (value any, text string, err error)) error {
	return report(c, func() (any, string, error) {
		bar := newProgress()
		defer bar.clear()
		return work(bar.update)
	})
}

// summarise says what a command has written. If that is piped to standard output, it uses standard error.
func summarise(c *cli.Context, piped bool, value any, text string) error {
	if piped {
		return printResult(c, os.Stderr, value, text)
	}
	return printResult(c, os.Stdout, value, text)
}

// printResult prints a value as JSON if that is asked for, or else the text.
func printResult(c *cli.Context, w io.Writer, value any, text string) error {
	if c.Bool("json") {
		return printJSON(w, value)
	}
	_, err := fmt.Fprintln(w, text)
	return err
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

// countsByReason returns a line for each reason.
func countsByReason(verb string, counts map[string]int) (text string) {
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		text += fmt.Sprintf("\n%s %d: %s.", verb, counts[reason], reason)
	}
	return text
}

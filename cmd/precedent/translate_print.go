package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/cmd/precedent/internal/trial"
)

// explained is how many candidates --explain and --json list when --nbest is not given.
const explained = 4

// A printer shows the translation of a line. Lines count from 0.
type printer func(w io.Writer, line int, t precedent.Translation) error

// choosePrinter returns the printer that the flags ask for, and has the options provide what it shows.
func choosePrinter(c *cli.Context, o *precedent.TranslateOptions) printer {
	switch {
	case c.Bool("json"):
		o.NBest = cmp.Or(o.NBest, explained)
		return func(w io.Writer, _ int, t precedent.Translation) error { return printJSON(w, t) }
	case c.Bool("explain"):
		o.NBest = cmp.Or(o.NBest, explained)
		return printExplanation
	}
	if o.TextOnly = true; o.NBest > 0 {
		return printMosesList
	}
	return printText
}

func printText(w io.Writer, _ int, t precedent.Translation) error {
	_, err := fmt.Fprintln(w, trial.OneLine(t.Text))
	return err
}

// printMosesList prints an n-best list as Moses does. Its fields are parted by three
// bars, so a bar in the text is escaped in the way that Moses expects.
func printMosesList(w io.Writer, line int, t precedent.Translation) error {
	var b strings.Builder
	if len(t.Candidates) == 0 {
		t.Candidates = []precedent.Candidate{{}}
	}
	for _, c := range t.Candidates {
		fmt.Fprintf(&b, "%d ||| %s |||", line, strings.ReplaceAll(trial.OneLine(c.Text), "|", "&#124;"))
		for i, feature := range c.Features {
			if c.Engine != "moses" {
				fmt.Fprintf(&b, " %s0=", feature.Name)
			} else if i == 0 || feature.Name != c.Features[i-1].Name { // named as in its moses.ini
				fmt.Fprintf(&b, " %s=", feature.Name)
			}
			fmt.Fprintf(&b, " %.6g", feature.Value)
		}
		fmt.Fprintf(&b, " ||| %.6g\n", c.Score)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func printExplanation(w io.Writer, _ int, t precedent.Translation) error {
	var b strings.Builder
	fmt.Fprintln(&b, visible(t.Input))
	if t.Engine == "none" {
		b.WriteString("  no translation\n")
	} else {
		if t.Seed != "" {
			t.Engine += ", from the seed of " + t.Seed
		}
		fmt.Fprintf(&b, "→ %s\n  by %s, with confidence %.2f\n", visible(t.Text), t.Engine, t.Confidence)
	}
	for _, span := range t.Spans {
		fmt.Fprintf(&b, "  \"%s\" → \"%s\"", visible(span.Source), visible(span.Text))
		if span.Dictionary {
			b.WriteString(", from the dictionary")
		} else if len(span.Examples) == 0 && strings.EqualFold(span.Source, span.Text) {
			b.WriteString(", copied")
		}
		b.WriteByte('\n')
		for _, id := range span.Examples {
			e := t.Examples[slices.IndexFunc(t.Examples, func(e precedent.Example) bool { return e.ID == id })]
			fmt.Fprintf(&b, "      %s: %s → %s\n", citation(e), visible(e.Source), visible(e.Target))
		}
	}
	if len(t.Unknown) > 0 {
		fmt.Fprintf(&b, "  not known: %s\n", visible(strings.Join(t.Unknown, ", ")))
	}
	for _, c := range t.Candidates[min(1, len(t.Candidates)):] {
		fmt.Fprintf(&b, "  lost by %.2f: %s (%s)\n", t.Candidates[0].Score-c.Score, visible(c.Text), c.Engine)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

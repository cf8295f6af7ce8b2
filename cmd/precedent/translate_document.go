package main

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func translateDocument(c *cli.Context, options precedent.TranslateOptions) error {
	for _, flag := range []string{"explain", "nbest", "context", "keep", "markup", "seeds"} {
		if c.IsSet(flag) {
			return usagef("--%s is for lines of text, not for a document; add --format lines to read it so", flag)
		}
	}
	var report precedent.DocumentReport
	err := withDocument(c, func(memory *precedent.Memory, input io.Reader, o precedent.DocumentOptions) error {
		return withOutput(c, func(output *format.Output) (err error) {
			bar := newProgress()
			defer bar.clear()
			o.Translate, o.Progress = options, bar.update
			report, err = memory.TranslateDocument(c.Context, input, output, o)
			return err
		})
	})
	switch {
	case err != nil:
		return err
	case c.Bool("json"):
		return summarise(c, printsOutput(c), report, "")
	}
	fmt.Fprintln(os.Stderr, describeDocument(report))
	return nil
}

func describeDocument(r precedent.DocumentReport) string {
	text := fmt.Sprintf("%s: %d in context, %d exact, %d by machine, %d left alone", count(r.Segments, "segment"), r.InContext, r.Exact, r.Machine, r.LeftAlone)
	if r.Untranslated > 0 {
		text += fmt.Sprintf(", %d with no translation", r.Untranslated)
	}
	return text + "."
}

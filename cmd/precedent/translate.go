package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

const (
	// explained is how many candidates --explain and --json list when --nbest is not given.
	explained = 4
	mostBest  = 10_000
)

func translateCommand() *cli.Command {
	return &cli.Command{
		Name:      "translate",
		Usage:     "translate a document, or text with one line out for each line in",
		ArgsUsage: "[TEXT...]",
		Description: "Lines shape the translation of those that follow, up to the next empty line.\n" +
			"An --output that ends in .eaf is written as an ELAN file, with the signs on their tiers.\n" +
			`"precedent engines" lists the engines and their switches.`,
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "engine", Usage: "translate with the engine `NAME`", DefaultText: "hybrid"},
			&cli.BoolFlag{Name: "explain", Usage: "show the examples behind each part, and the candidates that lost", DisableDefaultText: true},
			rangeFlag("nbest", "list the `N` best candidates with their features: in the format of Moses, or with --json", 0, 1, mostBest),
			&cli.StringFlag{Name: "context", Usage: "prefer exact matches that have the context `KEY`"},
			keepFlag(),
			&cli.StringFlag{Name: "markup", Usage: "take translations given in the text, as in <np translation=\"a house\">ein Haus</np>, as `forced|competing`"},
			&cli.StringSliceFlag{Name: "seeds", Usage: "let the engine greedy start from another system's translations in `FILE`, one for each line"},
			sampleFlag(),
			mosesFlag(),
		}, corpusFlags(), engineFlags(), documentFlags(), spreadFlags()),
		Action: runTranslate,
	}
}

func sampleFlag() cli.Flag {
	return &cli.BoolFlag{Name: "sample", Usage: "use the built-in German-English phrasebook, with no store", DisableDefaultText: true}
}

// engineFlags are for commands that call engineOptions.
func engineFlags() []cli.Flag {
	return []cli.Flag{
		choiceFlag("effort", "trade time for quality", "normal", "fast", "best"),
		&cli.StringSliceFlag{Name: "set", Usage: "set a switch of the engine, as `KEY=VALUE`"},
	}
}

func engineOptions(c *cli.Context) (precedent.TranslateOptions, error) {
	set, err := switches(c)
	return precedent.TranslateOptions{Effort: c.String("effort"), Set: set}, err
}

func runTranslate(c *cli.Context) error {
	options, err := engineOptions(c)
	if err != nil {
		return err
	}
	options.Engine, options.Context, options.NBest = c.String("engine"), c.String("context"), c.Int("nbest")
	options.Markup = c.String("markup")
	if options.Cluster, err = clusterOf(c); err != nil {
		return err
	}
	if c.IsSet("seeds") && options.Engine != "greedy" {
		return usagef("--seeds needs --engine greedy")
	}
	if err := options.Check(); err != nil {
		return usageError{err}
	}
	if c.Bool("parallel") && !c.IsSet("corpus") {
		return usagef("--parallel needs --corpus")
	}
	if err := checkMoses(c); err != nil {
		return err
	}
	if err := checkELAN(c); err != nil {
		return err
	}
	switch name, err := documentFormat(c); {
	case err != nil:
		return err
	case name != lineFormat && c.IsSet("moses"):
		return usagef("--moses translates lines, not %s documents; add --format lines if the file is plain lines", name)
	case name != lineFormat && c.IsSet("seeds"):
		return usagef("--seeds is for lines of text, not for a document; add --format lines to read it so")
	case name != lineFormat:
		return translateDocument(c, options)
	}
	if options.Seeds, err = readSeeds(c); err != nil {
		return err
	}
	keeper, err := newKeeper(c)
	if err != nil {
		return err
	}
	show := printText
	switch {
	case c.Bool("json"):
		show = func(w io.Writer, _ int, t precedent.Translation) error { return printJSON(w, t) }
	case c.Bool("explain"):
		show = printExplanation
	case options.NBest > 0:
		show, options.TextOnly = printMosesList, true
	default:
		options.TextOnly = true
	}
	if !options.TextOnly && options.NBest == 0 {
		options.NBest = explained
	}
	texts, err := inputTexts(c)
	if err != nil {
		return err
	}
	finish := func(io.Writer) error { return nil }
	translateWith := func(translator lineTranslator) error {
		return withOutput(c, func(output *format.Output) error {
			bar := newProgress()
			defer bar.clear()
			line := 0
			err := translator.TranslateLines(c.Context, texts, options, func(t precedent.Translation, more bool) error {
				if line++; c.IsSet("output") {
					bar.update("translating", int64(line), 0)
				}
				keeper.note(t)
				if err := show(output, line-1, t); err != nil || more {
					return err
				}
				return output.Flush()
			})
			if err != nil {
				return err
			}
			return finish(output)
		})
	}
	if c.IsSet("moses") {
		model, err := openMoses(c)
		if err != nil {
			return err
		}
		return translateWith(model)
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	if isELAN(c.String("output")) {
		sheet := &elanOutput{memory: memory}
		show, finish = sheet.add, sheet.write
	}
	if err := translateWith(memory); err != nil {
		return err
	}
	return keeper.store(c, memory)
}

// readSeeds returns the lines of the files that --seeds names, by their paths.
func readSeeds(c *cli.Context) (seeds map[string][]string, err error) {
	seeds = map[string][]string{}
	for _, path := range c.StringSlice("seeds") {
		if seeds[path], err = format.ReadLines(path, format.Options{Encoding: c.String("encoding")}); err != nil {
			return nil, err
		}
	}
	return seeds, nil
}

// A lineTranslator is a memory or a Moses model.
type lineTranslator interface {
	TranslateLines(context.Context, iter.Seq2[string, error], precedent.TranslateOptions, func(precedent.Translation, bool) error) error
}

// oneLine keeps the output aligned with the input when an example's target has line breaks.
func oneLine(text string) string {
	if !strings.ContainsAny(text, "\r\n") {
		return text
	}
	return strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ").Replace(text)
}

func printText(w io.Writer, _ int, t precedent.Translation) error {
	_, err := fmt.Fprintln(w, oneLine(t.Text))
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
		fmt.Fprintf(&b, "%d ||| %s |||", line, strings.ReplaceAll(oneLine(c.Text), "|", "&#124;"))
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

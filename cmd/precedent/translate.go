package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

// mostBest bounds --nbest, since the lists of all lines under way are held in memory.
const mostBest = 10_000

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
			withDefaultText(rangeFlag("nbest", "list the `N` best candidates with their features: in the format of Moses, or with --json", 0, 1, mostBest), "no list"),
			&cli.StringFlag{Name: "context", Usage: "prefer exact matches that have the context `KEY`"},
			keepFlag(),
			&cli.StringFlag{Name: "markup", Usage: "obey or weigh translations given in the text, as in <np translation=\"a house\">ein Haus</np> (`forced|competing`)"},
			filesFlag("seeds", "let the engine greedy start from another system's translations in `FILE`, one for each line"),
			sampleFlag(),
			mosesFlag(),
		}, corpusFlags(), engineFlags(), documentFlags(), spreadFlags()),
		Action: runTranslate,
	}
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
	options, err := translateOptions(c)
	if err != nil {
		return err
	}
	if c.Bool("parallel") && !c.IsSet("corpus") {
		return usagef("--parallel needs --corpus")
	}
	if err := cmp.Or(checkMoses(c), checkELAN(c)); err != nil {
		return err
	}
	switch name, err := documentFormat(c); {
	case err != nil:
		return err
	case name == lineFormat:
		return translateLines(c, options)
	case c.IsSet("moses"):
		return usagef("--moses translates lines, not %s documents; add --format lines if the file is plain lines", name)
	}
	return translateDocument(c, options)
}

func translateOptions(c *cli.Context) (o precedent.TranslateOptions, err error) {
	if o, err = engineOptions(c); err != nil {
		return o, err
	}
	o.Engine, o.Context, o.NBest, o.Markup = c.String("engine"), c.String("context"), c.Int("nbest"), c.String("markup")
	if o.Cluster, err = clusterOf(c); err != nil {
		return o, err
	}
	if c.IsSet("seeds") && o.Engine != "greedy" {
		return o, usagef("--seeds needs --engine greedy")
	}
	if err := o.Check(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

// A lineJob is the translation of lines of text, as opposed to a document.
type lineJob struct {
	texts   iter.Seq2[string, error]
	options precedent.TranslateOptions
	keeper  *keeper
	print   printer
	finish  func(io.Writer) error // nil if nothing follows the last line
}

func translateLines(c *cli.Context, options precedent.TranslateOptions) (err error) {
	job := &lineJob{options: options}
	job.print = choosePrinter(c, &job.options)
	if job.keeper, err = newKeeper(c); err != nil {
		return err
	}
	if job.options.Seeds, err = readSeeds(c); err != nil {
		return err
	}
	if job.texts, err = inputTexts(c); err != nil {
		return err
	}
	if c.IsSet("moses") {
		model, err := openMoses(c)
		if err != nil {
			return err
		}
		return job.run(c, model)
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	if isELAN(c.String("output")) {
		sheet := &elanOutput{memory: memory}
		job.print, job.finish = sheet.add, sheet.write
	}
	if err := job.run(c, memory); err != nil {
		return err
	}
	return job.keeper.store(c, memory)
}

func (job *lineJob) run(c *cli.Context, translator lineTranslator) error {
	return withOutput(c, func(output *format.Output) error {
		bar, printed := newProgress(), printsOutput(c)
		defer bar.clear()
		line := 0
		err := translator.TranslateLines(c.Context, job.texts, job.options, func(t precedent.Translation, more bool) error {
			if line++; !printed {
				bar.update("translating", int64(line), 0)
			}
			job.keeper.note(t)
			if err := job.print(output, line-1, t); err != nil || more {
				return err
			}
			return output.Flush()
		})
		if err != nil || job.finish == nil {
			return err
		}
		return job.finish(output)
	})
}

// readSeeds returns the lines of the files that --seeds names, by their paths.
func readSeeds(c *cli.Context) (seeds map[string][]string, err error) {
	inputs := c.StringSlice("seeds")
	if c.NArg() == 0 {
		inputs = append([]string{inputPath(c)}, inputs...)
	}
	if err := oneStandardInput(inputs...); err != nil {
		return nil, err
	}
	seeds = map[string][]string{}
	for _, path := range c.StringSlice("seeds") {
		if seeds[path], err = format.ReadLines(path, textOptions(c)); err != nil {
			return nil, err
		}
	}
	return seeds, nil
}

// A lineTranslator is a memory or a Moses model.
type lineTranslator interface {
	TranslateLines(context.Context, iter.Seq2[string, error], precedent.TranslateOptions, func(precedent.Translation, bool) error) error
}

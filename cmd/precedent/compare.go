package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/metric"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "set engines and other systems side by side on a test set",
		UsageText: "precedent compare --source FILE --reference FILE [--engines a,b] [--system NAME=FILE] [options]",
		Description: "Prints scores with their intervals, tests of significance, and scores by fuzzy match.\n" +
			"An engine may carry switches of its own, as in fragment:local=off or phrase:effort=fast.\n" +
			"Other systems' files alone need no store.",
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "source", Usage: "the test set is the lines of `FILE`", TakesFile: true},
			&cli.StringSliceFlag{Name: "reference", Usage: "correct translations are in `FILE`; repeat for several", TakesFile: true, KeepSpace: true},
			&cli.StringSliceFlag{Name: "engines", Usage: "run the engines in `LIST`, parted by commas, or all", DefaultText: "all, or none with --system"},
			&cli.StringSliceFlag{Name: "system", Usage: "add another system's translations, as `NAME=FILE`; repeat for several", KeepSpace: true},
			&cli.StringFlag{Name: "baseline", Usage: "test the others against the system `NAME`", DefaultText: "the first"},
			&cli.StringFlag{Name: "html", Usage: "also write a report with charts and every sentence to `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "sizes", Usage: "draw a learning curve over a `LIST` of numbers of examples, such as 1000,10%,100%"},
			&cli.BoolFlag{Name: "no-tune", Usage: "with --sizes, keep the untuned weights", DisableDefaultText: true},
			&cli.BoolFlag{Name: "lowercase", Usage: "ignore case", DisableDefaultText: true},
			choiceFlag("tokenize", "split off punctuation, or split at spaces only", "13a", "none"),
			sampleFlag(),
			encodingFlag(),
		}, engineFlags()),
		Action: runCompare,
	}
}

// A comparison is what the flags ask for.
type comparison struct {
	engines  []contender
	systems  []outsider
	baseline int // among the engines and then the systems
	sizes    []curveSize
}

// An outsider is a file of another system's translations.
type outsider struct{ name, path string }

func runCompare(c *cli.Context) error {
	plan, err := planComparison(c)
	if err != nil {
		return err
	}
	experiment, err := plan.readFiles(c)
	if err != nil {
		return err
	}
	var page *format.Output
	if c.IsSet("html") {
		if page, err = format.Create(c.String("html")); err != nil {
			return err
		}
		defer page.Close()
	}
	return report(c, func() (any, string, error) {
		if err := plan.runEngines(c, experiment); err != nil {
			return nil, "", err
		}
		result, err := experiment.Run(c.Context)
		if err != nil {
			return nil, "", err
		}
		if page != nil {
			if err = result.WriteHTML(page); err == nil {
				err = page.Commit()
			}
		}
		return result, result.Text(), err
	})
}

func planComparison(c *cli.Context) (plan comparison, err error) {
	switch {
	case c.NArg() > 0:
		return plan, usagef("compare takes no arguments; name a file of translations with --system NAME=FILE")
	case c.String("source") == "" || !c.IsSet("reference"):
		return plan, usagef("name the test set with --source and --reference")
	case c.Bool("no-tune") && !c.IsSet("sizes"):
		return plan, usagef("--no-tune goes with --sizes")
	case c.IsSet("html") && (c.String("html") == "" || c.String("html") == "-" || c.String("html") == c.String("output")):
		return plan, usagef("--html needs a file of its own")
	}
	if plan.engines, err = contenders(c); err != nil {
		return plan, err
	}
	if c.IsSet("sizes") {
		if plan.sizes, err = parseSizes(c.String("sizes")); err != nil {
			return plan, err
		}
	}
	var names []string
	for _, engine := range plan.engines {
		names = append(names, engine.name)
	}
	for _, system := range c.StringSlice("system") {
		name, path, _ := strings.Cut(system, "=")
		if name == "" || path == "" {
			return plan, usagef("--system takes NAME=FILE, not %q", system)
		}
		plan.systems, names = append(plan.systems, outsider{visible(name), path}), append(names, visible(name))
	}
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return plan, usagef("two systems are called %q; each needs a name of its own", name)
		}
	}
	if c.IsSet("baseline") {
		if plan.baseline = slices.Index(names, c.String("baseline")); plan.baseline < 0 {
			return plan, usagef("the baseline %q is not among the systems; choose one of %s", c.String("baseline"), strings.Join(names, ", "))
		}
	}
	return plan, nil
}

// readFiles reads and checks every file, so that none can fail after long work.
func (plan comparison) readFiles(c *cli.Context) (e *compare.Experiment, err error) {
	e = &compare.Experiment{Baseline: plan.baseline, Options: metric.Options{
		Lowercase: c.Bool("lowercase"), Tokenized: c.String("tokenize") == "none", Threads: c.Int("threads"),
	}}
	source, references, options := c.String("source"), c.StringSlice("reference"), format.Options{Encoding: c.String("encoding")}
	if e.Sources, err = format.ReadLines(source, options); err != nil {
		return nil, err
	}
	if e.References, err = format.ReadReferences(references, options); err != nil {
		return nil, err
	}
	if err := format.SameLength(references[0], len(e.References), source, len(e.Sources)); err != nil {
		return nil, err
	}
	for _, system := range plan.systems {
		texts, err := format.ReadLines(system.path, options)
		if err != nil {
			return nil, err
		}
		if err := format.SameLength(system.path, len(texts), source, len(e.Sources)); err != nil {
			return nil, err
		}
		e.Outputs = append(e.Outputs, compare.Output{Name: system.name, Texts: texts})
	}
	return e, nil
}

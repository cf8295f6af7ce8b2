package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/cmd/precedent/internal/trial"
	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/format"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "set engines and other systems side by side on a test set",
		UsageText: "precedent compare --source FILE --reference FILE [--engines LIST] [--system NAME=FILE] [options]",
		Description: "Prints scores with their intervals, tests of significance, and scores by fuzzy match.\n" +
			"An engine may carry switches of its own, as in fragment:local=off or phrase:effort=fast.\n" +
			"Other systems' files alone need no store.",
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "source", Usage: "the test set is the lines of `FILE`", TakesFile: true},
		}, metricFlags(), []cli.Flag{
			&cli.StringSliceFlag{Name: "engines", Usage: "run the engines in `LIST`, parted by commas, or all", DefaultText: "all, or none with --system"},
			&cli.StringSliceFlag{Name: "system", Usage: "add another system's translations, as `NAME=FILE`; repeat for several", KeepSpace: true},
			&cli.StringFlag{Name: "baseline", Usage: "test the others against the system `NAME`", DefaultText: "the first"},
			&cli.StringFlag{Name: "html", Usage: "also write a report with charts and every sentence to `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "sizes", Usage: "draw a learning curve over a `LIST` of numbers of examples, such as 1000,10%,100%"},
			&cli.BoolFlag{Name: "no-tune", Usage: "with --sizes, keep the untuned weights", DisableDefaultText: true},
			sampleFlag(),
			encodingFlag(),
		}, engineFlags()),
		Action: runCompare,
	}
}

// A comparison is what the flags ask for.
type comparison struct {
	engines []trial.Contender
	systems []outsider
	sizes   []portion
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
		if c.IsSet("baseline") { // by its name, since engines before it may have been left out
			experiment.Baseline = slices.IndexFunc(experiment.Outputs, func(o compare.Output) bool { return o.Name == c.String("baseline") })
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
		for _, item := range commaList([]string{c.String("sizes")}) {
			size, ok := parsePortion(item)
			if !ok {
				return plan, usagef("--sizes takes numbers of examples or percentages, such as 1000,10%%,100%%, not %q", item)
			}
			plan.sizes = append(plan.sizes, size)
		}
	}
	inputs := append([]string{c.String("source")}, c.StringSlice("reference")...)
	for _, system := range c.StringSlice("system") {
		name, path, _ := strings.Cut(system, "=")
		if name == "" || path == "" {
			return plan, usagef("--system takes NAME=FILE, not %q", system)
		}
		plan.systems, inputs = append(plan.systems, outsider{visible(name), path}), append(inputs, path)
	}
	return plan, cmp.Or(plan.checkNames(c), oneStandardInput(inputs...))
}

func (plan comparison) checkNames(c *cli.Context) error {
	var names []string
	for _, engine := range plan.engines {
		names = append(names, engine.Name)
	}
	for _, system := range plan.systems {
		names = append(names, system.name)
	}
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return usagef("two systems are called %q; each needs a name of its own", name)
		}
	}
	if c.IsSet("baseline") && !slices.Contains(names, c.String("baseline")) {
		return usagef("the baseline %q is not among the systems; choose one of %s", c.String("baseline"), strings.Join(names, ", "))
	}
	return nil
}

// readFiles reads and checks every file, so that none can fail after long work.
func (plan comparison) readFiles(c *cli.Context) (e *compare.Experiment, err error) {
	e = &compare.Experiment{Options: metricOptions(c)}
	source, references, options := c.String("source"), c.StringSlice("reference"), textOptions(c)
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

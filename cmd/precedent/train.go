package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func trainCommand() *cli.Command {
	return &cli.Command{
		Name:  "train",
		Usage: "align the examples, build the models and tune them",
		Description: "With no development set, some examples are held out for tuning and put back afterwards.\n" +
			"Examples added later are used at once; training again only sharpens the models.\n" +
			"With --engine, the default models are kept, unless there are none or another option bears on them.",
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			&cli.StringFlag{Name: "dev-source", Usage: "tune on the lines of `FILE`", TakesFile: true},
			filesFlag("dev-reference", "their translations are in `FILE`; repeat for several"),
			&cli.BoolFlag{Name: "no-tune", Usage: "keep the untuned weights", DisableDefaultText: true},
			&cli.StringSliceFlag{Name: "engine", Usage: "make the models that the engines in `LIST` need, parted by commas, or all"},
			&cli.StringSliceFlag{Name: "set", Usage: "set a switch, as `KEY=VALUE`; \"precedent engines\" lists them"},
			filesFlag("monolingual", "also learn the target language from `FILE`; repeat for several"),
			&cli.StringFlag{Name: "arpa", Usage: "use the lower-cased language model in `FILE` in place of the memory's own", TakesFile: true},
			&cli.StringFlag{Name: "write-arpa", Usage: "write the memory's language model to `FILE`", TakesFile: true},
			encodingFlag(),
		}, spreadFlags()),
		Action: runTrain,
	}
}

func runTrain(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	if c.IsSet("dev-source") != c.IsSet("dev-reference") {
		return usagef("--dev-source and --dev-reference go together")
	}
	if c.IsSet("dev-source") && c.Bool("no-tune") {
		return usagef("a development set is for tuning; leave out either it or --no-tune")
	}
	inputs := slices.Concat([]string{c.String("dev-source"), c.String("arpa")}, c.StringSlice("dev-reference"), c.StringSlice("monolingual"))
	set, err := switches(c)
	if err := cmp.Or(err, oneStandardInput(inputs...)); err != nil {
		return err
	}
	options := precedent.TrainOptions{
		DevSource: c.String("dev-source"), DevReferences: c.StringSlice("dev-reference"), NoTune: c.Bool("no-tune"),
		Engines: strings.Fields(strings.ReplaceAll(strings.Join(c.StringSlice("engine"), ","), ",", " ")), Set: set,
		Monolingual: c.StringSlice("monolingual"), ARPA: c.String("arpa"), WriteARPA: c.String("write-arpa"), Encoding: c.String("encoding"),
	}
	if options.Cluster, err = clusterOf(c); err != nil {
		return err
	}
	if err := options.Check(); err != nil {
		return usageError{err}
	}
	return reportOnMemory(c, false, func(memory *precedent.Memory, progress precedent.Progress) (any, string, error) {
		options.Progress = progress
		done, err := memory.Train(c.Context, options)
		return done, describeTraining(done, options), err
	})
}

func describeTraining(done precedent.TrainReport, o precedent.TrainOptions) string {
	var b strings.Builder
	for _, step := range done.Steps {
		fmt.Fprintf(&b, "%-28s %6.1f s", step.Name, step.Seconds)
		if step.After > 0 {
			fmt.Fprintf(&b, "   BLEU %.2f → %.2f", step.Before, step.After)
		}
		b.WriteByte('\n')
	}
	for _, engine := range slices.Sorted(maps.Keys(done.LeftOut)) {
		fmt.Fprintf(&b, "Left out the engine %s: %s\n", engine, done.LeftOut[engine])
	}
	if done.Reorder != "" {
		fmt.Fprintf(&b, "Source words are pre-ordered (%s): crossing links %.1f%% → %.1f%%.\n", done.Reorder, 100*done.CrossingBefore, 100*done.CrossingAfter)
	}
	if len(done.Guests) > 0 {
		fmt.Fprintf(&b, "hybrid now also consults %s.\n", strings.Join(done.Guests, " and "))
	}
	if done.Pairs == 0 {
		b.WriteString("Trained the engine dictionary, with no examples")
	} else {
		fmt.Fprintf(&b, "Trained on %s", count(done.Pairs, "example"))
	}
	for _, reason := range slices.Sorted(maps.Keys(done.Skipped)) {
		fmt.Fprintf(&b, "; skipped %d (%s)", done.Skipped[reason], reason)
	}
	switch {
	case done.DevSentences > 0:
		fmt.Fprintf(&b, "; tuned on %s", count(done.DevSentences, "sentence"))
	case !o.NoTune && len(o.Engines) == 0 && done.Pairs > 0:
		b.WriteString("; too few to hold some out, so the weights are untuned")
	}
	return b.String() + "."
}

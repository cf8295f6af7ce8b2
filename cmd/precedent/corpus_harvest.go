package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/harvest"
	"github.com/precedent-mt/precedent/internal/format"
)

func harvestCommand() *cli.Command {
	return &cli.Command{
		Name:      "harvest",
		Usage:     "gather translated articles from news feeds",
		UsageText: "precedent corpus harvest --from TAG --to TAG --output FILE [options] FEED...",
		Description: "A FEED is the address of an RSS or Atom feed of translated articles. Each article's link to its\n" +
			"original is followed, and the sentences of the two are paired. Run it again, even after a kill,\n" +
			"and it fetches only what is new; the output always has the pairs of all runs.",
		Flags: slices.Concat(directionFlags(), pairFlags(), []cli.Flag{
			&cli.StringFlag{Name: "pattern", Usage: "follow the first link whose address, text or words before it match `REGEXP`", DefaultText: "the link with the right hreflang"},
			&cli.StringFlag{Name: "state", Usage: "keep what was harvested in `FILE`", DefaultText: "the output's name and " + stateEnding, TakesFile: true},
			&cli.DurationFlag{Name: "delay", Usage: "wait for `TIME` between two requests to a host", Value: time.Second},
			&cli.DurationFlag{Name: "timeout", Usage: "give up a request after `TIME`", Value: 30 * time.Second},
			rangeFlag("max-size", "read no feed or page of over `N` megabytes, unpacked", 5, 1, 256),
			withDefaultText(rangeFlag("max-articles", "stop after `N` articles", 0, 0, math.MaxInt), "all"),
			&cli.BoolFlag{Name: "allow-private", Usage: "connect to private, loopback and link-local addresses too", DisableDefaultText: true},
		}),
		Action: runHarvest,
	}
}

const stateEnding = ".harvest"

func statePath(c *cli.Context) string {
	return cmp.Or(c.String("state"), c.String("output")+stateEnding)
}

func harvestOptions(c *cli.Context) (o harvest.Options, err error) {
	o = harvest.Options{
		Delay: c.Duration("delay"), Timeout: c.Duration("timeout"), MaxBytes: int64(c.Int("max-size")) << 20,
		MaxArticles: c.Int("max-articles"), AllowPrivate: c.Bool("allow-private"),
	}
	switch _, noState := os.Stat(statePath(c)); {
	case c.String("from") == "" || c.String("to") == "":
		return o, usagef("give the language of the originals with --from, and that of the translations with --to")
	case c.NArg() == 0 && noState != nil:
		return o, usagef("name a feed")
	case !outputIsFile(c) && c.String("state") == "":
		return o, usagef("name a file with --output, or else one with --state, so that the harvest can be resumed")
	case c.IsSet("state") && filepath.Clean(c.String("state")) == filepath.Clean(c.String("output")):
		return o, usagef("--state and --output must be two files")
	case o.Delay < 0 || o.Timeout <= 0:
		return o, usagef("--delay cannot be negative, and --timeout must be positive")
	case c.IsSet("pattern"):
		if o.Pattern, err = regexp.Compile(c.String("pattern")); err != nil {
			return o, usagef("--pattern: %w", err)
		}
	}
	return o, nil
}

// outputIsFile is false for a pipe or a device, beside which there is no place for the state.
func outputIsFile(c *cli.Context) bool {
	info, err := os.Stat(outputPath(c))
	return !printsOutput(c) && (err != nil || info.Mode().IsRegular())
}

func runHarvest(c *cli.Context) error {
	o, err := harvestOptions(c)
	if err != nil {
		return err
	}
	from, to := flaggedLanguage(c, "from"), flaggedLanguage(c, "to")
	f, err := pairFormat(c)
	if err != nil {
		return err
	}
	if printsOutput(c) && c.Bool("json") && !c.IsSet("format") {
		f, _ = format.Named("jsonl")
	}
	journal, err := harvest.Open(statePath(c), from, to)
	if err != nil {
		return err
	}
	defer journal.Close()
	bar := newProgress()
	o.Progress = bar.counting("harvesting")
	o.Warn = func(err error) {
		bar.clear()
		fmt.Fprintln(os.Stderr, "precedent:", visible(err.Error()))
	}
	done, err := harvest.Run(c.Context, journal, c.Args().Slice(), o)
	if bar.clear(); err != nil {
		return err
	}
	if done.Feeds == 0 && done.DeadFeeds > 0 && done.Articles == 0 {
		return errors.New("no feed could be read")
	}
	pairs, err := writeHarvest(c, journal, func(output *format.Output) format.Writer { return f.NewWriter(output, from, to) })
	if err != nil {
		return err
	}
	return printHarvest(c, done, pairs)
}

// writeHarvest writes the pairs of all runs. With none it leaves the output as it was.
func writeHarvest(c *cli.Context, journal *harvest.Journal, newWriter func(*format.Output) format.Writer) (pairs int, err error) {
	output, err := format.Create(outputPath(c))
	if err != nil {
		return 0, err
	}
	defer output.Close()
	w := newWriter(output)
	for record, err := range journal.Records(c.Float64("min-confidence")) {
		if err == nil {
			err = w.Write(record)
		}
		if pairs++; err != nil {
			return 0, errors.Join(err, w.Close())
		}
	}
	if err := w.Close(); err != nil || pairs == 0 {
		return 0, err
	}
	return pairs, output.Commit()
}

func printHarvest(c *cli.Context, done harvest.Report, pairs int) error {
	text := fmt.Sprintf("Read %s and harvested %s.", count(done.Feeds, "feed"), count(done.Articles, "new article"))
	if done.DeadFeeds > 0 {
		text += "\nCould not read " + count(done.DeadFeeds, "feed") + "."
	}
	text += countsByReason("Skipped", done.Skipped)
	if done.Waiting > 0 {
		text += "\nLeft " + count(done.Waiting, "article") + " for the next run."
	}
	if pairs == 0 {
		text += "\nThere are no pairs yet, so nothing was written."
	} else {
		text += "\nWrote " + count(pairs, "pair") + " in all."
	}
	return summarise(c, printsOutput(c), struct {
		harvest.Report
		Pairs int `json:"pairs"`
	}{done, pairs}, text)
}

package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/clean"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/format"
)

func cleanCommand() *cli.Command {
	return &cli.Command{
		Name:      "clean",
		Usage:     "leave out empty, duplicate, untranslated, wrong-language and misaligned pairs",
		UsageText: "precedent corpus clean [--output NAME] [--rejected NAME] [options] FILE...\nprecedent corpus clean [--output NAME] [--rejected NAME] [options] --parallel SOURCE TARGET",
		Description: "What is normal is learned from the pairs themselves, so no store and no dictionary is needed.\n" +
			"The pairs that stay are not changed.\n" + pairOutputHelp,
		Flags: append(pairFileFlags(),
			pairOutputFlag("write the sound pairs to `NAME`"),
			&cli.StringFlag{Name: "rejected", Usage: "write the others to `NAME`, each with its line and the reason", TakesFile: true},
			&cli.StringSliceFlag{Name: "keep", Usage: "keep the pairs whose fault is `REASON`; repeat for several: " + reasonNames()},
		),
		Action: runClean,
	}
}

func reasonNames() string {
	var names []string
	for _, reason := range clean.Reasons() {
		names = append(names, string(reason))
	}
	return strings.Join(names, ", ")
}

func runClean(c *cli.Context) error {
	var keep []clean.Reason
	for _, name := range c.StringSlice("keep") {
		if keep = append(keep, clean.Reason(name)); !slices.Contains(clean.Reasons(), clean.Reason(name)) {
			return usagef("--keep takes one of %s, not %q", reasonNames(), name)
		}
	}
	in, err := readPairFiles(c)
	if err != nil {
		return err
	}
	files := pairfile.NewOutputs(inputPaths(c), in.Languages)
	defer files.Close()
	sound, err := openPairOutput(c, files)
	if err != nil {
		return err
	}
	writeRejected, err := openRejected(files, c.String("rejected"))
	if err != nil {
		return err
	}
	reasons, err := judgePairs(c, in, keep)
	if err != nil {
		return err
	}
	var kept, rejected []format.Record
	counts := map[string]int{}
	for i, reason := range reasons {
		if reason == "" {
			kept = append(kept, in.Records[i])
		} else {
			rejected = append(rejected, pairfile.WithFault(in.Records[i], in.Names[i], string(reason)))
			counts[string(reason)]++
		}
	}
	if err := errors.Join(sound.Write(kept), writeRejected(append(rejected, in.Aside...))); err != nil {
		return err
	}
	if err := files.Commit(); err != nil {
		return err
	}
	text := fmt.Sprintf("Kept %d of %s.", len(kept), count(len(reasons), "pair")) + countsByReason("Rejected", counts) + countsByReason("Skipped", in.Skipped)
	return summarisePairs(c, files, map[string]any{
		"pairs": len(reasons), "kept": len(kept), "rejected": counts, "skipped": in.Skipped,
	}, text)
}

func judgePairs(c *cli.Context, in *pairfile.Set, keep []clean.Reason) ([]clean.Reason, error) {
	contexts := make([]string, len(in.Records))
	for i, record := range in.Records {
		contexts[i] = record.Context
	}
	bar := newProgress()
	reasons, learned, err := clean.Judge(c.Context, in.Pairs(), clean.Options{
		Languages: in.Languages, Contexts: contexts, Keep: keep, Threads: c.Int("threads"),
		Progress: bar.counting("aligning"),
	})
	bar.clear()
	if err == nil && !learned {
		fmt.Fprintf(os.Stderr, "precedent: languages and alignment were not checked; that takes %d distinct pairs\n", clean.LeastPairs)
	}
	return reasons, err
}

// openRejected returns a function that writes the rejected pairs, if they have a name to go
// to. Parallel files have no place for notes, so the reasons get a third.
func openRejected(files *pairfile.Outputs, name string) (func([]format.Record) error, error) {
	if name == "" {
		return pairfile.Sink{}.Write, nil
	}
	sink, err := files.Open(name)
	if err != nil || !sink.Parallel() {
		return sink.Write, err
	}
	reasons, err := files.Beside(name, "reasons")
	return func(records []format.Record) error {
		for _, record := range records {
			if _, err := fmt.Fprintln(reasons, visible(record.Notes[len(record.Notes)-1])); err != nil {
				return err
			}
		}
		return sink.Write(records)
	}, err
}

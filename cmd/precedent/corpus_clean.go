package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/corpus/clean"
	"github.com/precedent-mt/precedent/internal/format"
)

func cleanCommand() *cli.Command {
	return &cli.Command{
		Name:      "clean",
		Usage:     "leave out empty, duplicate, untranslated, wrong-language and misaligned pairs",
		UsageText: "precedent corpus clean [--output NAME] [--rejected NAME] FILE...\nprecedent corpus clean [--output NAME] [--rejected NAME] --parallel SOURCE TARGET",
		Description: "What is normal is learned from the pairs themselves, so no store and no dictionary is needed.\n" +
			"The pairs that stay are not changed.\n" + pairOutputHelp,
		Flags: append(pairFileFlags(),
			pairOutputFlag("write the sound pairs to `NAME`"),
			&cli.StringFlag{Name: "rejected", Usage: "write the others to `NAME`, each with its line and the reason", TakesFile: true},
			&cli.StringSliceFlag{Name: "keep", Usage: fmt.Sprintf("let the fault `REASON` through, one of %v", clean.Reasons())},
		),
		Action: runClean,
	}
}

func runClean(c *cli.Context) error {
	var keep []clean.Reason
	for _, name := range c.StringSlice("keep") {
		if keep = append(keep, clean.Reason(name)); !slices.Contains(clean.Reasons(), clean.Reason(name)) {
			return usagef("--keep takes one of %v, not %q", clean.Reasons(), name)
		}
	}
	in, err := readPairFiles(c)
	if err != nil {
		return err
	}
	files := newPairOutputs(c, in.languages)
	defer files.close()
	sound, err := files.main(c)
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
			kept = append(kept, in.records[i])
		} else {
			rejected = append(rejected, withFault(in.records[i], in.names[i], string(reason)))
			counts[string(reason)]++
		}
	}
	if err := errors.Join(sound.write(kept), writeRejected(append(rejected, in.aside...))); err != nil {
		return err
	}
	if err := files.commit(); err != nil {
		return err
	}
	text := fmt.Sprintf("Kept %d of %s.", len(kept), count(len(reasons), "pair")) + countsByReason("Rejected", counts) + countsByReason("Skipped", in.skipped)
	return summarise(c, files, map[string]any{
		"pairs": len(reasons), "kept": len(kept), "rejected": counts, "skipped": in.skipped, "files": files.paths,
	}, text)
}

func judgePairs(c *cli.Context, in *pairFiles, keep []clean.Reason) ([]clean.Reason, error) {
	contexts := make([]string, len(in.records))
	for i, record := range in.records {
		contexts[i] = record.Context
	}
	bar := newProgress()
	reasons, learned, err := clean.Judge(c.Context, in.pairs(), clean.Options{
		Languages: in.languages, Contexts: contexts, Keep: keep, Threads: c.Int("threads"),
		Progress: func(done, total int) { bar.update("aligning", int64(done), int64(total)) },
	})
	bar.clear()
	if err == nil && !learned {
		fmt.Fprintf(os.Stderr, "precedent: languages and alignment were not checked; that takes %d distinct pairs\n", clean.LeastPairs)
	}
	return reasons, err
}

// openRejected returns a function that writes the rejected pairs, if they have a name to go
// to. Parallel files have no place for notes, so the reasons get a third.
func openRejected(files *pairOutputs, name string) (func([]format.Record) error, error) {
	if name == "" {
		return pairSink{}.write, nil
	}
	sink, err := files.open(name)
	if err != nil || !sink.parallel {
		return sink.write, err
	}
	reasons, err := files.beside(name, "reasons")
	return func(records []format.Record) error {
		for _, record := range records {
			if _, err := fmt.Fprintln(reasons, visible(record.Notes[len(record.Notes)-1])); err != nil {
				return err
			}
		}
		return sink.write(records)
	}, err
}

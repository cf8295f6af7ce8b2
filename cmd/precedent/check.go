package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:  "check",
		Usage: "verify the store's examples, indexes and models against each other",
		Description: "Other commands may go on meanwhile. It fails if the store is damaged, or if a repair could not save everything.\n" +
			"A repair keeps the damaged files, in a folder of the store that it names.",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "repair", Usage: "save what can be read, and rebuild what is derived from it", DisableDefaultText: true},
		},
		Action: runCheck,
	}
}

func runCheck(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	bar, repair := newProgress(), c.Bool("repair")
	found, err := precedent.Check(c.Context, storePath(c), precedent.CheckOptions{Repair: repair, Threads: c.Int("threads"), OnWait: waiting(c), Progress: bar.update})
	bar.clear()
	if err != nil && found.Kept == "" { // once the store has been rebuilt, its losses must be told
		return err
	}
	err = cmp.Or(err, report(c, func() (any, string, error) { return found, describeCheck(found, repair), nil }))
	switch {
	case err != nil:
		return err
	case !found.Sound && repair:
		return fmt.Errorf("%s is still damaged; export its examples, or restore a backup", storePath(c))
	case !found.Sound:
		return fmt.Errorf(`%s needs repair; run "precedent check --repair", or restore a backup`, storePath(c))
	case len(found.Lost) > 0:
		return fmt.Errorf("%s can be used again, but not everything could be saved", storePath(c))
	}
	return nil
}

func describeCheck(found precedent.CheckReport, repair bool) string {
	var lines []string
	list := func(label string, items []string) {
		for _, item := range items {
			lines = append(lines, label+": "+item)
		}
	}
	list("problem", found.Problems)
	if repair {
		list("damaged cache, removed", found.Caches)
	} else {
		list("damaged cache, made again when needed", found.Caches)
	}
	list("rebuilt", found.Rebuilt)
	list("lost", found.Lost)
	if found.Kept != "" {
		lines = append(lines, fmt.Sprintf("The files as they were are in %s; delete it when you no longer need them.", found.Kept))
	}
	if found.Sound {
		lines = append(lines, fmt.Sprintf("The store is sound, and has %s.", count(found.Examples, "example")))
	} else {
		lines = append(lines, fmt.Sprintf("Found %s.", count(len(found.Problems), "problem")))
	}
	return strings.Join(lines, "\n")
}

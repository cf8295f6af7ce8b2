package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
)

func mosesFlag() cli.Flag {
	return &cli.StringFlag{Name: "moses", Usage: "translate tokenised lines with the Moses model that `INI` describes, with no store", TakesFile: true}
}

// checkMoses refuses the flags that mean nothing without a memory.
func checkMoses(c *cli.Context) error {
	for _, flag := range []string{"engine", "context", "markup", "keep", "sample", "corpus", "format", "srx"} {
		if c.IsSet("moses") && c.IsSet(flag) {
			return usagef("--moses translates lines with its own model, so it cannot go with --%s", flag)
		}
	}
	return nil
}

func openMoses(c *cli.Context) (*precedent.Moses, error) {
	bar := newProgress()
	model, err := precedent.OpenMoses(c.Context, c.String("moses"), precedent.Options{Threads: c.Int("threads")}, bar.update)
	if bar.clear(); err == nil && model.LeftOut() > 0 {
		fmt.Fprintf(os.Stderr, "precedent: left out %s of over seven words\n", count(model.LeftOut(), "phrase pair"))
	}
	return model, err
}

// exportPhraseTable is "export --format moses".
func exportPhraseTable(c *cli.Context) error {
	if c.NArg() > 0 || c.IsSet("parallel") || c.IsSet("origin") {
		return usagef("a phrase table is one file of the whole memory; name it with --output, and leave out --parallel and --origin")
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	pairs, path := 0, cmp.Or(c.String("output"), "-")
	err = withOutput(c, func(output *format.Output) (err error) {
		var progress precedent.Progress
		if bar := newProgress(); path != "-" || !isTerminal(os.Stdout) {
			defer bar.clear()
			progress = bar.update
		}
		pairs, err = memory.WritePhraseTable(c.Context, output, progress)
		return err
	})
	switch {
	case err != nil || path == "-" || strings.HasPrefix(path, "/dev/"): // the table is all the output
		return err
	case c.Bool("json"):
		return printJSON(os.Stdout, map[string]int{"exported": pairs})
	}
	_, err = fmt.Println("Exported " + count(pairs, "phrase pair") + ".")
	return err
}

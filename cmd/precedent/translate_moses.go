package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func mosesFlag() cli.Flag {
	return &cli.StringFlag{Name: "moses", Usage: "translate tokenized lines with the Moses model that `INI` describes, with no store", TakesFile: true}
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

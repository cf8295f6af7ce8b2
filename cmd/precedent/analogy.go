package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/analogy"
)

func analogyCommand() *cli.Command {
	return &cli.Command{
		Name:      "analogy",
		Usage:     "solve or test an analogy between strings",
		UsageText: "precedent analogy A B C\nprecedent analogy --check A B C D",
		Description: "Prints the strings that are to C as B is to A, the best first: wolf wolves leaf gives\n" +
			"leaves. Only characters count, and a term may be empty. No store is needed.",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "check", Usage: "say whether A is to B as C is to D", DisableDefaultText: true},
		},
		Action: runAnalogy,
	}
}

func runAnalogy(c *cli.Context) error {
	terms := c.Args().Slice()
	switch {
	case c.Bool("check") && len(terms) == 4:
		return report(c, func() (any, string, error) {
			holds, err := analogy.Holds(terms[0], terms[1], terms[2], terms[3])
			verdict := "does not hold"
			if holds {
				verdict = "holds"
			}
			return map[string]bool{"holds": holds}, verdict, err
		})
	case !c.Bool("check") && len(terms) == 3:
		return report(c, func() (any, string, error) {
			solutions, err := analogy.Solve(terms[0], terms[1], terms[2])
			lines := make([]string, len(solutions))
			for i, solution := range solutions {
				lines[i] = visible(solution)
			}
			if len(lines) == 0 {
				lines = []string{"no solution"}
			}
			return map[string][]string{"solutions": solutions}, strings.Join(lines, "\n"), err
		})
	}
	return usagef("analogy takes A B C, or --check A B C D, but got %s", count(len(terms), "argument"))
}

func keepFlag() cli.Flag {
	return &cli.BoolFlag{Name: "keep", Usage: "with --engine analogy, add its translations to the memory, marked as machine-made", DisableDefaultText: true}
}

// A keeper gathers the translations that --keep asks for. They are stored at the end,
// so that a run which fails changes nothing.
type keeper struct {
	wanted       bool
	translations []precedent.Translation
}

func newKeeper(c *cli.Context) (*keeper, error) {
	if c.Bool("keep") && (c.String("engine") != "analogy" || c.Bool("sample")) {
		return nil, usagef("--keep needs --engine analogy, and a store of your own")
	}
	return &keeper{wanted: c.Bool("keep")}, nil
}

func (k *keeper) note(t precedent.Translation) {
	if k.wanted && t.Text != "" {
		k.translations = append(k.translations, precedent.Translation{Input: t.Input, Text: t.Text, Engine: t.Engine})
	}
}

func (k *keeper) store(c *cli.Context, memory *precedent.Memory) error {
	if !k.wanted {
		return nil
	}
	kept, err := memory.Keep(c.Context, k.translations)
	if err == nil {
		fmt.Fprintf(os.Stderr, "Kept %s with the origin %sanalogy.\n", count(kept, "example"), precedent.MachineOrigin)
	}
	return err
}

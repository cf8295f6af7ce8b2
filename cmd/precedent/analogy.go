package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/analogy"
)

func analogyCommand() *cli.Command {
	return &cli.Command{
		Name:      "analogy",
		Usage:     "solve or test an analogy between strings",
		UsageText: "precedent analogy [options] A B C\nprecedent analogy [options] --check A B C D",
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

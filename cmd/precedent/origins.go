package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func originsCommand() *cli.Command {
	return &cli.Command{
		Name:      "origins",
		Usage:     "list where the examples came from, or penalise an origin",
		UsageText: "precedent origins [options]\nprecedent origins [options] penalise NAME POINTS",
		Description: "A penalty takes POINTS off the match scores of an origin's examples. Their exact matches\n" +
			"lose to others, and in translating they count half for every 10 points. 0 lifts it.\n" +
			`"precedent remove --origin NAME" removes an origin.`,
		Flags:  directionFlags(),
		Action: runOrigins,
	}
}

func runOrigins(c *cli.Context) error {
	verb, points := c.Args().First(), 0
	switch {
	case c.NArg() == 0, c.NArg() == 1 && verb == "list":
	case c.NArg() == 3 && (verb == "penalise" || verb == "penalize"):
		var err error
		if points, err = strconv.Atoi(c.Args().Get(2)); err != nil || points < 0 || points > precedent.MaxPenalty {
			return usagef("POINTS must be a whole number from 0 to %d, not %q", precedent.MaxPenalty, c.Args().Get(2))
		}
	default:
		return usagef("origins takes no arguments, or penalise NAME POINTS")
	}
	return reportOnMemory(c, false, func(memory *precedent.Memory, _ precedent.Progress) (any, string, error) {
		if c.NArg() < 3 {
			origins, err := memory.Origins(c.Context)
			return map[string]any{"origins": origins}, describeOrigins(origins), err
		}
		origin, err := memory.Penalise(c.Context, c.Args().Get(1), points)
		return origin, fmt.Sprintf("%s, with %s, now loses %s.", visible(origin.Name), count(origin.Examples, "example"), count(points, "point")), err
	})
}

func describeOrigins(origins []precedent.Origin) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "origin\texamples\tpenalty")
	for _, origin := range origins {
		fmt.Fprintf(table, "\n%s\t%d\t%d", cmp.Or(visible(origin.Name), "(none)"), origin.Examples, origin.Penalty)
	}
	_ = table.Flush() // a Builder cannot fail
	return text.String()
}

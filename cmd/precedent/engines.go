package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func enginesCommand() *cli.Command {
	return &cli.Command{Name: "engines", Usage: "list the engines, and the switches that --set takes for each", Action: runEngines}
}

func runEngines(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	return report(c, func() (any, string, error) {
		engines := precedent.Engines()
		var lines []string
		for _, engine := range engines {
			lines = append(lines, fmt.Sprintf("%-10s %s", engine.Name, engine.Summary))
			for _, s := range engine.Switches {
				lines = append(lines, fmt.Sprintf("    %-12s %s (default: %s)", s.Key, s.Summary, s.Default))
			}
		}
		return map[string]any{"engines": engines}, strings.Join(lines, "\n"), nil
	})
}

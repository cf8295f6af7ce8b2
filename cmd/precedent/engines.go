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
			lines = appendSwitches(lines, engine.Switches)
			if engine.OwnModels || len(engine.TrainSwitches) > 0 {
				lines = appendSwitches(append(lines, "  train --engine "+engine.Name), engine.TrainSwitches)
			}
		}
		lines = appendSwitches(append(lines, "", "For the default models, train takes:"), precedent.TrainSwitches())
		return map[string]any{"engines": engines, "train_switches": precedent.TrainSwitches()}, strings.Join(lines, "\n"), nil
	})
}

func appendSwitches(lines []string, switches []precedent.SwitchInfo) []string {
	for _, s := range switches {
		lines = append(lines, fmt.Sprintf("    %-12s %s (default: %s)", s.Key, s.Summary, s.Default))
	}
	return lines
}

func engineNames() (names []string) {
	for _, engine := range precedent.Engines() {
		names = append(names, engine.Name)
	}
	return names
}

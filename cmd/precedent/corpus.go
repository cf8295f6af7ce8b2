package main

import (
	"slices"

	"github.com/urfave/cli/v2"
)

func corpusCommand() *cli.Command {
	return &cli.Command{
		Name:        "corpus",
		Usage:       "gather, prepare and study parallel text",
		Subcommands: slices.Concat(studyCommands(), harvestCommands(), morphologyCommands(), coverageCommands()),
	}
}

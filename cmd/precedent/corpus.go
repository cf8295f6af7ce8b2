package main

import "github.com/urfave/cli/v2"

func corpusCommand() *cli.Command {
	return &cli.Command{
		Name:  "corpus",
		Usage: "gather, prepare and study parallel text",
		Subcommands: []*cli.Command{
			cleanCommand(), splitCommand(), similarityCommand(), selectCommand(),
			harvestCommand(), coverageCommand(), stemsCommand(), compoundsCommand(),
		},
	}
}

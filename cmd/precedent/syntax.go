package main

import "github.com/urfave/cli/v2"

func syntaxCommand() *cli.Command {
	return &cli.Command{Name: "syntax", Usage: "train and run a tagger and dependency parser", Subcommands: reorderCommands()}
}

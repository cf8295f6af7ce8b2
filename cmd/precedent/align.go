package main

import "github.com/urfave/cli/v2"

func alignCommand() *cli.Command {
	return &cli.Command{
		Name:        "align",
		Usage:       "find what corresponds in a text and its translation",
		Subcommands: []*cli.Command{alignWordsCommand(), alignSentencesCommand()},
	}
}

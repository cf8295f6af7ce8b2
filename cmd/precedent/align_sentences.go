package main

import "github.com/urfave/cli/v2"

func sentenceCommands() []*cli.Command { return nil }

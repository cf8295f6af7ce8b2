package main

import "github.com/urfave/cli/v2"

func harvestCommands() []*cli.Command { return nil }

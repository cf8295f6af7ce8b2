package main

import "github.com/urfave/cli/v2"

func coverageCommands() []*cli.Command { return nil }

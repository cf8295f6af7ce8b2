package main

import "github.com/urfave/cli/v2"

func reorderCommands() []*cli.Command { return nil }

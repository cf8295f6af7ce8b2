package main

import "github.com/urfave/cli/v2"

func morphologyCommands() []*cli.Command { return nil }

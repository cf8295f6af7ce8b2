package main

import "github.com/urfave/cli/v2"

func studyCommands() []*cli.Command { return nil }

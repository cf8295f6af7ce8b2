package main

import (
	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func backupCommand() *cli.Command {
	return &cli.Command{
		Name:        "backup",
		Usage:       "copy the store to a new directory",
		ArgsUsage:   "DIR",
		Description: "Other commands may go on writing meanwhile. The copy is a store: use it with --db.",
		Action:      runBackup,
	}
}

func runBackup(c *cli.Context) error {
	if err := wantArguments(c, "DIR"); err != nil {
		return err
	}
	return reportOnStore(c, false, func(store *precedent.Store, _ precedent.Progress) (any, string, error) {
		dir := c.Args().First()
		return map[string]string{"backup": dir}, "Copied " + storePath(c) + " to " + dir + ".", store.Backup(c.Context, dir)
	})
}

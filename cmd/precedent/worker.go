package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"
)

func workerCommand() *cli.Command {
	return &cli.Command{
		Name:  "worker",
		Usage: "work for translate --nats and train --nats, until stopped",
		Description: "A worker needs no store: each job sends what it needs, which is removed when the job is over.\n" +
			"Workers may be started and stopped at any time. They must be of the same version as the command.",
		Flags: append(natsFlags("take work from"),
			&cli.StringFlag{Name: "cache", Usage: "keep what jobs send under `DIR`", DefaultText: "in the user's cache folder", TakesFile: true}),
		Action: runWorker,
	}
}

func runWorker(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	cluster, err := clusterOf(c)
	if err != nil {
		return err
	} else if cluster == nil {
		return usagef("worker needs --nats URL")
	}
	dir := c.String("cache")
	if dir == "" {
		if dir, err = os.UserCacheDir(); err != nil {
			return fmt.Errorf("there is no folder for the cache: %w; name one with --cache", err)
		}
		dir = filepath.Join(dir, "precedent", "workers")
	}
	return cluster.Work(c.Context, dir, c.Int("threads"))
}

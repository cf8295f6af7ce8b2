package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

// natsFlags are for commands that call clusterOf.
func natsFlags(usage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "nats", Usage: usage + " the NATS server at `URL`"},
		&cli.StringFlag{Name: "nats-creds", Usage: "log in to it with the credentials in `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "nats-ca", Usage: "trust the certificate authority in `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "nats-cert", Usage: "show it the certificate in `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "nats-key", Usage: "the key of that certificate is in `FILE`", TakesFile: true},
	}
}

// spreadFlags are for commands that can hand their work to workers.
func spreadFlags() []cli.Flag {
	return append(natsFlags("spread the work over the workers of"),
		&cli.DurationFlag{Name: "nats-wait", Usage: "give up after `TIME` with no worker or no server", DefaultText: "15s"})
}

// clusterOf returns the cluster that the flags name, or nil.
func clusterOf(c *cli.Context) (*precedent.Cluster, error) {
	if !c.IsSet("nats") {
		for _, flag := range []string{"nats-creds", "nats-ca", "nats-cert", "nats-key", "nats-wait"} {
			if c.IsSet(flag) {
				return nil, usagef("--%s needs --nats", flag)
			}
		}
		return nil, nil
	}
	switch {
	case c.String("nats") == "":
		return nil, usagef("--nats needs the address of a server, such as nats://HOST:PORT")
	case c.IsSet("nats-cert") != c.IsSet("nats-key"):
		return nil, usagef("--nats-cert and --nats-key go together")
	case c.IsSet("nats-wait") && c.Duration("nats-wait") <= 0:
		return nil, usagef("--nats-wait must be a time such as 30s or 5m")
	case c.IsSet("moses"):
		return nil, usagef("--nats sends a store to the workers, so it cannot go with --moses")
	}
	return &precedent.Cluster{
		URL: c.String("nats"), Credentials: c.String("nats-creds"), CA: c.String("nats-ca"), Certificate: c.String("nats-cert"), Key: c.String("nats-key"),
		Wait: c.Duration("nats-wait"),
		Log:  func(message string) { fmt.Fprintln(os.Stderr, "precedent:", visible(message)) },
	}, nil
}

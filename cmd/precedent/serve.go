package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/server"
)

const (
	keyVariable     = "PRECEDENT_API_KEY"
	readKeyVariable = "PRECEDENT_READ_KEY"
	// shortestKey is long enough that a random key cannot be guessed over a network.
	shortestKey = 16
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "serve the web page, and the APIs that translation tools speak",
		Description: "Other commands keep working on the store meanwhile. An address other than loopback needs an API key:\n" +
			"$" + keyVariable + " allows everything, and $" + readKeyVariable + " all that changes nothing.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "listen", Usage: "listen on `HOST:PORT`; port 0 takes any that is free", Value: "127.0.0.1:8740"},
			sampleFlag(),
			// No flag takes a key itself, since other users can see a command's arguments.
			&cli.StringFlag{Name: "key-file", Usage: "read the API key from `FILE`", DefaultText: "$" + keyVariable, TakesFile: true},
			&cli.StringFlag{Name: "read-key-file", Usage: "read the read-only key from `FILE`", DefaultText: "$" + readKeyVariable, TakesFile: true},
			&cli.StringSliceFlag{Name: "host", Usage: "also answer to `NAME`, such as that of a proxy, with its port if the URL has one"},
			choiceFlag("log", "log writes and refusals, all requests, or only failures", "changes", "all", "errors"),
		},
		Action: runServe,
	}
}

func runServe(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	options, err := serverOptions(c)
	if err != nil {
		return err
	}
	address := c.String("listen")
	if err := options.CheckAddress(address); errors.Is(err, server.ErrNeedsKey) {
		return usagef("--listen %s: %w; set $%s, or give --key-file", address, err, keyVariable)
	} else if err != nil {
		return usagef("--listen %s: %w", address, err)
	}
	var store *precedent.Store
	if c.Bool("sample") {
		store, err = openStore(c, false)
	} else { // not by openStore, whose word of waiting would break into the log
		store, err = precedent.Open(storePath(c), precedent.Options{Create: true, Threads: c.Int("threads")})
	}
	if err != nil {
		return err
	}
	defer store.Close()
	listener, err := new(net.ListenConfig).Listen(c.Context, "tcp", address)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()
	err = withOutput(c, func(output *format.Output) error {
		url := "http://" + listener.Addr().String()
		if c.Bool("json") {
			return printJSON(output, map[string]string{"url": url})
		}
		_, err := fmt.Fprintf(output, "Serving on %s\n", url)
		return err
	})
	if err != nil {
		return err
	}
	return server.New(store, options).Serve(c.Context, listener)
}

func serverOptions(c *cli.Context) (o server.Options, err error) {
	if o.Key, err = readKey(c.String("key-file"), keyVariable); err != nil {
		return o, err
	}
	if o.ReadKey, err = readKey(c.String("read-key-file"), readKeyVariable); err != nil {
		return o, err
	}
	if o.Key != "" && o.Key == o.ReadKey {
		return o, usagef("the read-only key must differ from the API key")
	}
	levels := map[string]slog.Level{"all": slog.LevelDebug, "changes": slog.LevelInfo, "errors": slog.LevelWarn}
	logging := &slog.HandlerOptions{Level: levels[c.String("log")]}
	o.Hosts, o.Log = c.StringSlice("host"), slog.New(slog.NewTextHandler(os.Stderr, logging))
	if c.Bool("json") {
		o.Log = slog.New(slog.NewJSONHandler(os.Stderr, logging))
	}
	return o, nil
}

// readKey returns "" if there is neither a file nor a value.
func readKey(path, variable string) (string, error) {
	key, place := os.Getenv(variable), "$"+variable
	if path != "" {
		data, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		key, place = string(data), path
	} else if key == "" {
		return "", nil
	}
	if key = strings.TrimSpace(key); len(key) < shortestKey {
		return "", usagef("the key in %s is too short; it needs %d characters or more, chosen at random", place, shortestKey)
	}
	return key, nil
}

package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

const defaultStore = "precedent.db"

// commonFlags are given to every command that has none of the same name.
func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "db", Usage: "the store is in `DIR`", EnvVars: []string{"PRECEDENT_DB"}, DefaultText: defaultStore, TakesFile: true},
		&cli.StringFlag{Name: "output", Usage: "write the result to `FILE`", TakesFile: true},
		&cli.BoolFlag{Name: "json", Usage: "print JSON, one object per line", DisableDefaultText: true},
		&cli.IntFlag{Name: "threads", Usage: "use at most `N` cores", DefaultText: "all"},
		&cli.StringFlag{Name: "cpu-profile", Usage: "write a CPU profile to `FILE`", Hidden: true},
	}
}

// directionFlags are for commands that call openMemory.
func directionFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "from", Usage: "the source language, as a `TAG` such as de or pt-BR"},
		&cli.StringFlag{Name: "to", Usage: "the target language, as a `TAG`"},
	}
}

// inputFlags are for commands that call answerEach.
func inputFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "input", Usage: "read one text per line from `FILE`", DefaultText: "the arguments, or standard input", TakesFile: true},
		encodingFlag(),
	}
}

func encodingFlag() cli.Flag {
	return &cli.StringFlag{Name: "encoding", Usage: "files are in the encoding `NAME`, such as windows-1252", DefaultText: "UTF-8 or UTF-16"}
}

// choiceFlag takes one of a few words. The first is the default.
func choiceFlag(name, usage string, choices ...string) cli.Flag {
	list := strings.Join(choices, "|")
	return &cli.StringFlag{
		Name: name, Usage: fmt.Sprintf("%s (`%s`)", usage, list), Value: choices[0], DefaultText: choices[0],
		Action: func(_ *cli.Context, value string) error {
			if !slices.Contains(choices, value) {
				return usagef("--%s takes %s, not %q", name, list, value)
			}
			return nil
		},
	}
}

// rangeFlag takes a whole number from least to most.
func rangeFlag(name, usage string, value, least, most int) cli.Flag {
	return &cli.IntFlag{
		Name: name, Usage: usage, Value: value,
		Action: func(_ *cli.Context, value int) error {
			if value < least {
				return usagef("--%s must be at least %d", name, least)
			} else if value > most {
				return usagef("--%s must be at most %d", name, most)
			}
			return nil
		},
	}
}

// switches returns what --set was given.
func switches(c *cli.Context) (map[string]string, error) {
	set := map[string]string{}
	for _, setting := range c.StringSlice("set") {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, usagef("--set takes KEY=VALUE, not %q", setting)
		}
		set[key] = value
	}
	return set, nil
}

// wantArguments fails unless the command has exactly the named arguments.
func wantArguments(c *cli.Context, names ...string) error {
	switch {
	case c.NArg() == len(names):
		return nil
	case len(names) == 0:
		return usagef("%s takes no arguments", c.Command.Name)
	default:
		return usagef("%s takes %s, but got %s", c.Command.Name, strings.Join(names, " and "), count(c.NArg(), "argument"))
	}
}

func storePath(c *cli.Context) string { return cmp.Or(c.String("db"), defaultStore) }

// openStore opens the store that the flags name. Only commands that add examples
// may create it.
func openStore(c *cli.Context, create bool) (*precedent.Store, error) {
	if c.IsSet("corpus") {
		return openCorpus(c)
	}
	if c.Bool("sample") {
		return precedent.OpenSample(c.Context, precedent.Options{Threads: c.Int("threads")})
	}
	return precedent.Open(storePath(c), precedent.Options{
		Create:  create,
		Threads: c.Int("threads"),
		OnWait:  waiting(c),
	})
}

func waiting(c *cli.Context) func() {
	return func() {
		fmt.Fprintf(os.Stderr, "precedent: waiting for another command to finish writing to %s\n", storePath(c))
	}
}

// openMemory is openStore and the memory that the flags name, which must exist
// unless create is set. The caller closes the store.
func openMemory(c *cli.Context, create bool) (*precedent.Store, *precedent.Memory, error) {
	store, err := openStore(c, create)
	if err != nil {
		return nil, nil, err
	}
	memory, err := store.Memory(c.String("from"), c.String("to"))
	if err == nil && !create {
		_, err = memory.Info()
	}
	if err == nil && (c.Bool("sample") || c.IsSet("corpus")) {
		err = trainNamedEngines(c, memory)
	}
	if err != nil {
		store.Close()
		return nil, nil, err
	}
	return store, memory, nil
}

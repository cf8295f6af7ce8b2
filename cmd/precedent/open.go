package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/cmd/precedent/internal/trial"
)

const defaultStore = "precedent.db"

func sampleFlag() cli.Flag {
	return &cli.BoolFlag{Name: "sample", Usage: "use the built-in German-English phrasebook, with no store", DisableDefaultText: true}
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
	if err == nil {
		err = trainNamedEngines(c, memory)
	}
	if err != nil {
		store.Close()
		return nil, nil, err
	}
	return store, memory, nil
}

// trainNamedEngines makes what the engines in the flags lack, if the store is one that the user
// has no way to train: the sample, or that of --corpus.
func trainNamedEngines(c *cli.Context, memory *precedent.Memory) error {
	if !c.Bool("sample") && !c.IsSet("corpus") {
		return nil
	}
	bar := newProgress()
	defer bar.clear()
	options := precedent.TrainOptions{Progress: bar.update}
	for _, entry := range commaList(append(c.StringSlice("engines"), c.String("engine"))) {
		if name, _, _ := strings.Cut(entry, ":"); trial.LacksModels(c.Context, memory, precedent.TranslateOptions{Engine: name}) {
			options.Engines = append(options.Engines, name)
		}
	}
	if options.Engines == nil {
		return nil
	}
	_, err := memory.Train(c.Context, options)
	return err
}

// reportOnStore is report for work on the store that the flags name.
func reportOnStore(c *cli.Context, create bool, work func(*precedent.Store, precedent.Progress) (value any, text string, err error)) error {
	store, err := openStore(c, create)
	if err != nil {
		return err
	}
	defer store.Close()
	return reportProgress(c, func(progress precedent.Progress) (any, string, error) { return work(store, progress) })
}

// reportOnMemory is report for work on the memory that the flags name.
func reportOnMemory(c *cli.Context, create bool, work func(*precedent.Memory, precedent.Progress) (value any, text string, err error)) error {
	store, memory, err := openMemory(c, create)
	if err != nil {
		return err
	}
	defer store.Close()
	return reportProgress(c, func(progress precedent.Progress) (any, string, error) { return work(memory, progress) })
}

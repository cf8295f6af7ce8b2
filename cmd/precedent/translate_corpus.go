package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/storecache"
)

// corpusFlags make openStore call openCorpus.
func corpusFlags() []cli.Flag {
	return []cli.Flag{
		filesFlag("corpus", "learn from `FILE` in place of a store, and cache what was learned; repeat for several"),
		&cli.BoolFlag{Name: "parallel", Usage: "the two files of --corpus are a source and a target whose lines translate each other", DisableDefaultText: true},
	}
}

func corpusFiles(c *cli.Context) (files []precedent.File, err error) {
	paths := c.StringSlice("corpus")
	switch {
	case c.IsSet("keep"), c.IsSet("sample"):
		return nil, usagef("--corpus takes the place of a store, so it cannot go with --keep or --sample")
	case slices.Contains(paths, "-"):
		return nil, usagef("--corpus needs a file, not standard input")
	case c.Bool("parallel") && len(paths) != 2:
		return nil, usagef("--parallel needs --corpus twice: for the source, then for the target")
	case c.Bool("parallel"):
		return []precedent.File{{Path: paths[0], TargetPath: paths[1]}}, nil
	}
	for _, path := range paths {
		files = append(files, precedent.File{Path: path})
	}
	return files, nil
}

// openCorpus returns a store that is trained on the files of --corpus, from the cache if it can.
func openCorpus(c *cli.Context) (*precedent.Store, error) {
	files, err := corpusFiles(c)
	if err != nil {
		return nil, err
	}
	settings := []string{flaggedLanguage(c, "from"), flaggedLanguage(c, "to"), c.String("encoding"), fmt.Sprint(c.Bool("parallel"))}
	key, err := storecache.Key(c.Context, settings, c.StringSlice("corpus"))
	if err != nil {
		return nil, err
	}
	cache, err := storecache.Open()
	if err != nil {
		return nil, err
	}
	build := func(dir string) error {
		if err := trainCorpus(c, dir, files); err != nil {
			return err
		}
		if again, err := storecache.Key(c.Context, settings, c.StringSlice("corpus")); again != key {
			return cmp.Or(err, errors.New("the corpus changed while it was being learned; run the command again"))
		}
		return nil
	}
	dir, err := cache.Get(c.Context, key, checkTrained, build, func() {
		fmt.Fprintln(os.Stderr, "precedent: waiting for another command to finish training")
	})
	if err != nil {
		return nil, err
	}
	return precedent.Open(dir, precedent.Options{Threads: c.Int("threads")})
}

func checkTrained(dir string) error {
	store, err := precedent.Open(dir, precedent.Options{})
	if err != nil {
		return err
	}
	defer store.Close()
	info, err := store.Info()
	if err == nil && !slices.ContainsFunc(info.Memories, func(m precedent.MemoryInfo) bool { return m.Trained }) {
		err = precedent.ErrUntrained
	}
	return err
}

func trainCorpus(c *cli.Context, dir string, files []precedent.File) (err error) {
	store, err := precedent.Open(dir, precedent.Options{Create: true, Threads: c.Int("threads")})
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, store.Close()) }()
	memory, err := store.Memory(c.String("from"), c.String("to"))
	if err != nil {
		return err
	}
	bar := newProgress()
	defer bar.clear()
	if _, err := memory.Import(c.Context, files, precedent.ImportOptions{Encoding: c.String("encoding"), Progress: bar.update}); err != nil {
		return err
	}
	info, err := memory.Info()
	if bar.clear(); err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "precedent: training on %s from %s; the next run with the same files will not need to\n",
		count(info.Examples, "example"), visible(strings.Join(c.StringSlice("corpus"), ", ")))
	_, err = memory.Train(c.Context, precedent.TrainOptions{Progress: bar.update})
	return err
}

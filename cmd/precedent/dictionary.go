package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func dictionaryCommand() *cli.Command {
	return &cli.Command{
		Name:        "dictionary",
		Usage:       "keep thesauri in the store",
		Subcommands: []*cli.Command{dictionaryImportCommand()},
	}
}

func dictionaryImportCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "add a thesaurus, for lookup --measure semantic",
		UsageText: "precedent dictionary import [--lang TAG] PATH...",
		Description: "A PATH is a MyThes .dat file, as LibreOffice has them, or a folder of WordNet's data files.\n" +
			"It serves every memory that translates from its language, and replaces an earlier one of\n" +
			"the same name. If one has a fault, nothing is added.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "lang", Usage: "the language of a thesaurus, as a `TAG`", DefaultText: "what the file or the store implies"},
			encodingFlag(),
		},
		Action: runDictionaryImport,
	}
}

func runDictionaryImport(c *cli.Context) error {
	if c.NArg() == 0 {
		return usagef("name a dictionary to import")
	}
	store, err := openStore(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	return report(c, func() (any, string, error) {
		progress := newProgress()
		defer progress.clear()
		imported, err := store.ImportDictionaries(c.Context, c.Args().Slice(), precedent.DictionaryOptions{
			Language: c.String("lang"), Encoding: c.String("encoding"), Progress: progress.update,
		})
		if errors.Is(err, precedent.ErrLanguage) {
			return nil, "", usagef("%w; give the file's language with --lang", err)
		}
		lines := make([]string, len(imported))
		for i, d := range imported {
			lines[i] = fmt.Sprintf("Added %s: a %s %s for %s, with %s.", visible(d.Name), d.Format, d.Kind, d.Language, count(d.Words, "word"))
		}
		return map[string]any{"dictionaries": imported}, strings.Join(lines, "\n"), err
	})
}

package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func dictionaryCommand() *cli.Command {
	return &cli.Command{
		Name:        "dictionary",
		Usage:       "keep bilingual dictionaries and thesauri in the store",
		Subcommands: []*cli.Command{dictionaryImportCommand()},
	}
}

func dictionaryImportCommand() *cli.Command {
	language := languageFlag("lang", "the language of a thesaurus, as a `TAG`")
	language.DefaultText = "what the file or the store implies"
	return &cli.Command{
		Name:      "import",
		Usage:     "add a bilingual dictionary or a thesaurus",
		UsageText: "precedent dictionary import [--from TAG --to TAG] [--lang TAG] [options] PATH...",
		Description: "A bilingual dictionary is a dictd database (FreeDict), a Ding file, or a table of words and their\n" +
			"translations. It translates the words that no example has, and serves the engine \"dictionary\".\n" +
			"A thesaurus is a MyThes .dat file, as LibreOffice has them, or a folder of WordNet's data files.\n" +
			"It serves lookup --measure semantic in every memory that translates from its language.\n" +
			"Each replaces an earlier one of the same name. If one has a fault, nothing is added.",
		Flags: append(directionFlags(),
			language,
			encodingFlag(),
		),
		Action: runDictionaryImport,
	}
}

func runDictionaryImport(c *cli.Context) error {
	if c.NArg() == 0 {
		return usagef("name a dictionary to import")
	}
	return reportOnStore(c, true, func(store *precedent.Store, progress precedent.Progress) (any, string, error) {
		imported, err := store.ImportDictionaries(c.Context, c.Args().Slice(), precedent.DictionaryOptions{
			From: c.String("from"), To: c.String("to"), Language: c.String("lang"),
			Encoding: c.String("encoding"), Progress: progress,
		})
		if errors.Is(err, precedent.ErrLanguage) {
			return nil, "", usagef("%w; give the file's language with --lang", err)
		}
		lines := make([]string, len(imported))
		for i, d := range imported {
			lines[i] = describeImported(d)
		}
		return map[string]any{"dictionaries": imported}, strings.Join(lines, "\n"), err
	})
}

func dictionaryLanguages(d precedent.DictionaryInfo) string {
	if d.To == "" {
		return "for " + d.Language
	}
	return fmt.Sprintf("from %s to %s", d.Language, d.To)
}

func describeImported(d precedent.DictionaryInfo) string {
	size := count(d.Words, "word")
	if d.To != "" {
		size = count(d.Words, "headword") + " and " + count(d.Senses, "translation")
	}
	text := fmt.Sprintf("Added %s: a %s %s %s, with %s.", visible(d.Name), d.Format, d.Kind, dictionaryLanguages(d), size)
	if len(d.Skipped) == 0 {
		return text
	}
	var reasons, lines []string
	total := 0
	for _, reason := range slices.Sorted(maps.Keys(d.Skipped)) {
		total += d.Skipped[reason]
		reasons = append(reasons, fmt.Sprintf("%s: %d", reason, d.Skipped[reason]))
	}
	for _, line := range d.SkippedLines {
		lines = append(lines, strconv.Itoa(line))
	}
	if total > len(lines) {
		lines = append(lines, "...")
	}
	return fmt.Sprintf("%s\nSkipped %s (%s): %s", text, count(total, "line"), strings.Join(reasons, ", "), strings.Join(lines, ", "))
}

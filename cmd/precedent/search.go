package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

// defaultHits is about two screens of examples.
const defaultHits = 20

func searchCommand() *cli.Command {
	return &cli.Command{
		Name:      "search",
		Usage:     "show how a word or phrase has been translated",
		ArgsUsage: "[PHRASE...]",
		Description: "Lists the examples that have the phrase, newest first. Case does not matter.\n" +
			"In a trained memory, its translation is marked on the other side.\n" +
			"The first search after an import takes longer, because it builds the index.",
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			choiceFlag("side", "where to look", "both", "source", "target"),
			rangeFlag("top", "show at most `N` examples, or all for 0", defaultHits, 0, math.MaxInt),
		}, inputFlags()),
		Action: runSearch,
	}
}

func runSearch(c *cli.Context) error {
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	bar := newProgress()
	options := precedent.SearchOptions{Side: c.String("side"), Top: c.Int("top"), Progress: bar.update}
	asJSON := c.Bool("json")
	return answerEach(c, func(w io.Writer, phrase string) error {
		hits, err := memory.Search(c.Context, phrase, options)
		bar.clear()
		if err != nil {
			return err
		}
		if asJSON {
			return printJSON(w, answer[precedent.Hit]{phrase, hits})
		}
		printQuery(w, phrase, len(hits))
		for _, hit := range hits {
			fmt.Fprintf(w, "  %s\n", citation(hit.Example))
			fmt.Fprintf(w, "        %s\n", marked(hit.Source, slices.Concat(hit.SourceMarks, hit.SourceAligned)))
			fmt.Fprintf(w, "        %s\n", marked(hit.Target, slices.Concat(hit.TargetMarks, hit.TargetAligned)))
		}
		if len(hits) > 0 && len(hits) == options.Top {
			fmt.Fprintln(w, "  there may be more: --top 0 shows all")
		}
		return nil
	})
}

// marked puts the ranges, which ascend, in brackets that text rarely has itself.
func marked(text string, marks []precedent.Range) string {
	var b strings.Builder
	end := 0
	for _, mark := range marks {
		b.WriteString(text[end:mark.Start] + "⟦" + text[mark.Start:mark.End] + "⟧")
		end = mark.End
	}
	return visible(b.String() + text[end:])
}

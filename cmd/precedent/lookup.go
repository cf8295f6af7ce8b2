package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func lookupCommand() *cli.Command {
	return &cli.Command{
		Name:      "lookup",
		Usage:     "find the examples that are most like a text",
		ArgsUsage: "[TEXT...]",
		Description: "Matches come best first, each with what differs between it and the text.\n" +
			"The score is 100 only when the two are identical.\n" +
			"The semantic measure charges less for related words. Its first look-up after an import\n" +
			"takes longer, because it learns word classes; \"precedent dictionary import\" adds synonyms.",
		Flags: slices.Concat(directionFlags(), []cli.Flag{
			rangeFlag("top", "show at most `N` matches", precedent.DefaultTop, 1, math.MaxInt),
			rangeFlag("min-score", "show only matches of at least `PERCENT`", precedent.DefaultMinScore, 0, 100),
			choiceFlag("measure", "how similarity is judged", "words", "semantic"),
			choiceFlag("method", "how matches are found; scan is the slow reference", "auto", "graph", "scan"),
		}, inputFlags()),
		Action: runLookup,
	}
}

// An answer is the JSON line of lookup and search.
type answer[T any] struct {
	Input   string `json:"input"`
	Matches []T    `json:"matches"`
}

func runLookup(c *cli.Context) error {
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	const noMinimum = -1
	options := precedent.LookupOptions{
		Top: c.Int("top"), MinScore: cmp.Or(c.Int("min-score"), noMinimum), Measure: c.String("measure"), Method: c.String("method"),
	}
	bar := newProgress()
	err = memory.PrepareLookup(c.Context, options, bar.update)
	if bar.clear(); err != nil {
		return err
	}
	asJSON := c.Bool("json")
	return answerEach(c, func(w io.Writer, text string) error {
		matches, err := memory.Lookup(text, options)
		if err != nil {
			return err
		}
		if asJSON {
			return printJSON(w, answer[precedent.Match]{text, matches})
		}
		printQuery(w, text, len(matches))
		for _, match := range matches {
			fmt.Fprintf(w, "  %3d%%  %s\n", match.Score, citation(match.Example))
			fmt.Fprintf(w, "        %s\n        %s\n", visible(match.Source), visible(match.Target))
			if match.Penalty > 0 {
				fmt.Fprintf(w, "        its origin loses %s\n", count(match.Penalty, "point"))
			}
			if len(match.Edits) > 0 {
				fmt.Fprintf(w, "        differs: %s\n", describeEdits(match.Edits))
			}
		}
		return nil
	})
}

func printQuery(w io.Writer, text string, matches int) {
	fmt.Fprintln(w, visible(text))
	if matches == 0 {
		fmt.Fprintln(w, "  no match")
	}
}

func citation(example precedent.Example) string {
	text := fmt.Sprint("example ", example.ID)
	if example.Origin != "" {
		text += " from " + visible(example.Origin)
	}
	if example.Context != "" {
		text += ", context " + visible(example.Context)
	}
	return text
}

// describeEdits says what turns the example's source into the text looked up.
func describeEdits(edits []precedent.Edit) string {
	described := make([]string, len(edits))
	for i, edit := range edits {
		source, query := `"`+visible(edit.Source)+`"`, `"`+visible(edit.Query)+`"`
		switch edit.Op {
		case "insert":
			described[i] = "add " + query
		case "delete":
			described[i] = "drop " + source
		case "substitute":
			described[i] = source + " → " + query
		default:
			described[i] = fmt.Sprintf("%s → %s (%s)", source, query, edit.Op)
		}
	}
	return strings.Join(described, ", ")
}

package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func infoCommand() *cli.Command {
	return &cli.Command{Name: "info", Usage: "list the store's memories, parsers and dictionaries", Action: runInfo}
}

func runInfo(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	return reportOnStore(c, false, func(store *precedent.Store, _ precedent.Progress) (any, string, error) {
		info, err := store.Info()
		if err != nil {
			return nil, "", err
		}
		var text strings.Builder
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprint(table, "from\tto\texamples\tstate")
		for _, memory := range info.Memories {
			state := "not trained"
			if memory.Trained {
				state = "trained"
			}
			if memory.Tokenized {
				state += ", tokenized"
			}
			fmt.Fprintf(table, "\n%s\t%s\t%d\t%s", memory.From, memory.To, memory.Examples, state)
		}
		err = table.Flush()
		for _, syntax := range info.Syntax {
			text.WriteString("\n" + describeSyntax(syntax))
		}
		for _, d := range info.Dictionaries {
			fmt.Fprintf(&text, "\n%s: a %s %s.", visible(d.Name), d.Kind, dictionaryLanguages(d))
		}
		return info, text.String(), err
	})
}

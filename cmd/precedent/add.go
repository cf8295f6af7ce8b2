package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func addCommand() *cli.Command {
	return &cli.Command{
		Name:      "add",
		Usage:     "add one example",
		ArgsUsage: "SOURCE TARGET",
		Description: "The example is used at once, ahead of earlier translations of the same source.\n" +
			"Those stay, and lookup shows them after it.",
		Flags: append(directionFlags(),
			&cli.StringFlag{Name: "origin", Usage: "record `NAME` as the example's origin"},
			&cli.StringFlag{Name: "context", Usage: "a `KEY` that tells apart the uses of one source text"},
		),
		Action: runAdd,
	}
}

func runAdd(c *cli.Context) error {
	if err := wantArguments(c, "SOURCE", "TARGET"); err != nil {
		return err
	}
	return reportOnMemory(c, true, func(memory *precedent.Memory, _ precedent.Progress) (any, string, error) {
		id, err := memory.Add(c.Context, precedent.Example{
			Source: c.Args().Get(0), Target: c.Args().Get(1), Origin: c.String("origin"), Context: c.String("context"),
		})
		if err != nil {
			return nil, "", err
		}
		rivals, err := memory.WithSource(c.Args().Get(0))
		result, text := addition{ID: id}, fmt.Sprintf("Stored as example %d.", id)
		for _, old := range rivals {
			if old.ID < id && old.Context == c.String("context") {
				result.Supersedes = append(result.Supersedes, old)
				text += fmt.Sprintf("\nIt supersedes %s, which stays in the memory: %s", citation(old), visible(old.Target))
			}
		}
		return result, text, err
	})
}

// An addition is the JSON line of add.
type addition struct {
	ID         uint32              `json:"id"`
	Supersedes []precedent.Example `json:"supersedes,omitempty"`
}

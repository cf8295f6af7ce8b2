package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func keepFlag() cli.Flag {
	return &cli.BoolFlag{Name: "keep", Usage: "with --engine analogy, add its translations to the memory, marked as machine-made", DisableDefaultText: true}
}

// A keeper gathers the translations that --keep asks for. They are stored at the end,
// so that a run which fails changes nothing.
type keeper struct {
	wanted       bool
	translations []precedent.Translation
}

func newKeeper(c *cli.Context) (*keeper, error) {
	if c.Bool("keep") && (c.String("engine") != "analogy" || c.Bool("sample")) {
		return nil, usagef("--keep needs --engine analogy, and a store of your own")
	}
	return &keeper{wanted: c.Bool("keep")}, nil
}

func (k *keeper) note(t precedent.Translation) {
	if k.wanted && t.Text != "" {
		k.translations = append(k.translations, precedent.Translation{Input: t.Input, Text: t.Text, Engine: t.Engine})
	}
}

func (k *keeper) store(c *cli.Context, memory *precedent.Memory) error {
	if !k.wanted {
		return nil
	}
	kept, err := memory.Keep(c.Context, k.translations)
	if err == nil {
		fmt.Fprintf(os.Stderr, "Kept %s with the origin %sanalogy.\n", count(kept, "example"), precedent.MachineOrigin)
	}
	return err
}

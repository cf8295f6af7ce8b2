package main

import (
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
)

func removeCommand() *cli.Command {
	return &cli.Command{
		Name:      "remove",
		Usage:     "remove examples, by id or by origin",
		UsageText: "precedent remove [options] ID...\nprecedent remove [options] --origin NAME",
		Description: "lookup and search show each example's id and origin. An origin is removed from\n" +
			"all memories, unless --from or --to names one.",
		Flags:  append(directionFlags(), &cli.StringFlag{Name: "origin", Usage: "remove all examples that came from `NAME`"}),
		Action: runRemove,
	}
}

func runRemove(c *cli.Context) error {
	if c.IsSet("origin") == (c.NArg() > 0) {
		return usagef("give either the ids of examples or --origin")
	}
	if c.IsSet("origin") && c.String("origin") == "" { // most likely an unset variable in a script
		return usagef("--origin needs a name")
	}
	var ids []uint32
	for _, arg := range c.Args().Slice() {
		id, err := strconv.ParseUint(arg, 10, 32)
		if err != nil {
			return usagef("%q is not the id of an example; lookup and search show ids", arg)
		}
		ids = append(ids, uint32(id))
	}
	return reportOnStore(c, false, func(store *precedent.Store, _ precedent.Progress) (any, string, error) {
		removed, err := removeExamples(c, store, ids)
		return map[string]int{"removed": removed}, "Removed " + count(removed, "example") + ".", err
	})
}

func removeExamples(c *cli.Context, store *precedent.Store, ids []uint32) (int, error) {
	if len(ids) > 0 {
		return store.Remove(c.Context, ids...)
	}
	if !c.IsSet("from") && !c.IsSet("to") {
		return store.RemoveOrigin(c.Context, c.String("origin"))
	}
	memory, err := store.Memory(c.String("from"), c.String("to"))
	if err != nil {
		return 0, err
	}
	return memory.RemoveOrigin(c.Context, c.String("origin"))
}

package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/server"
)

var recordAPI = flag.Bool("record", false, "add what is new to api.txt")

const (
	apiPath    = "../../api.txt"
	apiHeading = `# What programs and scripts may rely on: commands, engines, flags, the Go API, HTTP routes and
# the switches of --set. A test fails when a line is no longer true. "make api" adds new lines.
`
)

func TestAPI(t *testing.T) {
	content, err := os.ReadFile(apiPath)
	if err != nil {
		t.Fatal(err)
	}
	recorded := slices.DeleteFunc(strings.Split(strings.ReplaceAll(string(content), "\r", ""), "\n"), func(line string) bool {
		return line == "" || line[0] == '#'
	})
	present := slices.Concat(commandAPI(), engineAPI(), routeAPI(t), goAPI(t))
	if gone := without(recorded, present); len(gone) > 0 {
		t.Errorf("these have gone or changed, which breaks what relies on them:\n%s\n\n"+
			"Bring them back. If they were never released, delete their lines from api.txt.", strings.Join(gone, "\n"))
	}
	switch added := without(present, recorded); {
	case *recordAPI:
		lines := without(slices.Concat(recorded, added), nil)
		if err := os.WriteFile(apiPath, []byte(apiHeading+strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	case len(added) > 0:
		t.Errorf("these are new:\n%s\n\nIf they are to be kept for good, run \"make api\" and commit api.txt.", strings.Join(added, "\n"))
	}
}

// without returns the lines that are not among the others, sorted and each once.
func without(lines, others []string) []string {
	kept := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
	slices.Sort(kept)
	return slices.Compact(kept)
}

func commandAPI() []string {
	lines := flagAPI("*", commonFlags())
	for name, command := range runnable(commands()) {
		lines = append(append(lines, "command "+name), flagAPI(name, command.Flags)...)
		for _, alias := range command.Aliases {
			lines = append(lines, "command "+name+", also as "+alias)
		}
	}
	return lines
}

// flagAPI gives each name of a flag with its type, and each word that it takes.
func flagAPI(command string, flags []cli.Flag) (lines []string) {
	for _, f := range (&cli.Command{Flags: flags}).VisibleFlags() {
		kind := strings.ToLower(strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%T", f), "*cli."), "Flag"))
		for _, name := range f.Names() {
			lines = append(lines, fmt.Sprintf("flag %s --%s %s", command, name, kind))
		}
		if usage := strings.Split(f.(cli.DocGenerationFlag).GetUsage(), "`"); len(usage) > 1 && strings.Contains(usage[1], "|") {
			for choice := range strings.SplitSeq(usage[1], "|") {
				lines = append(lines, fmt.Sprintf("flag %s --%s=%s", command, f.Names()[0], choice))
			}
		}
	}
	return lines
}

func engineAPI() []string {
	lines := switchAPI("train", precedent.TrainSwitches())
	for _, engine := range precedent.Engines() {
		lines = slices.Concat(lines, []string{"engine " + engine.Name},
			switchAPI("translate --engine "+engine.Name, engine.Switches), switchAPI("train --engine "+engine.Name, engine.TrainSwitches))
	}
	return lines
}

func switchAPI(command string, switches []precedent.SwitchInfo) (lines []string) {
	for _, s := range switches {
		line := fmt.Sprintf("switch %s --set %s", command, s.Key)
		lines = append(lines, line)
		// The summary of a choice ends in its words, the default first.
		if _, others, ok := strings.Cut(s.Summary, ": "+s.Default+", "); ok {
			for choice := range strings.SplitSeq(s.Default+", "+others, ", ") {
				lines = append(lines, line+"="+choice)
			}
		}
	}
	return lines
}

func routeAPI(t *testing.T) (lines []string) {
	store, err := precedent.Open(t.TempDir(), precedent.Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	for _, pattern := range server.New(store, server.Options{}).Patterns() {
		lines = append(lines, "route "+pattern)
	}
	return lines
}

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/format/po"
)

// TestEmptiedCatalogsPassTheirCheckers learns from some of Debian's German catalogs and
// translates others, with gettext and translate-toolkit as judges.
func TestEmptiedCatalogsPassTheirCheckers(t *testing.T) {
	catalog := func(name string) string { return "/usr/share/locale/de/LC_MESSAGES/" + name + ".mo" }
	for _, tool := range []string{"msgfmt", "msgunfmt", "pofilter"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(tool + " is not installed")
		}
	}
	for _, name := range []string{"gettext-tools", "make", "gtk30", "sed", "grep"} {
		if _, err := os.Stat(catalog(name)); err != nil {
			t.Skip(err)
		}
	}
	folder := t.TempDir()
	run := func(program string, args ...string) string {
		t.Helper()
		var problems strings.Builder
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Stderr, command.Env = folder, &problems, append(os.Environ(), "PRECEDENT_DB=store")
		out, err := command.Output()
		if err != nil {
			t.Fatalf("%s %q: %v\n%s", program, args, err, &problems)
		}
		return string(out)
	}
	run("precedent", "import", catalog("gettext-tools"), catalog("make"))
	run("precedent", "train", "--no-tune")
	for _, name := range []string{"gtk30", "sed", "grep"} {
		if err := os.WriteFile(filepath.Join(folder, "empty.po"), emptied(t, run("msgunfmt", catalog(name))), 0o600); err != nil {
			t.Fatal(err)
		}
		// An entry that would not compile is left empty, so the checks mean little unless nearly all are filled.
		var report struct{ Segments, Exact, Machine int }
		err := json.Unmarshal([]byte(run("precedent", "translate", "--json", "--input", "empty.po", "--output", "filled.po")), &report)
		if err != nil || 100*(report.Exact+report.Machine) <= 99*report.Segments {
			t.Errorf("%s: %+v, %v", name, report, err)
		}
		run("msgfmt", "--check-format", "--use-fuzzy", "filled.po")
		faults := run("pofilter", "--progress=none", "--gnome", "-t", "variables", "-t", "xmltags", "-t", "accelerators", "filled.po")
		if strings.Contains(faults, "(pofilter)") {
			t.Errorf("%s:\n%s", name, faults)
		}
	}
}

// emptied drops the translations, and restores the flag that an MO file does not keep.
func emptied(t *testing.T, catalog string) []byte {
	t.Helper()
	var lines []string
	for e, err := range po.Entries(func(yield func(string, error) bool) {
		for line := range strings.Lines(catalog) {
			if !yield(line, nil) {
				return
			}
		}
	}) {
		if err != nil {
			t.Fatal(err)
		}
		if !e.IsHeader() {
			clear(e.Translations)
			if slices.ContainsFunc([]string{"%s", "%d", "%u", "%c"}, func(directive string) bool { return strings.Contains(e.ID, directive) }) {
				e.Flags = []string{"c-format"}
			}
		}
		lines = append(append(lines, e.Format()...), "")
	}
	return []byte(strings.Join(lines, "\n"))
}

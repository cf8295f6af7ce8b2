//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// A process is a running command with pipes to it.
type process struct {
	*exec.Cmd
	input          io.WriteCloser
	output, errors *bufio.Reader
}

func start(t *testing.T, dir string, args ...string) *process {
	t.Helper()
	command := exec.CommandContext(t.Context(), "precedent", append(args, "--db", dir, "--from", "de", "--to", "en")...)
	input, _ := command.StdinPipe()
	output, _ := command.StdoutPipe()
	errors, _ := command.StderrPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() })
	return &process{command, input, bufio.NewReader(output), bufio.NewReader(errors)}
}

func wantLine(t *testing.T, r *bufio.Reader, want string) {
	t.Helper()
	if line, err := r.ReadString('\n'); !strings.Contains(line, want) {
		t.Fatalf("read %q, %v; want %q", line, err, want)
	}
}

func TestOpenPipeSeesOtherWriters(t *testing.T) {
	dir := t.TempDir()
	wantLine(t, start(t, dir, "add", "eins", "one").output, "example 1")
	lookup := start(t, dir, "lookup", "--json")
	fmt.Fprintln(lookup.input, "zwei")
	wantLine(t, lookup.output, `"matches":[]`)
	wantLine(t, start(t, dir, "add", "zwei", "two").output, "example 2")
	fmt.Fprintln(lookup.input, "zwei")
	wantLine(t, lookup.output, `"target":"two"`)
}

func TestStoppedImportAddsNothing(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		dir := t.TempDir()
		wantLine(t, start(t, dir, "add", "eins", "one").output, "example 1")
		importer := start(t, dir, "import", "-")
		for i := range 2000 { // more than a pipe holds, so the import has begun
			fmt.Fprintf(importer.input, "Satz %d\t%s\n", i, strings.Repeat("word ", 200))
		}
		second := start(t, dir, "add", "zwei", "two")
		wantLine(t, second.errors, "waiting for another command")
		wantLine(t, start(t, dir, "lookup", "--json", "eins").output, `"target":"one"`)

		if err := importer.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if signal == os.Interrupt {
			wantLine(t, importer.errors, "interrupted")
		}
		wantLine(t, second.output, "example 2")
	}
}

package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// These tests build with the flags of "make test", so they link the program and compile little.

const module = "github.com/precedent-mt/precedent"

func checkout() string { return must(filepath.Abs("../..")) }

// run returns what a command prints. The go command may fetch nothing.
func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	var complaints strings.Builder
	command.Dir, command.Stderr = dir, &complaints
	command.Env = append(command.Environ(), "PRECEDENT_DB=precedent.db", "GOPROXY=off", "GOWORK=off")
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, &complaints)
	}
	return string(output)
}

func write(t *testing.T, path string, content []byte, mode os.FileMode) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, mode); err != nil {
		t.Fatal(err)
	}
}

// doMainJob has a program translate, in an empty folder, a sentence that is not among its examples.
func doMainJob(t *testing.T, program string) {
	t.Helper()
	dir := t.TempDir()
	if got := run(t, dir, program, "translate", "--sample", "Wo ist das Hotel?"); got != "Where is the hotel?\n" {
		t.Errorf("the sample gives %q", got)
	}
	pairs := "das Haus ist alt\tthe house is old\ndas Haus ist neu\tthe house is new\ndas Boot ist alt\tthe boat is old\ndas Boot\tthe boat\n"
	write(t, filepath.Join(dir, "pairs.tsv"), []byte(pairs), plainMode)
	run(t, dir, program, "import", "--from", "de", "--to", "en", "pairs.tsv")
	run(t, dir, program, "train")
	if got := run(t, dir, program, "translate", "das Boot ist neu"); got != "the boat is new\n" {
		t.Errorf("a new store gives %q", got)
	}
}

func TestArchiveWorksOutsideTheCheckout(t *testing.T) {
	r := release{root: checkout(), output: t.TempDir(), goCommand: "go", profile: "off", version: "v1.2.0", log: io.Discard}
	if err := r.make(t.Context(), []string{host}); err != nil {
		t.Fatal(err)
	}
	checksums := string(must(os.ReadFile(filepath.Join(r.output, checksumsName))))
	name := strings.Fields(checksums)[1]
	archive := must(os.ReadFile(filepath.Join(r.output, name)))
	if want := fmt.Sprintf("%x  %s\n", sha256.Sum256(archive), name); checksums != want {
		t.Errorf("the checksums are %q, want %q", checksums, want)
	}

	dir := t.TempDir()
	for _, f := range unpack(t, name, archive) {
		write(t, filepath.Join(dir, f.name), f.content, f.mode)
	}
	dir = filepath.Join(dir, "precedent-v1.2.0-"+strings.ReplaceAll(host, "/", "-"))
	for name, want := range map[string]string{
		"README.md":                 "# Precedent",
		"docs/install.md":           checksumsName,
		"man/man1/precedent.1":      `"precedent v1.2.0"`,
		"completion/precedent.bash": "--min-score",
		"completion/precedent.ps1":  "Register-ArgumentCompleter",
		"completion/precedent.zsh":  "compinit",
		"completion/precedent.fish": "complete -c precedent",
	} {
		if content, err := os.ReadFile(filepath.Join(dir, name)); !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %s (%v)", name, want, err)
		}
	}
	program := filepath.Join(dir, programName(host))
	if got := run(t, dir, program, "version"); !strings.HasPrefix(got, "precedent v1.2.0 ") {
		t.Errorf("the version is %q", got)
	}
	doMainJob(t, program)
}

func TestSlipsAreFoundBeforeCompiling(t *testing.T) {
	for _, c := range []struct{ version, platform, want string }{
		{"one two", host, "file's name"},
		{"v1.2.0", "linux", "not a platform"},
	} {
		if err := (release{version: c.version}).make(t.Context(), []string{c.platform}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

// A clone has only what was committed, so this finds a needed file that git ignores.
func TestCloneWorksOutsideTheCheckout(t *testing.T) {
	if _, err := os.Stat(filepath.Join(checkout(), ".git")); err != nil {
		t.Skip("the source is not a git checkout, so there is nothing to clone")
	}
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("needs git")
	}
	clone, program := t.TempDir(), filepath.Join(t.TempDir(), programName(host))
	run(t, clone, "git", "clone", "--quiet", "--depth=1", "file:///"+strings.TrimPrefix(filepath.ToSlash(checkout()), "/"), ".")
	run(t, clone, "go", "build", "-trimpath", "-pgo=off", "-ldflags=-s -w", "-o", program, "./cmd/precedent")
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	doMainJob(t, program)
}

func TestAnotherModuleImportsTheLibrary(t *testing.T) {
	// With no network there is no "go mod tidy", so the module starts from our requirements.
	dir := t.TempDir()
	for _, path := range []string{"../../go.mod", "../../go.sum", "testdata/importer/main.go"} {
		write(t, filepath.Join(dir, filepath.Base(path)), must(os.ReadFile(path)), plainMode)
	}
	run(t, dir, "go", "mod", "edit", "-module=example.com/importer", "-require="+module+"@v0.0.0", "-replace="+module+"="+checkout())
	// The cache has the dependencies, but not the library under a version. Unoptimised, it compiles sooner.
	if got := run(t, dir, "go", "run", "-trimpath", "-gcflags="+module+"/...=-N -l", "-ldflags=-s -w", "."); got != "Where is the hotel?\n" {
		t.Errorf("got %q", got)
	}
}

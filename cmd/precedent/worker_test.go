//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

// A farm is a NATS server, and a folder for the processes that use it.
type farm struct {
	*testing.T
	server natstest.Server
	dir    string
}

func newFarm(t *testing.T) farm {
	t.Parallel()
	return farm{t, natstest.Start(t, &natstest.Options{}), t.TempDir()}
}

func (f farm) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(f.Context(), "precedent", append(args, "--threads", "1")...)
	command.Dir, command.Env = f.dir, append(os.Environ(), "TMPDIR="+f.dir, "PRECEDENT_DB=")
	return command
}

func (f farm) spread(args ...string) []string {
	return slices.Concat(args, []string{"--nats", f.server.ClientURL()})
}

// run returns what a command prints on standard output and on standard error.
func (f farm) run(args ...string) (string, string) {
	f.Helper()
	var messages bytes.Buffer
	command := f.command(args...)
	command.Stderr = &messages
	printed, err := command.Output()
	if err != nil {
		f.Fatalf("%v: %v: %s", args, err, &messages)
	}
	return string(printed), messages.String()
}

// start returns a running command, with its standard output and its standard error.
func (f farm) start(args ...string) (*exec.Cmd, *bufio.Reader, *bufio.Reader) {
	command := f.command(args...)
	output, _ := command.StdoutPipe()
	messages, _ := command.StderrPipe()
	if err := command.Start(); err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { _ = command.Wait() })
	return command, bufio.NewReader(output), bufio.NewReader(messages)
}

func (f farm) worker() (*exec.Cmd, *bufio.Reader) {
	worker, _, messages := f.start(f.spread("worker", "--cache", "cache")...)
	wantLine(f.T, messages, "waiting for work")
	return worker, messages
}

func (f farm) write(name, text string) {
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o600); err != nil {
		f.Fatal(err)
	}
}

func (f farm) glob(pattern string) []string {
	found, _ := filepath.Glob(filepath.Join(f.dir, pattern))
	return found
}

// joined returns n lines in each language, each made of two of the sample's.
func joined(seed uint64, n int) (sources, targets string) {
	var pairs [][2]string
	for source, target := range sample.Pairs() {
		pairs = append(pairs, [2]string{source, target})
	}
	random := rand.New(rand.NewPCG(seed, 1))
	for range n {
		a, b := pairs[random.IntN(len(pairs))], pairs[random.IntN(len(pairs))]
		sources += strings.TrimRight(a[0], ".?!") + " " + b[0] + "\n"
		targets += strings.TrimRight(a[1], ".?!") + " " + b[1] + "\n"
	}
	return sources, targets
}

func (f farm) importExamples(n int) {
	sources, targets := joined(1, n)
	f.write("memory.de", sources)
	f.write("memory.en", targets)
	f.run("import", "--from", "de", "--to", "en", "--parallel", "memory.de", "memory.en")
}

func TestSpreadTranslationIsTheLocalOne(t *testing.T) {
	f := newFarm(t)
	f.importExamples(400)
	f.run("train", "--no-tune")
	f.run("add", "Der Leuchtturm ist zu.", "The lighthouse is shut.")
	lines, _ := joined(2, 104)
	lines += "\nDer Leuchtturm ist zu.\nWo ist <np translation=\"the pier\">der Steg</np>?\n" + strings.Repeat("Wo ist das Hotel? ", 50) + "\nDanke\n"
	f.write("in", lines)
	po := ""
	for line := range strings.Lines(lines) {
		po += fmt.Sprintf("msgctxt \"%d\"\nmsgid %q\nmsgstr \"\"\n\n", len(po), line[:len(line)-1]+".")
	}
	f.write("in.po", po+"msgid \"Der Leuchtturm ist zu.\"\nmsgstr \"\"\n")
	f.worker()
	f.worker()
	for _, options := range []string{
		"--input in --json", "--input in --explain --markup forced --effort fast", "--input in --nbest 2 --engine fragment",
		"--input in --engine memory --json", "--input in --engine example", "--input in --engine analogy", "--input in.po", "--sample Hallo",
	} {
		args := strings.Fields("translate " + options)
		want, wantMessages := f.run(args...)
		if got, messages := f.run(f.spread(args...)...); got != want || messages != wantMessages || want == "" {
			t.Errorf("%s: got\n%s%s\nwant\n%s%s", options, got, messages, want, wantMessages)
		}
	}
	f.server.WantEmpty(t)
	testenv.Eventually(t, "nothing is left on disk", func() bool { return f.glob("cache/*/folder-*") == nil && f.glob("precedent-job-*") == nil })
}

func TestKilledWorkerAndKilledCommand(t *testing.T) {
	f := newFarm(t)
	f.importExamples(400)
	f.run("train", "--no-tune")
	lines, _ := joined(2, 800)
	f.write("in", lines)
	args := []string{"translate", "--input", "in"}
	want, _ := f.run(args...)

	// The only worker is frozen once it has a shard, so the job cannot finish before it is killed.
	freeze := func() *exec.Cmd {
		worker, _ := f.worker()
		testenv.Eventually(t, "the worker has begun", func() bool { return f.glob("cache/*/folder-*") != nil })
		_ = worker.Process.Signal(syscall.SIGSTOP)
		return worker
	}
	command, _, _ := f.start(f.spread(args...)...)
	victim := freeze()
	_ = victim.Process.Kill()
	_ = victim.Wait()
	_ = command.Process.Kill()
	if _ = command.Wait(); f.glob("precedent-job-*/store") == nil {
		t.Error("the killed command had no copy of the store")
	}
	survivor, _ := f.worker()
	if got, messages := f.run(f.spread(args...)...); got != want || !strings.Contains(messages, "resuming") {
		t.Errorf("after a kill the output differs, or the job did not resume: %s", messages)
	}
	if left := f.glob("precedent-job-*"); left != nil {
		t.Errorf("the commands left %v", left)
	}
	_ = survivor.Process.Signal(os.Interrupt)
	if err := survivor.Wait(); err != nil || f.glob("cache/*") != nil {
		t.Errorf("the worker ended with %v, and the cache has %v", err, f.glob("cache/*"))
	}

	command, output, _ := f.start(f.spread(args...)...)
	victim = freeze()
	f.worker()
	_ = victim.Process.Kill()
	if got, _ := io.ReadAll(output); string(got) != want || command.Wait() != nil {
		t.Errorf("with a worker killed, the output of %d bytes differs from that of %d", len(got), len(want))
	}
	f.server.WantEmpty(t)
}

func TestSpreadTrainingIsTheLocalOne(t *testing.T) {
	f := newFarm(t)
	f.importExamples(2200) // enough to hold some out
	f.run("origins", "penalise", "memory.de", "10")
	f.run("backup", "local.db")
	train := []string{"train", "--json", "--engine", "stem", "--set", "reorder=learned"}
	local, _ := f.run(append(train, "--db", "local.db")...)
	worker, messages := f.worker()
	spread, _ := f.run(f.spread(train...)...)
	scores := regexp.MustCompile(`"(before|after)":[0-9.]+`)
	if !slices.Equal(scores.FindAllString(spread, -1), scores.FindAllString(local, -1)) || !strings.Contains(spread, "guests of hybrid") {
		t.Errorf("got\n%swant\n%s", spread, local)
	}
	lines, _ := joined(2, 30)
	f.write("in", lines)
	for _, engine := range []string{"hybrid", "phrase", "fragment"} {
		args := []string{"translate", "--input", "in", "--json", "--engine", engine}
		want, _ := f.run(append(args, "--db", "local.db")...)
		if got, _ := f.run(args...); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", engine, got, want)
		}
	}
	f.server.WantEmpty(t)
	_ = worker.Process.Signal(os.Interrupt)
	if did, _ := io.ReadAll(messages); !bytes.Contains(did, []byte("aligning")) || !bytes.Contains(did, []byte("tuning")) {
		t.Errorf("the worker says:\n%s", did)
	}
}

func TestNoWorkerAndNoServer(t *testing.T) {
	f := newFarm(t)
	f.importExamples(10)
	url := "nats://anna:sesame@" + f.server.Addr().String()
	fails := func(want string, args ...string) {
		t.Helper()
		command := f.command(append(args, "--nats", url)...)
		if said, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != 1 || !bytes.Contains(said, []byte(want)) || bytes.Contains(said, []byte("sesame")) {
			t.Errorf("%v: %v: %s", args, command.ProcessState, said)
		}
	}
	fails(`run "precedent train" first`, "translate", "Hallo")
	fails("no worker at 127.0.0.1", "translate", "--engine", "memory", "--nats-wait", "200ms", "Hallo")
	fails("no worker at 127.0.0.1", "train", "--nats-wait", "200ms")
	f.server.WantEmpty(t)
	f.server.Stop()
	fails("cannot connect to the NATS server", "train")
	fails("cannot connect to the NATS server", "worker", "--cache", "cache")
}

func TestCredentialsAndTLSReachTheServer(t *testing.T) {
	t.Parallel()
	settings := &natstest.Options{}
	credentials := natstest.RequireCredentials(t, settings)
	certificate, key := natstest.RequireTLS(t, settings)
	f := farm{t, natstest.Start(t, settings), t.TempDir()}
	secure := func(args ...string) []string {
		return append(f.spread(args...), "--nats-creds", credentials, "--nats-ca", certificate, "--nats-cert", certificate, "--nats-key", key)
	}
	_, _, messages := f.start(secure("worker", "--cache", "cache")...)
	wantLine(t, messages, "waiting for work")
	f.importExamples(10)
	f.run(secure("train", "--no-tune")...)
	args := []string{"translate", "--input", "memory.de"}
	want, _ := f.run(args...)
	if got, _ := f.run(secure(args...)...); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	f.server.WantEmpty(t)
}

func TestTheServerIsNotInTheBinary(t *testing.T) {
	packages, err := exec.CommandContext(t.Context(), "go", "list", "-pgo=off", "-deps", ".").Output()
	if err != nil || !bytes.Contains(packages, []byte("nats-io/nats.go")) || bytes.Contains(packages, []byte("nats-io/nats-server")) {
		t.Errorf("%v; the binary is made of\n%s", err, packages)
	}
}

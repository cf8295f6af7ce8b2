package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// batchSeconds is the work in the batch, as reckoned from a local run. It leaves room above a minute,
// since that run includes loading.
const batchSeconds = 75

func (b *bench) cluster(ctx context.Context) error {
	c, err := b.prepare(europarl())
	if err != nil {
		return err
	}
	s, err := b.untuned(ctx, c, 2)
	if err != nil {
		return err
	}
	local, spent, err := b.translate(ctx, s, 2)
	if err != nil {
		return err
	}
	lines := int(batchSeconds / spent.CPU * float64(len(local)))
	if b.trial() {
		lines = 2 * len(local)
	}
	f := &farm{bench: b, store: s.path, lines: max(lines, len(local))}
	if f.dir, err = os.MkdirTemp(b.dir, "cluster-"); err != nil {
		return err
	}
	defer os.RemoveAll(f.dir)
	if err := writeLines(f.batch(), shuffledCopies(s.sources, f.lines)); err != nil {
		return err
	}
	server, err := f.startServer(ctx)
	if err != nil {
		return err
	}
	rounds := 3 // the machine's speed can change by a fifth between two runs
	if b.trial() {
		rounds = 1
	}
	one, two, err := f.medianPair(ctx, rounds)
	var killed farmRun
	if err == nil {
		killed, err = f.run(ctx, 2, true)
	}
	serverCPU := stopProcess(server)
	if err != nil {
		return err
	}
	b.printFigures(fmt.Sprintf("Translating %d Europarl sentences on workers", f.lines), []row{
		{"1 worker, by the clock", one.wall, seconds, atLeast(60), ""},
		{"2 workers, by the clock", two.wall, seconds, target{}, ""},
		{"2 workers over 1", one.wall / two.wall, times, atLeast(1.7), ""},
		{"2 workers, one killed midway, by the clock", killed.wall, seconds, target{}, ""},
		{"lines of the test set that differ from a local run", differing(local, one.lines[:len(local)]), whole, atMost(0), ""},
		{"lines that differ with 2 workers", differing(one.lines, two.lines), whole, atMost(0), ""},
		{"lines that differ with one killed", differing(one.lines, killed.lines), whole, atMost(0), ""},
		{"CPU of the 2 workers", two.workersCPU, seconds, target{}, "1 worker " + seconds.of(one.workersCPU)},
		{"CPU of the command", two.commandCPU, seconds, target{}, ""},
		{"CPU of the NATS server, for one run", serverCPU / float64(2*rounds+1), seconds, target{}, ""},
	}, "Each worker has one thread, and all processes share this machine. Times include sending the store, which is untuned.",
		fmt.Sprintf("Of %d pairs of runs with 1 worker and 2, this is the one with the median gain.", rounds))
	return nil
}

// shuffledCopies returns n lines: the sentences, and then copies in other orders. A job does
// equal shards only once, so plain copies would be less work than they seem.
func shuffledCopies(sentences []string, n int) (lines []string) {
	random, sentences := rand.New(rand.NewPCG(1, 2)), slices.Clone(sentences)
	for len(lines) < n {
		lines = append(lines, sentences...)
		random.Shuffle(len(sentences), func(i, j int) { sentences[i], sentences[j] = sentences[j], sentences[i] })
	}
	return lines[:n]
}

// A farm is a NATS server on loopback, and a batch for its workers.
type farm struct {
	*bench
	dir, store, url string
	lines           int
}

func (f *farm) batch() string { return filepath.Join(f.dir, "batch") }

// startServer builds the server that the tests use, and starts it on a free port.
func (f *farm) startServer(ctx context.Context) (*exec.Cmd, error) {
	program := filepath.Join(f.dir, "nats-server.exe")
	if _, _, err := execute(ctx, "go", "build", "-o", program, "github.com/nats-io/nats-server/v2"); err != nil {
		return nil, err
	}
	server := exec.CommandContext(ctx, program, "--jetstream", "--addr", "127.0.0.1", "--port", "-1", "--store_dir", f.dir, "--ports_file_dir", f.dir)
	if err := server.Start(); err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		var ports struct{ NATS []string }
		data, _ := os.ReadFile(fmt.Sprintf("%s_%d.ports", program, server.Process.Pid)) // it is not there at first
		if json.Unmarshal(data, &ports) == nil && len(ports.NATS) > 0 {
			f.url = ports.NATS[0]
			return server, nil
		}
	}
	stopProcess(server)
	return nil, errors.New("the NATS server did not start")
}

// stopProcess kills a process, and returns its CPU time.
func stopProcess(p *exec.Cmd) float64 {
	_ = p.Process.Kill() // it may have been killed before
	_ = p.Wait()
	return (p.ProcessState.UserTime() + p.ProcessState.SystemTime()).Seconds()
}

type farmRun struct {
	lines                        []string
	wall, commandCPU, workersCPU float64
}

// medianPair runs one worker and then two, several times, and returns the runs of the median gain.
func (f *farm) medianPair(ctx context.Context, rounds int) (one, two farmRun, err error) {
	pairs := make([][2]farmRun, rounds)
	for round := range pairs {
		for i := range 2 {
			if pairs[round][i], err = f.run(ctx, i+1, false); err != nil {
				return one, two, err
			}
		}
		fmt.Fprintf(f.log, "1 worker took %.1f s, and 2 took %.1f s\n", pairs[round][0].wall, pairs[round][1].wall)
	}
	slices.SortFunc(pairs, func(a, b [2]farmRun) int { return cmp.Compare(a[0].wall/a[1].wall, b[0].wall/b[1].wall) })
	return pairs[rounds/2][0], pairs[rounds/2][1], nil
}

// run translates the batch on new workers, and kills the first of them at half of it if it is to.
func (f *farm) run(ctx context.Context, n int, kill bool) (r farmRun, err error) {
	fmt.Fprintf(f.log, "translating %d lines; workers: %d\n", f.lines, n)
	workers := make([]*exec.Cmd, n)
	for i := range workers {
		workers[i] = exec.CommandContext(ctx, f.binary, "worker", "--nats", f.url, "--threads", "1", "--cache", filepath.Join(f.dir, "cache"))
		if err := workers[i].Start(); err != nil {
			return r, err
		}
		defer func() { r.workersCPU += stopProcess(workers[i]) }()
	}
	command := exec.CommandContext(ctx, f.binary, "translate", "--nats", f.url, "--db", f.store, "--input", f.batch())
	command.Stderr = f.log
	output, err := command.StdoutPipe()
	start := time.Now()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return r, err
	}
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if r.lines = append(r.lines, lines.Text()); kill && len(r.lines) == f.lines/2 {
			err = workers[0].Process.Kill()
		}
	}
	if err := errors.Join(err, command.Wait()); err != nil {
		return r, err
	}
	r.wall, r.commandCPU = time.Since(start).Seconds(), stopProcess(command)
	if len(r.lines) != f.lines {
		return r, fmt.Errorf("%d lines came out of %d", len(r.lines), f.lines)
	}
	return r, nil
}

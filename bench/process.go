package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

const megabyte = 1 << 20

// A cost is what a whole process took.
type cost struct {
	CPU, Wall float64 // in seconds
	Peak      float64 // resident megabytes, mapped files included
}

// then returns the cost of two processes, one run after the other.
func (c cost) then(next cost) cost {
	return cost{c.CPU + next.CPU, c.Wall + next.Wall, max(c.Peak, next.Peak)}
}

// execute runs a program and returns what it printed.
func execute(ctx context.Context, program string, args ...string) ([]byte, cost, error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	forgetPeak()
	start := time.Now()
	if err := command.Run(); err != nil {
		return nil, cost{}, fmt.Errorf("%s: %w\n%s", command, err, stderr.Bytes())
	}
	state := command.ProcessState
	return stdout.Bytes(), cost{(state.UserTime() + state.SystemTime()).Seconds(), time.Since(start).Seconds(), peakOf(state) / megabyte}, nil
}

// precedent runs a command of the binary, and logs it.
func (b *bench) precedent(ctx context.Context, args ...string) ([]byte, cost, error) {
	fmt.Fprintln(b.log, "precedent", strings.Join(args, " "))
	return execute(ctx, b.binary, args...)
}

// query runs a command with --json and decodes its answer.
func (b *bench) query(ctx context.Context, answer any, args ...string) error {
	printed, _, err := b.precedent(ctx, append(args, "--json")...)
	if err != nil {
		return err
	}
	return json.Unmarshal(printed, answer)
}

// translate translates the test set.
func (b *bench) translate(ctx context.Context, s *trained, threads int, args ...string) ([]string, cost, error) {
	args = append([]string{"translate", "--db", s.path, "--input", s.test.source, "--threads", strconv.Itoa(threads)}, args...)
	printed, spent, err := b.precedent(ctx, args...)
	translations := splitLines(printed)
	if err == nil && len(translations) != len(s.sources) {
		err = fmt.Errorf("%d lines came out for the %d of %s", len(translations), len(s.sources), s.test.source)
	}
	return translations, spent, err
}

func splitLines(printed []byte) []string {
	return strings.Split(strings.TrimSuffix(string(printed), "\n"), "\n")
}

// coldRuns is enough for a steady median.
const coldRuns = 15

// cold returns the median CPU and wall time, in milliseconds, of a new process that
// answers one sentence. The store's files are in the system's cache.
func (b *bench) cold(ctx context.Context, s *trained, command string) (cpu, wall float64, err error) {
	var cpus, walls []float64
	for _, text := range s.sources[:min(coldRuns, len(s.sources))] {
		_, spent, err := execute(ctx, b.binary, command, "--db", s.path, "--threads", "1", "--", text)
		if err != nil {
			return 0, 0, err
		}
		cpus, walls = append(cpus, 1000*spent.CPU), append(walls, 1000*spent.Wall)
	}
	return percentile(cpus, 50), percentile(walls, 50), nil
}

func millisecondsSince(start time.Time) float64 { return 1000 * time.Since(start).Seconds() }

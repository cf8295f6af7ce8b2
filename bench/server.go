package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// A load ends at whichever bound comes first. Requests that are under way may finish.
const (
	loadClients  = 32
	loadRequests = 60_000
	loadTime     = 10 * time.Second
	// startTime is how long a server may take to give its first answer.
	startTime = time.Minute
)

// server puts the same load of look-ups on "precedent serve" and on translate-toolkit's tmserver.
func (b *bench) server(ctx context.Context) error {
	s, err := b.tuned(ctx, software())
	if err != nil {
		return err
	}
	ours, err := b.underLoad(ctx, s, b.binary, func(host, port string) []string {
		return []string{"serve", "--db", s.path, "--listen", net.JoinHostPort(host, port)}
	})
	if err != nil {
		return err
	}
	rows := ours.rows()
	note := "The comparison is translate-toolkit's `tmserver` under the same load, with the same examples, count and threshold, " +
		"and helped by SQLite's `ANALYZE`. It scores by characters, so its matches differ."
	peer, peerErr := b.toolkitLoad(ctx, s)
	switch {
	case errors.Is(peerErr, exec.ErrNotFound):
		note, peerErr = "translate-toolkit's `tmserver` is not installed.", nil
	case peerErr != nil:
		note = "translate-toolkit's `tmserver` failed."
	default:
		for i, r := range peer.rows() {
			rows[i].peer = r.unit.of(r.value)
		}
	}
	b.printFigures(fmt.Sprintf("Look-ups over HTTP on software, %d clients, top 5 at 70", loadClients), rows,
		fmt.Sprintf("The clients share the machine with the server, and ask for the test set's lines in turn by the tmserver protocol, on loopback, for %d requests or %v. Times are by the clock.",
			loadRequests, loadTime), note, s.note)
	return peerErr
}

func (b *bench) toolkitLoad(ctx context.Context, s *trained) (load, error) {
	program, err := exec.LookPath("tmserver")
	if err != nil {
		return load{}, err
	}
	dir, err := os.MkdirTemp(b.dir, "tmserver-")
	if err != nil {
		return load{}, err
	}
	defer os.RemoveAll(dir)
	memory, database := filepath.Join(dir, "memory.tmx"), filepath.Join(dir, "memory.sqlite")
	for _, step := range [][]string{
		{b.binary, "export", "--db", s.path, "--output", memory},
		{"build_tmdb", "--tmdb", database, "-s", s.from, "-t", s.to, memory},
		// Without statistics SQLite runs the full-text search once for each row, and one
		// look-up takes over a minute.
		{"python3", "-c", "import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript('ANALYZE')", database},
	} {
		fmt.Fprintln(b.log, strings.Join(step, " "))
		if _, _, err := execute(ctx, step[0], step[1:]...); err != nil {
			return load{}, err
		}
	}
	return b.underLoad(ctx, s, program, func(host, port string) []string {
		return []string{"--bind", host, "--port", port, "--tmdb", database, "--max-candidates", "5", "--min-similarity", strconv.Itoa(threshold)}
	})
}

// underLoad starts a server on a free port of loopback, loads it and stops it.
func (b *bench) underLoad(ctx context.Context, s *trained, program string, args func(host, port string) []string) (load, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return load{}, err
	}
	address := listener.Addr().String()
	host, port, err := net.SplitHostPort(address)
	if err := errors.Join(err, listener.Close()); err != nil {
		return load{}, err
	}
	// A file takes the server's log, since reading a pipe would take time from the clients.
	log, err := os.CreateTemp(b.dir, "server-*.log")
	if err != nil {
		return load{}, err
	}
	defer os.Remove(log.Name())
	defer log.Close()
	running, stop := context.WithCancel(ctx)
	defer stop()
	command := exec.CommandContext(running, program, args(host, port)...)
	command.Stderr = log
	fmt.Fprintln(b.log, command)
	if err := command.Start(); err != nil {
		return load{}, err
	}
	var ended sync.WaitGroup
	ended.Go(func() { _ = command.Wait(); stop() }) // it ends by being killed, or else the load fails
	result, err := putLoad(running, "http://"+address+"/tmserver/"+s.from+"/"+s.to+"/unit/", s.sources, loadRequests)
	stop()
	ended.Wait()
	if err != nil {
		printed, _ := os.ReadFile(log.Name())
		return load{}, fmt.Errorf("%s did not serve to the end: %w\n%s", command, err, bytes.TrimSpace(printed[max(0, len(printed)-2000):]))
	}
	return result, nil
}

// A load is what some clients saw of a server.
type load struct {
	latencies       []float64 // in milliseconds, failed requests included
	errors, matched int
	seconds         float64
}

func (l load) rows() []row {
	n := float64(len(l.latencies))
	return []row{
		{"answers a second", (n - float64(l.errors)) / l.seconds, "%.1f", atLeast(3000), ""},
		{figure: "median", value: percentile(l.latencies, 50), unit: milliseconds},
		{"99th percentile", percentile(l.latencies, 99), milliseconds, under(25), ""},
		{"errors", float64(l.errors), whole, atMost(0), ""},
		{figure: "requests", value: n, unit: whole},
		{figure: "requests with a match", value: 100 * float64(l.matched) / n, unit: percent},
	}
}

// putLoad waits for a first answer, and then has each client ask again as soon as it is answered.
func putLoad(ctx context.Context, prefix string, queries []string, requests int) (load, error) {
	client := newClient(loadClients)
	defer client.CloseIdleConnections()
	queries = slices.DeleteFunc(slices.Clone(queries), func(query string) bool { return strings.TrimSpace(query) == "" })
	for i, query := range queries {
		queries[i] = fmt.Sprintf("%s%s?max_candidates=5&min_similarity=%d", prefix, url.PathEscape(query), threshold)
	}
	for deadline := time.Now().Add(startTime); ; time.Sleep(100 * time.Millisecond) {
		if _, err := countMatches(ctx, client, queries[0]); err == nil {
			break
		} else if ctx.Err() != nil || time.Now().After(deadline) {
			return load{}, err
		}
	}
	var (
		result  load
		lock    sync.Mutex
		asked   atomic.Int64
		clients sync.WaitGroup
	)
	start := time.Now()
	for range loadClients {
		clients.Go(func() {
			for n := int(asked.Add(1)); n <= requests && time.Since(start) < loadTime && ctx.Err() == nil; n = int(asked.Add(1)) {
				sent := time.Now()
				matches, err := countMatches(ctx, client, queries[n%len(queries)])
				latency := millisecondsSince(sent)
				lock.Lock()
				result.latencies = append(result.latencies, latency)
				result.matched += min(matches, 1)
				if err != nil {
					result.errors++
				}
				lock.Unlock()
			}
		})
	}
	clients.Wait()
	result.seconds = time.Since(start).Seconds()
	return result, ctx.Err()
}

func countMatches(ctx context.Context, client *http.Client, address string) (int, error) {
	body, err := call(ctx, client, http.MethodGet, address, nil)
	if err != nil {
		return 0, err
	}
	var matches []struct{}
	err = json.Unmarshal(body, &matches)
	return len(matches), err
}

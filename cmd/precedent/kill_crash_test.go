//go:build unix

package main

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// census checks a store, and counts its examples by origin.
func census(t *testing.T, dir string) map[string]int {
	t.Helper()
	if report, err := precedent.Check(t.Context(), dir, precedent.CheckOptions{Threads: 1}); err != nil || !report.Sound {
		t.Fatalf("got %+v, %v", report, err)
	}
	store, err := precedent.Open(dir, precedent.Options{})
	must(t, err)
	defer store.Close()
	memory, _ := store.Memory("de", "en")
	origins, err := memory.Origins(t.Context())
	must(t, err)
	counts := map[string]int{}
	for _, origin := range origins {
		counts[origin.Name] = origin.Examples
	}
	return counts
}

// runUntil runs a command and kills it after a time, unless it has succeeded by then.
func runUntil(t *testing.T, limit time.Duration, args ...string) (took time.Duration, killed bool) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "precedent", args...)
	var output strings.Builder
	command.Stderr = &output
	must(t, command.Start())
	began := time.Now()
	defer time.AfterFunc(limit, func() { _ = command.Process.Kill() }).Stop()
	err := command.Wait()
	if killed = !command.ProcessState.Exited(); err != nil && !killed {
		t.Fatalf("%v: %v\n%s", args, err, &output)
	}
	return time.Since(began), killed
}

// Each command is killed at a random moment of the time that it last took, past the program's start.
func TestKills(t *testing.T) {
	random, dir, file := rand.New(rand.NewPCG(1, 2)), t.TempDir(), filepath.Join(t.TempDir(), "pairs.tsv")
	common := []string{"--db", dir, "--from", "de", "--to", "en", "--threads", "1"}
	runUntil(t, time.Hour, append([]string{"add", "eins", "one", "--origin", "first"}, common...)...)
	startUp, _ := runUntil(t, time.Hour, "version")
	have, took, kills, landed := census(t, dir), map[string]time.Duration{}, map[string]int{}, 0
	imported := "" // the origin of the last import that is still there
	for round, total := 0, 0; total < testenv.Count(10, 200); round++ {
		origin, after := fmt.Sprint("round", round), maps.Clone(have)
		var args []string
		kind := []string{"add", "small import", "import", "import", "train", "search"}[random.IntN(6)]
		if kind == "import" && imported != "" {
			kind = "remove"
		}
		switch kind {
		case "add":
			args, after[origin] = []string{"add", fmt.Sprint("Satz ", round), "sentence", "--origin", origin}, 1
		case "small import", "import": // the large one does not fit the log
			args, after[origin] = []string{"import", file, "--origin", origin}, map[string]int{"small import": 20, "import": 2500}[kind]
			var pairs strings.Builder
			for i := range after[origin] {
				fmt.Fprintf(&pairs, "Haus %d im Weg%c %d\thouse %[1]d in way%[2]c %[3]d\n", i, 'a'+random.IntN(26), round)
			}
			must(t, os.WriteFile(file, []byte(pairs.String()), 0o600))
		case "remove":
			args = []string{"remove", "--origin", imported}
			delete(after, imported)
		case "train":
			args = []string{"train", "--no-tune"}
		case "search":
			args = []string{"search", "Haus"}
		}
		limit := time.Hour
		if last := took[kind]; last > 0 && random.IntN(6) > 0 {
			early := min(startUp, last) / 2
			limit = early + time.Duration(random.Float64()*float64(last-early))
		}
		spent, killed := runUntil(t, limit, append(args, common...)...)
		found := census(t, dir)
		if !maps.Equal(found, after) && (!killed || !maps.Equal(found, have)) {
			t.Fatalf("%v, killed %v: the store has %v, and had %v", args, killed, found, have)
		}
		if !killed {
			took[kind] = spent
		} else if total, kills[kind] = total+1, kills[kind]+1; !maps.Equal(found, have) {
			landed++
		}
		if have = found; kind == "import" && have[origin] > 0 {
			imported = origin
		} else if have[imported] == 0 {
			imported = ""
		}
	}
	t.Logf("kills: %v; %d came after a change of examples was committed", kills, landed)
}

// A backup has all that the server had acknowledged when it began, and no gap. So has the store
// itself once the server is killed.
func TestBackupWhileTheServerWrites(t *testing.T) {
	dir := t.TempDir()
	runUntil(t, time.Hour, "add", "eins", "one", "--origin", "0", "--db", dir, "--from", "de", "--to", "en")
	runUntil(t, time.Hour, "train", "--db", dir)
	server := exec.CommandContext(t.Context(), "precedent", "serve", "--db", dir, "--listen", "127.0.0.1:0")
	output, _ := server.StdoutPipe()
	must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	greeting := make([]byte, 500)
	_, err := output.Read(greeting)
	must(t, err)
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+`).Find(greeting)

	var acknowledged atomic.Int64
	stopped := make(chan error, 1)
	go func() {
		for n := int64(1); ; n++ { // the long contexts fill the log, so checkpoints come and go
			body := fmt.Sprintf(`{"source": "Satz %d", "target": "sentence %[1]d", "origin": "%[1]d", "context": %q, "document": %[2]q}`, n, strings.Repeat("c", 15<<10))
			response, err := http.Post(string(address)+"/v1/examples?from=de&to=en", "application/json", strings.NewReader(body)) //nolint:noctx // the server's end stops it
			if err == nil {
				if _ = response.Body.Close(); response.StatusCode != http.StatusCreated {
					err = errors.New(response.Status)
				}
			}
			if err != nil {
				stopped <- err
				return
			}
			acknowledged.Store(n)
		}
	}()
	wantAll := func(dir string, least int64) {
		found := census(t, dir)
		for n := range max(int(least)+1, len(found)) {
			if found[fmt.Sprint(n)] != 1 {
				t.Fatalf("example %d of %d is missing from %v", n, least, found)
			}
		}
	}
	copies := map[string]int64{}
	for len(copies) < testenv.Count(4, 30) || acknowledged.Load() < 150 {
		if len(stopped) > 0 {
			t.Fatal(<-stopped)
		}
		copied := filepath.Join(t.TempDir(), "copy")
		copies[copied] = acknowledged.Load()
		runUntil(t, time.Hour, "backup", copied, "--db", dir)
	}
	must(t, server.Process.Kill())
	t.Logf("the writes ended with: %v", <-stopped)
	copies[dir] = acknowledged.Load()
	for dir, least := range copies {
		wantAll(dir, least)
	}
	t.Logf("%d backups during %d writes", len(copies)-1, acknowledged.Load())
}

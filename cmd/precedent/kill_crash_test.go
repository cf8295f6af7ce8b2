//go:build unix

package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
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

// complete runs a command that must succeed, and returns the time that it took.
func complete(t *testing.T, args ...string) time.Duration {
	t.Helper()
	began := time.Now()
	if output, err := exec.CommandContext(t.Context(), "precedent", args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", args, err, output)
	}
	return time.Since(began)
}

// A phase is how far a command has come with its commit.
type phase int

const (
	beforeCommit phase = iota
	duringCommit       // it has begun a draft, or appended a batch that is not yet confirmed
	afterCommit        // it has published the draft, or confirmed the batch
	phases
)

// A trace is what the files of a store show of its commits. docs/storage.md describes them.
type trace struct {
	checkpoint      string
	logSize, synced int64
	draftChanged    int64 // 0 if there is no draft
}

func traceOf(dir string) (now trace) {
	if draft, err := os.Stat(filepath.Join(dir, "draft")); err == nil {
		now.draftChanged = draft.ModTime().UnixNano()
	}
	checkpoints, _ := filepath.Glob(filepath.Join(dir, "checkpoint-*"))
	now.checkpoint = slices.Max(append(checkpoints, ""))
	if log, err := os.Open(filepath.Join(now.checkpoint, "changes")); err == nil { // it may have just been replaced
		defer log.Close()
		_ = binary.Read(log, binary.LittleEndian, &now.synced)
		now.logSize, _ = log.Seek(0, io.SeekEnd)
	}
	return now
}

func (now trace) since(start trace) phase {
	switch {
	case now.checkpoint != start.checkpoint || now.synced != start.synced:
		return afterCommit
	case now != start:
		return duringCommit
	}
	return beforeCommit
}

// fullPipe returns a file to which a write never ends.
func fullPipe(t *testing.T) *os.File {
	var ends [2]int
	must(t, syscall.Pipe(ends[:]))
	syscall.CloseOnExec(ends[0]) // so that a command that outlives the test gets a broken pipe
	must(t, syscall.SetNonblock(ends[1], true))
	for size := 1 << 16; size > 0; {
		if _, err := syscall.Write(ends[1], make([]byte, size)); err != nil {
			size /= 2
		}
	}
	must(t, syscall.SetNonblock(ends[1], false))
	r, w := os.NewFile(uintptr(ends[0]), "unread"), os.NewFile(uintptr(ends[1]), "full")
	t.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return w
}

// A killer watches the files of a store while a command runs, to kill it in a chosen phase.
type killer struct {
	*testing.T
	dir    string
	random *rand.Rand
	// output keeps a command from ending, so that no kill comes too late.
	output *os.File
	// lasted is how long each kind of command was last seen to stay in each phase.
	lasted map[string][phases]time.Duration
}

// kill aims at a random moment of a phase, and returns the phase that the kill fell in.
func (k *killer) kill(kind string, aim phase, args []string) phase {
	command := exec.CommandContext(k.Context(), "precedent", args...)
	var messages strings.Builder
	command.Stdout, command.Stderr = k.output, &messages
	start, lasted := traceOf(k.dir), k.lasted[kind]
	must(k.T, command.Start())
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	lasted[afterCommit] = time.Millisecond // about the time that tidying up takes
	delay := time.Duration(k.random.Float64() * float64(lasted[aim]))
	// There is no pause, since a batch is confirmed within a millisecond.
	for seen, entered := beforeCommit, time.Now(); len(ended) == 0; {
		now := traceOf(k.dir)
		if next := now.since(start); next > seen {
			lasted[seen], seen, entered = time.Since(entered), next, time.Now()
		}
		batch := seen == duringCommit && now.draftChanged == start.draftChanged
		if seen > aim || seen == aim && (batch || time.Since(entered) >= delay) {
			break
		}
	}
	_ = command.Process.Kill() // if it has ended by itself, that shows next
	if err := <-ended; command.ProcessState.Exited() {
		k.Fatalf("%v ended by itself: %v\n%s", args, err, &messages)
	}
	k.lasted[kind] = lasted
	return traceOf(k.dir).since(start)
}

// change returns a command of some kind, and the examples by origin that a store has after it.
func change(t *testing.T, kind string, round int, have map[string]int) (args []string, after map[string]int) {
	origin, after := fmt.Sprint("round", round), maps.Clone(have)
	switch kind {
	case "add":
		after[origin] = 1
		return []string{"add", fmt.Sprint("Satz ", round), "sentence", "--origin", origin}, after
	case "small import", "import":
		after[origin] = map[string]int{"small import": 20, "import": 2500}[kind] // the large one does not fit the log
		var pairs strings.Builder
		for i := range after[origin] {
			fmt.Fprintf(&pairs, "Haus %d im Weg%c %d\thouse %[1]d in way%[2]c %[3]d\n", i, 'a'+i%26, round)
		}
		file := filepath.Join(t.TempDir(), "pairs.tsv")
		must(t, os.WriteFile(file, []byte(pairs.String()), 0o600))
		return []string{"import", file, "--origin", origin}, after
	case "remove":
		largest := slices.MaxFunc(slices.Sorted(maps.Keys(have)), func(a, b string) int { return have[a] - have[b] })
		delete(after, largest)
		return []string{"remove", "--origin", largest}, after
	case "train":
		return []string{"train", "--no-tune"}, after
	}
	return []string{"search", "Haus"}, after
}

// Each kind of command is killed after, during and before its commit, in turn. A kill before the
// commit must change nothing, one after it must lose nothing, and one during it may do either.
func TestKills(t *testing.T) {
	k := &killer{T: t, dir: t.TempDir(), random: rand.New(rand.NewPCG(1, 2)), output: fullPipe(t), lasted: map[string][phases]time.Duration{}}
	common := []string{"--db", k.dir, "--from", "de", "--to", "en", "--threads", "1"}
	complete(t, append([]string{"add", "eins", "one", "--origin", "first"}, common...)...)
	// A search commits nothing. It is killed while it builds its index.
	k.lasted["search"] = [phases]time.Duration{2 * complete(t, append([]string{"search", "eins"}, common...)...)}
	kinds := []string{"add", "import", "train", "remove", "small import", "search"}
	have, kills := census(t, k.dir), map[string][phases]int{}
	for round := range testenv.Count(len(kinds)*int(phases), 200) {
		kind, aim := kinds[round%len(kinds)], afterCommit-phase(round/len(kinds))%phases
		if kind == "search" {
			aim = beforeCommit
		}
		args, after := change(t, kind, round, have)
		args = append(args, common...)
		fell := k.kill(kind, aim, args)
		found := census(t, k.dir)
		if (fell == afterCommit || !maps.Equal(found, have)) && (fell == beforeCommit || !maps.Equal(found, after)) {
			t.Fatalf("%v, killed in phase %d: the store has %v, and had %v", args, fell, found, have)
		}
		// These two are carried through, so that there is always an import to remove, and never two.
		if (kind == "import" || kind == "remove") && !maps.Equal(found, after) {
			complete(t, args...)
			found = after
		}
		counts := kills[kind]
		counts[fell]++
		have, kills[kind] = found, counts
	}
	for _, kind := range kinds {
		t.Logf("%-12s killed %d times before its commit, %d during it and %d after it", kind, kills[kind][beforeCommit], kills[kind][duringCommit], kills[kind][afterCommit])
	}
}

// A backup has all that the server had acknowledged when it began, and no gap. So has the store
// itself once the server is killed.
func TestBackupWhileTheServerWrites(t *testing.T) {
	dir := t.TempDir()
	complete(t, "add", "eins", "one", "--origin", "0", "--db", dir, "--from", "de", "--to", "en")
	complete(t, "train", "--db", dir)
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
		complete(t, "backup", copied, "--db", dir)
	}
	must(t, server.Process.Kill())
	t.Logf("the writes ended with: %v", <-stopped)
	copies[dir] = acknowledged.Load()
	for dir, least := range copies {
		wantAll(dir, least)
	}
	t.Logf("%d backups during %d writes", len(copies)-1, acknowledged.Load())
}

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/precedent-mt/precedent"
)

const (
	soakTranslators = 4
	// addPause keeps what is added small beside the memory, so that growth shows a leak.
	addPause    = 50 * time.Millisecond
	samplePause = 250 * time.Millisecond
	soakPeriods = 5
)

// A soaking is clients that translate, add and retrain on one server at once.
type soaking struct {
	url                             string
	client                          *http.Client
	translated, trainings, failures atomic.Int64
	firstFailure                    atomic.Pointer[error]
	// Each of these has one goroutine that writes it.
	acknowledged   []precedent.Example
	resident, heap []float64
}

func (b *bench) soak(ctx context.Context) error {
	c, err := b.prepare(software())
	if err != nil {
		return err
	}
	s, err := b.untuned(ctx, c, 2)
	if err != nil {
		return err
	}
	scratch, err := b.scratchCopy(ctx, s, "soak")
	defer os.RemoveAll(scratch)
	if err != nil {
		return err
	}
	k := &soaking{client: newClient(2 * soakTranslators)}
	if err := b.withServer(ctx, scratch, func(url string) { k.url = url; k.run(ctx, c, b.soakTime) }); err != nil {
		return err
	}
	lost, err := countLost(scratch, k.acknowledged)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if len(k.heap) < soakPeriods {
		return errors.New("the run was too short to sample its memory")
	}
	b.printSoak(k, lost)
	if first := k.firstFailure.Load(); first != nil {
		return *first
	}
	return nil
}

// withServer kills the server after use, so that only what is on disk counts.
func (b *bench) withServer(ctx context.Context, store string, use func(url string)) error {
	command := exec.CommandContext(ctx, b.binary, "serve", "--db", store, "--listen", "127.0.0.1:0", "--json", "--log", "errors")
	command.Stderr = b.log
	printed, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	fmt.Fprintln(b.log, command)
	if err := command.Start(); err != nil {
		return err
	}
	defer func() { _, _ = command.Process.Kill(), command.Wait() }()
	var started struct{ URL string }
	if err := json.NewDecoder(printed).Decode(&started); err != nil {
		return fmt.Errorf("the server did not start: %w", err)
	}
	use(started.URL)
	return nil
}

func (k *soaking) run(ctx context.Context, c *corpus, length time.Duration) {
	var clients sync.WaitGroup
	defer clients.Wait()
	end := time.Now().Add(length)
	repeat := func(pause time.Duration, step func(i int) error) {
		clients.Go(func() {
			for i := 0; time.Now().Before(end) && ctx.Err() == nil; i++ {
				if err := step(i); err != nil {
					k.failures.Add(1)
					k.firstFailure.CompareAndSwap(nil, &err)
				}
				time.Sleep(pause)
			}
		})
	}
	for range soakTranslators {
		repeat(0, func(int) error {
			text := c.sources[int(k.translated.Add(1))%len(c.sources)]
			_, err := call(ctx, k.client, http.MethodPost, k.url+"/v1/translate", map[string]string{"text": text})
			return err
		})
	}
	repeat(addPause, func(i int) error {
		// The number makes each pair new, and keeps its source from being an exact match.
		n, suffix := i%len(c.sources), fmt.Sprintf(" (%d)", i)
		return k.add(ctx, precedent.Example{Source: c.sources[n] + suffix, Target: c.correct[n][0] + suffix})
	})
	repeat(samplePause, func(int) error { return k.keepTraining(ctx) })
	repeat(samplePause, func(int) error { return k.sampleMemory(ctx) })
}

func (k *soaking) add(ctx context.Context, e precedent.Example) error {
	_, err := call(ctx, k.client, http.MethodPost, k.url+"/v1/examples", map[string]string{"source": e.Source, "target": e.Target})
	if err == nil {
		k.acknowledged = append(k.acknowledged, e)
	}
	return err
}

func (k *soaking) keepTraining(ctx context.Context) error {
	reply, err := call(ctx, k.client, http.MethodGet, k.url+"/v1/train", nil)
	var status struct{ State string }
	if err := cmp.Or(err, json.Unmarshal(reply, &status)); err != nil || status.State == "running" {
		return err
	}
	_, err = call(ctx, k.client, http.MethodPost, k.url+"/v1/train?tune=false", nil)
	switch status.State {
	case "done":
		k.trainings.Add(1)
	case "failed":
		return fmt.Errorf("a training failed: %s", reply)
	}
	return err
}

func (k *soaking) sampleMemory(ctx context.Context) error {
	reply, err := call(ctx, k.client, http.MethodGet, k.url+"/metrics", nil)
	if err != nil {
		return err
	}
	values := map[string]float64{}
	for lines := bufio.NewScanner(bytes.NewReader(reply)); lines.Scan(); {
		name, value, _ := strings.Cut(lines.Text(), " ")
		values[name], _ = strconv.ParseFloat(value, 64) // a comment has no value
	}
	k.resident = append(k.resident, values["process_resident_memory_bytes"]/megabyte)
	k.heap = append(k.heap, values["go_memstats_heap_inuse_bytes"]/megabyte)
	return nil
}

// countLost asks the index, which finds an example only if it is stored too.
func countLost(store string, acknowledged []precedent.Example) (lost int, err error) {
	err = withMemory(store, func(memory *precedent.Memory) error {
		for _, e := range acknowledged {
			matches, err := memory.Lookup(e.Source, precedent.LookupOptions{MinScore: 100})
			if err != nil {
				return err
			}
			if !slices.ContainsFunc(matches, func(m precedent.Match) bool { return m.Target == e.Target }) {
				lost++
			}
		}
		return nil
	})
	return lost, err
}

func (b *bench) printSoak(k *soaking, lost int) {
	period := func(samples []float64, i int) []float64 {
		return samples[i*len(samples)/soakPeriods : (i+1)*len(samples)/soakPeriods]
	}
	// The first period is left out, since the process is still warming up in it.
	growth := slices.Max(period(k.resident, soakPeriods-1)) / slices.Max(period(k.resident, 1))
	var level target
	if k.trainings.Load() >= soakPeriods { // memory climbs within a training, so each period needs a whole one
		level = atMost(1.15)
	}
	b.printFigures(fmt.Sprintf("Translating, adding and retraining at once for %v, on software", b.soakTime), []row{
		{figure: "translations", value: float64(k.translated.Load()), unit: whole},
		{figure: "examples acknowledged", value: float64(len(k.acknowledged)), unit: whole},
		{figure: "trainings finished", value: float64(k.trainings.Load()), unit: whole},
		{"requests that failed", float64(k.failures.Load()), whole, atMost(0), ""},
		{"examples lost, after the server is killed", float64(lost), whole, atMost(0), ""},
		{"peak memory in the last fifth, against the second", growth, times, level, ""},
	}, fmt.Sprintf("%d clients translate without a pause, one adds, and one starts a training without tuning as soon as the last has ended.", soakTranslators),
		fmt.Sprintf("Memory is held to a target only if %d trainings or more have finished.", soakPeriods))
	cells := [][]string{{"fifth of the run", "resident, median", "resident, peak", "Go heap, least", "Go heap, peak"}}
	for i := range soakPeriods {
		resident, heap := period(k.resident, i), period(k.heap, i)
		cells = append(cells, []string{
			strconv.Itoa(i + 1), megabytes.of(percentile(resident, 50)), megabytes.of(slices.Max(resident)),
			megabytes.of(slices.Min(heap)), megabytes.of(slices.Max(heap)),
		})
	}
	b.printTable("The server's memory over that time", cells)
}

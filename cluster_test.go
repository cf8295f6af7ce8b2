package precedent_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

// startCluster runs a server and a worker until the test ends.
func startCluster(t *testing.T) (precedent.Cluster, natstest.Server) {
	t.Helper()
	server := natstest.Start(t, &natstest.Options{})
	cluster := precedent.Cluster{URL: server.ClientURL(), Wait: time.Minute}
	cache, stopped := t.TempDir(), make(chan error)
	go func() { stopped <- cluster.Work(t.Context(), cache, 2) }()
	t.Cleanup(func() {
		if err := <-stopped; err != nil {
			t.Error(err)
		}
	})
	return cluster, server
}

// checkOnCluster requires that a worker translates as this process does, across the edge of a shard.
func checkOnCluster(t *testing.T, memory *precedent.Memory, o precedent.TranslateOptions) {
	t.Helper()
	cluster, _ := startCluster(t)
	lines := slices.Concat(make([]string, 90), recombinations()[:20])
	if o.Engine == "greedy" {
		o.Seeds = map[string][]string{"other": slices.Concat(make([]string, 90), mutations(20))}
	}
	want := translateAll(t, memory, lines, o)
	if o.Cluster = &cluster; !reflect.DeepEqual(translateAll(t, memory, lines, o), want) {
		t.Error("it translates differently on a cluster")
	}
}

func TestClusterKeepsMarksAndCandidates(t *testing.T) {
	_, memory := sampleMemory(t, 1)
	checkOnCluster(t, memory, precedent.TranslateOptions{NBest: 5, Marks: true})
}

func TestInterruptedTrainingResumes(t *testing.T) {
	cluster, server := startCluster(t)
	var resumed atomic.Bool
	cluster.Log = func(message string) { resumed.CompareAndSwap(false, strings.Contains(message, "resuming")) }
	_, local := sampleMemory(t, 1)
	_, spread := sampleMemory(t, 1)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, err := spread.Train(ctx, precedent.TrainOptions{NoTune: true, Cluster: &cluster, Progress: func(_ string, done, _ int64) {
		if done > 0 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the first training ended with %v", err)
	}
	_, localErr := local.Train(t.Context(), precedent.TrainOptions{NoTune: true})
	_, err = spread.Train(t.Context(), precedent.TrainOptions{NoTune: true, Cluster: &cluster})
	if err := errors.Join(localErr, err); err != nil || !resumed.Load() {
		t.Fatalf("resumed: %t, with the error %v", resumed.Load(), err)
	}
	server.WantEmpty(t)
	lines, o := recombinations()[:20], precedent.TranslateOptions{NBest: 3}
	got, want := translateAll(t, spread, lines, o), translateAll(t, local, lines, o)
	for i := range want {
		if !reflect.DeepEqual(got[i].Candidates, want[i].Candidates) {
			t.Errorf("%q has the candidates %v, want %v", lines[i], got[i].Candidates, want[i].Candidates)
		}
	}
}

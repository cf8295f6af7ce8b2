package precedent_test

import (
	"context"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

// checkOnCluster requires that a worker translates as this process does, across the edge of a shard.
func checkOnCluster(t *testing.T, memory *precedent.Memory, o precedent.TranslateOptions) {
	t.Helper()
	cluster := precedent.Cluster{URL: natstest.Start(t, &natstest.Options{}).ClientURL(), Wait: time.Minute}
	ctx, stop := context.WithCancel(t.Context())
	cache, stopped := t.TempDir(), make(chan error)
	go func() { stopped <- cluster.Work(ctx, cache, 2) }()
	defer func() {
		if stop(); <-stopped != nil {
			t.Error("the worker failed")
		}
	}()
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

package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func connect(t *testing.T, o Options) *Client {
	t.Helper()
	o.Version = cmp.Or(o.Version, "v1")
	c, err := Connect(t.Context(), o)
	check(t, err)
	t.Cleanup(c.Close)
	return c
}

// A testWorker appends the shared file to each shard.
type testWorker struct {
	cache        string
	opened, done atomic.Int64
	stop         func()
}

// startWorker runs a worker, which first calls before, if that is not nil, on each shard.
func startWorker(t *testing.T, o Options, before func(context.Context, []byte) error) *testWorker {
	w, c := &testWorker{cache: t.TempDir()}, connect(t, o)
	open := func(dir string) (Handler, error) {
		w.opened.Add(1)
		suffix, err := os.ReadFile(filepath.Join(dir, "deep", "suffix"))
		return Handle(func(ctx context.Context, shard []byte) ([]byte, error) {
			if before != nil {
				if err := before(ctx, shard); err != nil {
					return nil, err
				}
			}
			w.done.Add(1)
			return append(shard, suffix...), nil
		}, nil), err
	}
	ctx, cancel := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- c.Work(ctx, w.cache, 2, map[string]Kind{"append": open}) }()
	w.stop = sync.OnceFunc(func() { cancel(); check(t, <-stopped) })
	t.Cleanup(w.stop)
	check(t, connect(t, Options{URL: o.URL, Version: o.Version, CA: o.CA, Certificate: o.Certificate, Key: o.Key}).AwaitWorker(ctx))
	return w
}

// run spreads the shards 0 to n-1, and checks their results. If each is not nil, it is called after each.
func run(t *testing.T, c *Client, suffix []byte, n int, each func(j *Job, i int) error) error {
	dir := t.TempDir()
	check(t, errors.Join(os.Mkdir(filepath.Join(dir, "deep"), 0o700), os.WriteFile(filepath.Join(dir, "deep", "suffix"), suffix, 0o600)))
	folder, err := HashFolder(dir)
	check(t, err)
	j, err := c.Begin(t.Context(), folder.Name)
	check(t, err)
	next := 0
	err = Spread(t.Context(), j, "append", folder, n, func(i int) []byte { return []byte{byte(i)} }, func(i int, result []byte) error {
		if next++; i != next-1 || !bytes.Equal(result, slices.Concat([]byte{byte(i)}, suffix)) {
			t.Errorf("result %d came as number %d, with %d bytes", i, next-1, len(result))
		}
		if each != nil {
			return each(j, i)
		}
		return nil
	})
	if j.End(err == nil); err == nil && next != n {
		t.Errorf("got %d results of %d", next, n)
	}
	return err
}

func TestLargeMessagesAndNothingLeft(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{MaxPayload: 16 << 10})
	o := Options{URL: s.ClientURL()}
	w, suffix := startWorker(t, o, nil), make([]byte, pieceSize+1000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(suffix)
	check(t, run(t, connect(t, o), suffix, 3, nil))
	if s.WantEmpty(t); w.opened.Load() != 1 {
		t.Errorf("the folder was fetched %d times", w.opened.Load())
	}
	testenv.Eventually(t, "the cache is cleared", func() bool {
		left, _ := filepath.Glob(filepath.Join(w.cache, "*", "folder-*"))
		return len(left) == 0
	})
	w.stop()
	if left, _ := os.ReadDir(w.cache); len(left) > 0 {
		t.Errorf("the worker left %v", left)
	}
}

func TestShardDeliveredTwice(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	var both sync.WaitGroup
	both.Add(2)
	w := startWorker(t, o, func(_ context.Context, shard []byte) error {
		if shard[0] == 1 { // both deliveries are under way at once
			both.Done()
			both.Wait()
		}
		return nil
	})
	check(t, run(t, connect(t, o), nil, 2, func(j *Job, i int) error {
		if i == 1 {
			return nil
		}
		stored, err := j.bucket.List(t.Context())
		for _, object := range stored {
			if strings.HasPrefix(object.Name, "folder-") {
				_, err = j.submit(t.Context(), ticket{Job: j.name, Kind: "append", Folder: object.Name}, []byte{1})
			}
		}
		return err
	}))
	if s.WantEmpty(t); w.done.Load() < 2 {
		t.Errorf("%d shards were done", w.done.Load())
	}
}

func TestInterruptedJobResumes(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	first := startWorker(t, o, nil)
	interrupt := func(_ *Job, i int) error { return map[int]error{9: context.Canceled}[i] }
	wantError(t, run(t, connect(t, o), nil, 20, interrupt), "canceled")
	first.stop()
	c, second := connect(t, o), startWorker(t, o, nil)
	c.removeAbandoned(t.Context(), time.Hour)
	check(t, run(t, c, nil, 20, nil))
	if s.WantEmpty(t); second.done.Load() > 10 {
		t.Errorf("%d shards were done, where at most 10 were left", second.done.Load())
	}

	wantError(t, run(t, c, nil, 10, interrupt), "canceled")
	c.removeAbandoned(t.Context(), 0)
	check(t, run(t, c, []byte("another job"), 1, nil))
	s.WantEmpty(t)
}

func TestEndedJobIsNotTakenForRunning(t *testing.T) {
	t.Parallel()
	o := Options{URL: natstest.Start(t, &natstest.Options{}).ClientURL()}
	first, next := connect(t, o), connect(t, o)
	for range 200 {
		j, err := first.Begin(t.Context(), "a job")
		check(t, err)
		if j.End(false); next.running(t.Context(), j.name) {
			t.Fatal("the job could not be resumed")
		}
	}
}

// The end of another job can take the queue away, with the tickets of one that has just begun.
func TestLostTicketsAreSentAgain(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	removed := make(chan struct{})
	startWorker(t, o, func(_ context.Context, shard []byte) error {
		if shard[0] > 0 {
			<-removed
		}
		return nil
	})
	check(t, run(t, connect(t, o), nil, 6, func(j *Job, i int) error {
		if i > 0 {
			return nil
		}
		defer close(removed)
		return j.streams.DeleteStream(t.Context(), queueStream)
	}))
	s.WantEmpty(t)
}

func TestManyJobsAtOnceLeaveNothing(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	startWorker(t, o, nil)
	var commands sync.WaitGroup
	for command := range byte(3) {
		c := connect(t, o)
		commands.Go(func() {
			for job := range byte(testenv.Count(4, 40)) {
				if err := run(t, c, []byte{command, job}, 2, nil); err != nil {
					t.Error(err)
				}
			}
		})
	}
	commands.Wait()
	s.WantEmpty(t)
}

func TestTheSameJobTwiceAtOnce(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	startWorker(t, o, nil)
	check(t, run(t, connect(t, o), nil, 2, func(*Job, int) error { return run(t, connect(t, o), nil, 2, nil) }))
	s.WantEmpty(t)
}

func TestFailingShard(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL()}
	var failedOnce, mended atomic.Bool
	w := startWorker(t, o, func(_ context.Context, shard []byte) error {
		if shard[0] == 1 && !mended.Load() || shard[0] == 0 && !failedOnce.Swap(true) {
			return errors.New("the disk is full")
		}
		return nil
	})
	wantError(t, run(t, connect(t, o), nil, 2, nil), "on a worker: the disk is full")
	mended.Store(true)
	check(t, run(t, connect(t, o), nil, 2, nil))
	if s.WantEmpty(t); w.done.Load() != 2 {
		t.Errorf("%d shards were done in place of 2", w.done.Load())
	}
}

func TestServerRestarts(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := natstest.Start(t, &natstest.Options{StoreDir: dir})
	o, port, back := Options{URL: s.ClientURL(), Wait: time.Minute}, s.Addr().(*net.TCPAddr).Port, make(chan struct{})
	startWorker(t, o, func(_ context.Context, shard []byte) error {
		if shard[0] > 1 {
			<-back
		}
		return nil
	})
	check(t, run(t, connect(t, o), nil, 6, func(_ *Job, i int) error {
		if i == 1 {
			s.Stop()
			s = natstest.Start(t, &natstest.Options{StoreDir: dir, Port: port})
			close(back)
		}
		return nil
	}))
	s.WantEmpty(t)
}

func TestAbsentPeers(t *testing.T) {
	t.Parallel()
	s := natstest.Start(t, &natstest.Options{})
	o := Options{URL: s.ClientURL(), Wait: time.Second}
	c := connect(t, o)
	wantError(t, c.AwaitWorker(t.Context()), "no worker at")
	other := startWorker(t, Options{URL: o.URL, Version: "v2"}, nil)
	wantError(t, run(t, c, nil, 1, nil), `are of version "v2", and this is "v1"`)
	if other.stop(); other.opened.Load() > 0 {
		t.Error("a worker of another version took a shard")
	}
	startWorker(t, Options{URL: o.URL}, func(ctx context.Context, _ []byte) error {
		s.Stop()
		<-ctx.Done()
		return ctx.Err()
	})
	wantError(t, run(t, c, nil, 1, nil), "out of reach for 1s")
}

func TestCodecKeepsWhatOutputShows(t *testing.T) {
	type value struct {
		Empty, Nil []string
		Text       string
		Numbers    []float32
		Date       time.Time
	}
	c, err := newCodec()
	check(t, err)
	want := value{[]string{}, nil, "\xff", []float32{float32(math.Copysign(0, -1)), float32(math.Inf(-1))}, time.Unix(1e9, 7).UTC()}
	data, err := c.Marshal(want)
	check(t, err)
	var got value
	if check(t, c.Unmarshal(data, &got)); !reflect.DeepEqual(got, want) || !math.Signbit(float64(got.Numbers[0])) {
		t.Errorf("got %+v", got)
	}
}

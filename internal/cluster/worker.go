package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// lastTry is the delivery at which a shard's failure becomes the job's. Until then it is offered
	// again, since the fault may be the worker's, such as a full disk.
	lastTry = 3
	// A shard with no answer after mostDeliveries is taken to be what kills its workers.
	mostDeliveries = 10
	// pullTime is how long a request for a shard stands.
	pullTime = 5 * beat
)

// A Kind of work opens a folder that a job has shared, and returns what does its shards.
type Kind func(dir string) (Handler, error)

// A Handler does shards, on several goroutines at once.
type Handler struct {
	do    func(ctx context.Context, c codec, shard []byte) ([]byte, error)
	close func() error
}

// Handle returns a handler for the shards and results of a call of [Spread]. Release is called
// when its folder is about to be removed.
func Handle[Shard, Result any](do func(context.Context, Shard) (Result, error), release func() error) Handler {
	return Handler{close: release, do: func(ctx context.Context, c codec, data []byte) ([]byte, error) {
		var shard Shard
		if err := c.Unmarshal(data, &shard); err != nil {
			return nil, err
		}
		result, err := do(ctx, shard)
		if err != nil {
			return nil, err
		}
		return c.Marshal(result)
	}}
}

type worker struct {
	*Client
	cache *cache
	// opened has news of the queue. One thread at a time waits for it, and holds waiting.
	opened  <-chan struct{}
	waiting sync.Mutex
}

// Work does shards, one on each thread, until the context ends. It writes only under cacheDir,
// and leaves nothing there.
func (c *Client) Work(ctx context.Context, cacheDir string, threads int, kinds map[string]Kind) error {
	cache, err := openCache(c, cacheDir, kinds)
	if err != nil {
		return fmt.Errorf("the worker cannot use its cache folder: %w; name another", err)
	}
	defer cache.close()
	opened, stopListening, err := c.listen(subject(openSubject, c.version))
	if err != nil {
		return err
	}
	defer stopListening()
	w := &worker{Client: c, cache: cache, opened: opened}
	for _, name := range []string{workersSubject, subject(workersSubject, c.version)} {
		presence, err := c.answer(name)
		if err != nil {
			return err
		}
		defer presence.Unsubscribe() //nolint:errcheck // it fails only if the connection is closed
	}
	c.logf("waiting for work from %s, as version %s", c.address, c.options.Version)
	var pullers sync.WaitGroup
	defer pullers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for range threads {
		pullers.Go(func() { w.pull(ctx) })
	}
	for pause(ctx, beat) {
		if c.conn.IsClosed() {
			return fmt.Errorf("the NATS server at %s has closed the connection for good: %w", c.address, c.conn.LastError())
		}
		cache.tidy(ctx)
	}
	return nil
}

// awaitQueue returns the place in the queue that all workers of this version share, once a job
// has made it. It returns nil if the context ends.
func (w *worker) awaitQueue(ctx context.Context) jetstream.Consumer {
	w.waiting.Lock()
	defer w.waiting.Unlock()
	for ctx.Err() == nil {
		if consumer, err := w.streams.Consumer(ctx, queueStream, w.version); err == nil {
			return consumer
		}
		select {
		case <-w.opened:
		case <-time.After(beat):
		case <-ctx.Done():
		}
	}
	return nil
}

// pull takes one shard at a time, so that none waits here while another worker is idle.
func (w *worker) pull(ctx context.Context) {
	for consumer := w.awaitQueue(ctx); ctx.Err() == nil; {
		limited, cancel := context.WithTimeout(ctx, pullTime)
		message, err := consumer.Next(jetstream.FetchContext(limited))
		if cancel(); err == nil {
			w.serve(ctx, message)
			continue
		}
		if !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, jetstream.ErrConsumerDeleted) {
			pause(ctx, beat) // the fault may last
		}
		consumer = w.awaitQueue(ctx)
	}
}

// serve settles one ticket. If the acknowledgement is lost, so is only a little time.
func (w *worker) serve(ctx context.Context, message jetstream.Msg) {
	var t ticket
	facts, err := message.Metadata()
	if err != nil || w.codec.Unmarshal(message.Data(), &t) != nil {
		_ = message.Term()
		return
	}
	held, release := context.WithCancel(ctx)
	defer release()
	go func() {
		for pause(held, beat) {
			_ = message.InProgress()
		}
	}()
	err = w.settle(ctx, t, facts.NumDelivered)
	switch release(); {
	case err == nil, errors.Is(err, jetstream.ErrBucketNotFound), errors.Is(err, jetstream.ErrInvalidStoreName): // or the job is over
		_ = w.conn.Publish(subject(doneSubject, t.Job), nil)
		_ = message.Ack()
	case ctx.Err() != nil:
		_ = message.Nak()
	default:
		w.logf("a shard failed, and goes back to the queue: %v", err)
		_ = message.Nak()
		pause(ctx, beat) // so that a sound worker comes first
	}
}

// settle sees to it that a ticket has a result, or a failure.
func (w *worker) settle(ctx context.Context, t ticket, delivery uint64) error {
	bucket, err := w.streams.ObjectStore(ctx, bucketPrefix+t.Job)
	if err != nil {
		return err
	}
	job := objects{w.Client, bucket}
	if done, err := job.has(ctx, t.result()); done || err != nil {
		return err
	}
	if delivery > mostDeliveries {
		err = fmt.Errorf("%d workers in turn stopped at one shard, perhaps for lack of memory", mostDeliveries)
	} else if err = w.do(ctx, job, t); err == nil || delivery < lastTry || ctx.Err() != nil {
		return err
	}
	return job.put(ctx, t.failure(), strings.NewReader(err.Error()))
}

func (w *worker) do(ctx context.Context, job objects, t ticket) error {
	handler, release, err := w.cache.acquire(ctx, job, t)
	if err != nil {
		return err
	}
	defer release()
	shard, err := job.getBytes(ctx, t.Shard)
	if err != nil {
		return err
	}
	result, err := handler.do(ctx, w.codec, shard)
	if err != nil {
		return err
	}
	return job.put(ctx, t.result(), bytes.NewReader(result))
}

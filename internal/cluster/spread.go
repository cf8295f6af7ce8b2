package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// window is how many shards may be under way. It keeps a thousand threads busy.
const window = 2048

// Spread has workers of a kind do n shards, and hands their results to collect in order.
// Both functions are called on the caller's goroutine.
func Spread[Shard, Result any](ctx context.Context, j *Job, kind string, folder Folder, n int, shard func(i int) Shard, collect func(i int, result Result) error) error {
	ctx, stop := j.watch(ctx)
	defer stop()
	news, stopListening, err := j.listen(subject(doneSubject, j.name))
	if err != nil {
		return err
	}
	defer stopListening()
	if _, err := attempt(ctx, j.Client, j.openQueue); err != nil {
		return err
	}
	if err := j.share(ctx, folder); err != nil {
		return err
	}
	var sent []ticket
	for i := range n {
		for len(sent) < min(n, i+window) {
			t, err := j.submit(ctx, ticket{Job: j.name, Run: j.run, Kind: kind, Folder: folder.object()}, shard(len(sent)))
			if err != nil {
				return err
			}
			sent = append(sent, t)
		}
		var result Result
		if err := j.await(ctx, sent[i:], news, &result); err != nil {
			return err
		}
		if err := collect(i, result); err != nil {
			return err
		}
	}
	return nil
}

// share publishes a folder, unless the job has it.
func (j *Job) share(ctx context.Context, folder Folder) error {
	name := folder.object()
	if there, err := j.has(ctx, name); there || err != nil {
		return err
	}
	return pipe(func(w io.Writer) error { return pack(w, folder.Path) }, func(r io.Reader) error { return j.put(ctx, name, r) })
}

// submit completes a ticket, and queues it unless its result is there.
func (j *Job) submit(ctx context.Context, t ticket, shard any) (ticket, error) {
	data, err := j.codec.Marshal(shard)
	if err != nil {
		return t, err
	}
	t.Shard = "shard-" + hashOf(data)
	if done, err := j.has(ctx, t.result()); done || err != nil {
		return t, err
	}
	if err := j.put(ctx, t.Shard, bytes.NewReader(data)); err != nil {
		return t, err
	}
	return t, j.enqueue(ctx, t)
}

// await waits for the result of the first of the tickets under way.
func (j *Job) await(ctx context.Context, underWay []ticket, news <-chan struct{}, result any) error {
	t := underWay[0]
	for beats := time.Tick(beat); ; {
		done, err := j.has(ctx, t.result())
		if err == nil && !done {
			select {
			case <-news:
			case <-beats:
				if err = j.checkAlive(ctx, t); err == nil {
					err = j.requeueLost(ctx, underWay)
				}
			case <-ctx.Done():
				err = context.Cause(ctx)
			}
		}
		if err != nil {
			return err
		} else if done {
			break
		}
	}
	data, err := j.getBytes(ctx, t.result())
	if err != nil {
		return err
	}
	return j.codec.Unmarshal(data, result)
}

// checkAlive reports why a ticket will never have a result, if that is so.
func (j *Job) checkAlive(ctx context.Context, t ticket) error {
	// To a lookup, an object store that has gone is one that lacks the object.
	if err := j.retry(ctx, j.checkBucket); err != nil {
		return err
	}
	if failed, err := j.has(ctx, t.failure()); !failed {
		return err
	}
	reason, err := j.getBytes(ctx, t.failure())
	if err != nil {
		return err
	}
	return fmt.Errorf("on a worker: %s; mend that, and run this command again", reason)
}

func (j *Job) checkBucket(ctx context.Context) error {
	_, err := j.streams.ObjectStore(ctx, bucketPrefix+j.name)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		return fmt.Errorf("the NATS server at %s has lost the job (%w); run this command again", j.address, err)
	}
	return err
}

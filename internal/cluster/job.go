package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Job is the work of one command. It serves one goroutine at a time.
type Job struct {
	objects
	name, run string
	presence  *nats.Subscription
}

// Begin starts the job that some value identifies, or resumes it. The caller must End it.
func (c *Client) Begin(ctx context.Context, identity any) (*Job, error) {
	data, err := c.codec.Marshal([]any{c.options.Version, identity})
	if err != nil {
		return nil, err
	}
	j := &Job{objects: objects{Client: c}, name: hashOf(data), run: rand.Text()}
	if j.presence, err = c.answer(subject(jobsSubject, j.name)); err == nil && c.running(ctx, j.name) {
		// The same command is running elsewhere, and will remove its job when it is done.
		_ = j.presence.Unsubscribe()
		j.name = hashOf([]byte(j.run))
		j.presence, err = c.answer(subject(jobsSubject, j.name))
	}
	if err != nil {
		return nil, err
	}
	c.removeAbandoned(ctx, abandoned)
	if j.bucket, err = c.streams.ObjectStore(ctx, bucketPrefix+j.name); err == nil {
		c.logf("resuming an interrupted job")
	} else if errors.Is(err, jetstream.ErrBucketNotFound) {
		j.bucket, err = c.streams.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketPrefix + j.name})
	}
	if err == nil {
		err = j.withdraw(ctx)
	}
	if err != nil {
		_ = j.presence.Unsubscribe()
		return nil, fmt.Errorf("cannot begin a job on the NATS server at %s: %w", c.address, err)
	}
	return j, nil
}

// withdraw takes the job's tickets off the queue.
func (j *Job) withdraw(ctx context.Context) error {
	queue, err := j.queue(ctx)
	if err != nil {
		return err
	}
	return queue.Purge(ctx, jetstream.WithPurgeSubject(subject(shardsSubject, j.version, j.name)))
}

// End removes all of the job from the server, if it is finished. Otherwise it can be resumed.
func (j *Job) End(finished bool) {
	defer j.presence.Unsubscribe() //nolint:errcheck // it fails only if the connection is closed
	if !j.conn.IsConnected() && !finished {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), lease) // the job's own may have ended
	defer cancel()
	err := j.withdraw(ctx)
	if finished {
		if err = errors.Join(err, j.streams.DeleteObjectStore(ctx, bucketPrefix+j.name)); err != nil {
			j.logf("could not remove the job from the NATS server, which a later one will do in a week: %v", err)
		}
	}
}

// removeAbandoned removes the jobs that no one runs, and that nothing has been added to for some time.
// A failure costs only room.
func (c *Client) removeAbandoned(ctx context.Context, age time.Duration) {
	var old []string
	for info := range c.streams.ListStreams(ctx).Info() {
		job, ours := strings.CutPrefix(info.Config.Name, "OBJ_"+bucketPrefix) // the stream behind an object store
		if ours && len(job) == len(c.version) && min(info.TimeStamp.Sub(info.Created), info.TimeStamp.Sub(info.State.LastTime)) > age {
			old = append(old, job)
		}
	}
	for _, job := range old {
		if !c.running(ctx, job) {
			_ = c.streams.DeleteObjectStore(ctx, bucketPrefix+job)
		}
	}
}

// AwaitWorker returns once a worker of this version answers, or says why none does.
func (c *Client) AwaitWorker(ctx context.Context) error {
	for deadline := time.Now().Add(c.options.Wait); ; {
		_, err := c.ask(ctx, subject(workersSubject, c.version))
		switch {
		case err == nil:
			return nil
		case time.Now().After(deadline):
			return c.whyNoWorker(ctx, err)
		case !pause(ctx, beat/10):
			return context.Cause(ctx)
		}
	}
}

func (c *Client) whyNoWorker(ctx context.Context, err error) error {
	if !c.conn.IsConnected() {
		return fmt.Errorf("the NATS server at %s has been out of reach for %v; start it, and run this command again", c.address, c.options.Wait)
	}
	if !errors.Is(err, nats.ErrNoResponders) {
		return fmt.Errorf("neither the NATS server at %s nor a worker has answered for %v; check both, and run this command again", c.address, c.options.Wait)
	}
	if other, err := c.ask(ctx, workersSubject); err == nil && other != c.options.Version {
		return fmt.Errorf("the workers at %s are of version %q, and this is %q; their results could differ, so start workers of this version",
			c.address, other, c.options.Version)
	}
	return fmt.Errorf(`no worker at %s for %v; start one with "precedent worker --nats URL", and run this command again`, c.address, c.options.Wait)
}

// watch returns a context that ends, with the reason as its cause, when no worker can be reached.
func (c *Client) watch(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for pause(ctx, beat) {
			if err := c.AwaitWorker(ctx); err != nil {
				cancel(err)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

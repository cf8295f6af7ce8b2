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

// End removes all of the job from the server, if it is finished. Otherwise it can be resumed.
func (j *Job) End(finished bool) {
	defer j.leave()
	if !j.conn.IsConnected() && !finished {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), lease) // the job's own may have ended
	defer cancel()
	err := j.withdraw(ctx)
	if !finished {
		return // tickets that stay are withdrawn when the job resumes
	}
	err = errors.Join(err, j.streams.DeleteObjectStore(ctx, bucketPrefix+j.name), j.removeIdleQueue(ctx))
	if err != nil {
		j.logf("could not remove the job from the NATS server, which a later one will do in a week: %v", err)
	}
}

// leave stops answering for the job, and waits until the server knows. Before that, a command
// that came to resume the job would take it for running, and begin anew.
func (j *Job) leave() {
	if j.presence.Unsubscribe() == nil && j.conn.IsConnected() {
		_ = j.conn.FlushTimeout(j.patience()) // if the connection is lost, so is the subscription
	}
}

// listJobs returns the jobs on the server, each with the time since something was added to it.
func (c *Client) listJobs(ctx context.Context) (map[string]time.Duration, error) {
	jobs, streams := map[string]time.Duration{}, c.streams.ListStreams(ctx)
	for info := range streams.Info() {
		job, ours := strings.CutPrefix(info.Config.Name, "OBJ_"+bucketPrefix) // the stream behind an object store
		if ours && len(job) == 2*nameBytes {
			jobs[job] = min(info.TimeStamp.Sub(info.Created), info.TimeStamp.Sub(info.State.LastTime))
		}
	}
	return jobs, streams.Err()
}

// removeAbandoned removes the jobs that no one runs, and that nothing has been added to for some time.
func (c *Client) removeAbandoned(ctx context.Context, age time.Duration) {
	jobs, _ := c.listJobs(ctx) // a failure costs only room
	for job, idle := range jobs {
		if idle > age && !c.running(ctx, job) {
			_ = c.streams.DeleteObjectStore(ctx, bucketPrefix+job)
		}
	}
}

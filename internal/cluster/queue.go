package cluster

import (
	"context"
	"errors"

	"github.com/nats-io/nats.go/jetstream"
)

// mostPullers is how many threads of all workers can wait for a shard at once.
const mostPullers = 1 << 16

// A ticket is what the work queue carries. The rest is in the job's object store.
type ticket struct {
	Job    string
	Run    string // tells a resumed job from the interrupted one
	Kind   string // of work
	Folder string // the name of what all shards share
	Shard  string // the name of this one
}

// result returns the name that the shard's result is stored under.
func (t ticket) result() string {
	return "result-" + hashOf([]byte(subject(t.Kind, t.Folder, t.Shard)))
}

// failure returns the name of the reason why there will be no result. It holds for one run only.
func (t ticket) failure() string { return "failure-" + hashOf([]byte(subject(t.result(), t.Run))) }

// ticketSubject is that of the job's tickets on the queue.
func (j *Job) ticketSubject() string { return subject(shardsSubject, j.version, j.name) }

// openQueue returns the work queue. It makes whatever is missing of it, and of the consumer that
// all workers of this version share. Workers make neither, or an idle one would bring them back.
func (c *Client) openQueue(ctx context.Context) (jetstream.Stream, error) {
	queue, err := c.streams.Stream(ctx, queueStream)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		queue, err = c.streams.CreateStream(ctx, jetstream.StreamConfig{
			Name: queueStream, Subjects: []string{subject(shardsSubject, ">")}, Retention: jetstream.WorkQueuePolicy, MaxAge: abandoned,
		})
	}
	if err != nil {
		return nil, err
	}
	if _, err = queue.Consumer(ctx, c.version); !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return queue, err
	}
	_, err = queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: c.version, FilterSubject: subject(shardsSubject, c.version, "*"), AckWait: lease, MaxAckPending: -1, MaxWaiting: mostPullers,
	})
	if err != nil {
		return nil, err
	}
	return queue, c.conn.Publish(subject(openSubject, c.version), nil)
}

// removeIdleQueue removes the work queue if the server has no job. Each job calls it after
// removing itself, so of two that end at once, the later finds none.
func (c *Client) removeIdleQueue(ctx context.Context) error {
	if jobs, err := c.listJobs(ctx); err != nil || len(jobs) > 0 {
		return err
	}
	return unlessGone(c.streams.DeleteStream(ctx, queueStream))
}

// unlessGone drops the error that there is no queue.
func unlessGone(err error) error {
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}

func (j *Job) enqueue(ctx context.Context, t ticket) error {
	message, err := j.codec.Marshal(t)
	if err != nil {
		return err
	}
	return j.retry(ctx, func(ctx context.Context) error {
		_, err := j.streams.Publish(ctx, j.ticketSubject(), message)
		if errors.Is(err, jetstream.ErrNoStreamResponse) {
			if _, err = j.openQueue(ctx); err == nil {
				_, err = j.streams.Publish(ctx, j.ticketSubject(), message)
			}
		}
		return err
	})
}

// requeueLost queues again those tickets that have no result, if the queue has none of the job.
// A ticket stays there until its result or failure is stored, so they have been lost.
func (j *Job) requeueLost(ctx context.Context, tickets []ticket) error {
	info, err := attempt(ctx, j.Client, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		queue, err := j.openQueue(ctx)
		if err != nil {
			return nil, err
		}
		return queue.Info(ctx, jetstream.WithSubjectFilter(j.ticketSubject()))
	})
	if err != nil || len(info.State.Subjects) > 0 {
		return err
	}
	for _, t := range tickets {
		done, err := j.has(ctx, t.result())
		if err == nil && !done {
			err = j.enqueue(ctx, t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// withdraw takes the job's tickets off the queue.
func (j *Job) withdraw(ctx context.Context) error {
	queue, err := j.streams.Stream(ctx, queueStream)
	if err == nil {
		err = queue.Purge(ctx, jetstream.WithPurgeSubject(j.ticketSubject()))
	}
	return unlessGone(err)
}

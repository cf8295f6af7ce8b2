package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

// ask returns the first answer on a subject, or nats.ErrNoResponders if no one listens.
func (c *Client) ask(ctx context.Context, subject string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, c.patience())
	defer cancel()
	answer, err := c.conn.RequestWithContext(ctx, subject, nil)
	if err != nil {
		return "", err
	}
	return string(answer.Data), nil
}

// answer has all who ask on a subject told the version.
func (c *Client) answer(subject string) (*nats.Subscription, error) {
	return c.conn.Subscribe(subject, func(question *nats.Msg) { _ = question.Respond([]byte(c.options.Version)) }) // it will be asked again
}

// running reports whether another process may be running a job.
func (c *Client) running(ctx context.Context, job string) bool {
	_, err := c.ask(ctx, subject(jobsSubject, job))
	return !errors.Is(err, nats.ErrNoResponders)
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

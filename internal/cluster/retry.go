package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// stepTime bounds a step, of which the longest is the transfer of a piece.
	stepTime = 30 * time.Second
	// attempts is how often a step is tried while the server is in reach.
	attempts = 3
)

// attempt tries a step again if it fails. While the server is out of reach it keeps trying.
func attempt[T any](ctx context.Context, c *Client, step func(context.Context) (T, error)) (T, error) {
	for failures := 0; ; {
		result, err := once(ctx, c.conn, step)
		if err == nil || errors.Is(err, jetstream.ErrBucketNotFound) {
			return result, err
		}
		if c.conn.IsConnected() {
			failures++
		}
		if failures == attempts && ctx.Err() == nil {
			return result, fmt.Errorf("the NATS server at %s: %w", c.address, err)
		}
		if !pause(ctx, beat/2) {
			return result, context.Cause(ctx)
		}
	}
}

// retry is attempt for a step with no result.
func (c *Client) retry(ctx context.Context, step func(context.Context) error) error {
	_, err := attempt(ctx, c, func(ctx context.Context) (struct{}, error) { return struct{}{}, step(ctx) })
	return err
}

// once runs a step, and leaves it behind if the context ends or the connection is made anew. The
// object store would wait for a lost message until its deadline, and needs one for a long transfer.
func once[T any](ctx context.Context, conn *nats.Conn, step func(context.Context) (T, error)) (none T, err error) {
	ctx, cancel := context.WithTimeout(ctx, stepTime)
	defer cancel()
	type outcome struct {
		result T
		err    error
	}
	done, reconnects := make(chan outcome, 1), conn.Stats().Reconnects
	go func() {
		result, err := step(ctx)
		done <- outcome{result, err}
	}()
	for beats := time.Tick(beat); conn.Stats().Reconnects == reconnects; {
		select {
		case o := <-done:
			return o.result, o.err
		case <-ctx.Done():
			return none, ctx.Err()
		case <-beats:
		}
	}
	return none, nats.ErrDisconnected
}

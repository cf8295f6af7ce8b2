package parallel

import (
	"context"
	"iter"
)

// lookahead is how many items per thread may be under way or waiting for an
// earlier one. It bounds memory, and keeps workers busy past one slow item.
const lookahead = 32

// Ordered maps a stream through work on several goroutines and hands the results
// to emit, on the calling goroutine, in input order. A result is emitted as soon
// as it is ready, without waiting for further input; more is false when no later
// item has been read yet, which is the moment to flush an output buffer.
//
// Neither the input nor any call of work is still running when Ordered returns.
func Ordered[In, Out any](ctx context.Context, threads int, input iter.Seq2[In, error],
	work func(worker int, item In) (Out, error), emit func(result Out, more bool) error,
) error {
	read := make(chan struct{})
	defer func() { <-read }()
	return Live(ctx, threads, func(yield func(In, error) bool) {
		defer close(read)
		input(yield)
	}, work, emit)
}

// Live is Ordered for input that may block for good, as a terminal does. If it stops
// early it does not wait for a read that is under way, so the input must not touch
// anything that the caller then closes.
func Live[In, Out any](ctx context.Context, threads int, input iter.Seq2[In, error],
	work func(worker int, item In) (Out, error), emit func(result Out, more bool) error,
) error {
	type task struct {
		item   In
		result Out
		err    error
		done   chan struct{}
	}
	threads = Threads(threads)
	ctx, cancel := context.WithCancel(ctx)
	inOrder, todo := make(chan *task, threads*lookahead), make(chan *task, threads*lookahead)
	go func() {
		defer close(inOrder)
		for item, err := range input {
			t := &task{item: item, err: err, done: make(chan struct{})}
			if err != nil {
				close(t.done)
				send(ctx, inOrder, t)
				return
			}
			if !send(ctx, inOrder, t) || !send(ctx, todo, t) {
				return
			}
		}
	}()
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		_ = For(ctx, threads, threads, func(worker, _ int) error { // fails only by cancellation
			for t, ok := receive(ctx, todo); ok; t, ok = receive(ctx, todo) {
				t.result, t.err = work(worker, t.item)
				close(t.done)
			}
			return nil
		})
	}()
	defer func() { cancel(); <-stopped }()

	for t, ok := receive(ctx, inOrder); ok; t, ok = receive(ctx, inOrder) {
		if receive(ctx, t.done); ctx.Err() != nil {
			break
		}
		if t.err != nil {
			return t.err
		}
		if err := emit(t.result, len(inOrder) > 0); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func send[T any](ctx context.Context, to chan<- T, value T) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}

func receive[T any](ctx context.Context, from <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-from:
	case <-ctx.Done():
	}
	return value, ok
}

// Batches groups a stream into slices of up to size items, for items too small to
// be handed to Ordered singly. All items before an error are passed on ahead of it.
func Batches[T any](items iter.Seq2[T, error], size int) iter.Seq2[[]T, error] {
	return func(yield func([]T, error) bool) {
		var batch []T
		for item, err := range items {
			if err != nil {
				if len(batch) == 0 || yield(batch, nil) {
					yield(nil, err)
				}
				return
			}
			if batch = append(batch, item); len(batch) == size {
				if !yield(batch, nil) {
					return
				}
				batch = make([]T, 0, size)
			}
		}
		if len(batch) > 0 {
			yield(batch, nil)
		}
	}
}

// Items returns the elements of a slice as a stream that never fails.
func Items[T any](items []T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
	}
}

// Package parallel spreads work over goroutines in ways that cannot change a
// result: work is cut by its size alone, never by the number of threads.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// mostThreads is more than machines have cores. Callers make queues and scratch space
// for each thread, so a mistyped number must not be taken at its word.
const mostThreads = 1024

// Threads returns how many threads to use when n are asked for. If n is not positive,
// that is the number of usable cores.
func Threads(n int) int {
	if n <= 0 {
		n = runtime.GOMAXPROCS(0)
	}
	return min(n, mostThreads)
}

// For calls do for each i below n, and stops early at an error or when ctx
// ends. The worker number is below Threads(threads) and is held by one call at
// a time, so it can index scratch space.
func For(ctx context.Context, threads, n int, do func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(Threads(threads), n) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := do(worker, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// Chunks is For over ranges of at most size items, for items too small to be
// handed out singly.
func Chunks(ctx context.Context, threads, n, size int, do func(worker, start, end int) error) error {
	return For(ctx, threads, (n+size-1)/size, func(worker, chunk int) error {
		return do(worker, chunk*size, min(n, (chunk+1)*size))
	})
}

// Each is For with size items handed out at a time, for items that take microseconds.
func Each(ctx context.Context, threads, n, size int, do func(worker, i int)) error {
	return Chunks(ctx, threads, n, size, func(worker, start, end int) error {
		for i := start; i < end; i++ {
			do(worker, i)
		}
		return nil
	})
}

// Do runs the jobs, starting them in the order given.
func Do(ctx context.Context, threads int, jobs ...func() error) error {
	return For(ctx, threads, len(jobs), func(_, i int) error { return jobs[i]() })
}

package parallel

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"
)

func TestChunksVisitEachItemOnce(t *testing.T) {
	visits := make([]int, 1003)
	err := Each(t.Context(), 4, len(visits), 10, func(_, i int) { visits[i]++ })
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Errorf("visits range from %d to %d, error %v", slices.Min(visits), slices.Max(visits), err)
	}
}

func TestDoStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Do(ctx, 1, func() error { cancel(); return nil }, func() error { return errors.New("ran") })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func square(_, n int) (int, error) { return n * n, nil }

func TestOrderedEmitsAllBeforeAnInputError(t *testing.T) {
	broken := errors.New("broken")
	input := func(yield func(int, error) bool) {
		for i := range 500 {
			yield(i, nil)
		}
		yield(0, broken)
	}
	n := 0
	err := Ordered(t.Context(), 4, input, square, func(result int, _ bool) error {
		if result != n*n {
			t.Errorf("result %d is %d", n, result)
		}
		n++
		return nil
	})
	if n != 500 || !errors.Is(err, broken) {
		t.Errorf("%d results, error %v", n, err)
	}
}

func TestOrderedAnswersBeforeTheNextItemArrives(t *testing.T) {
	answers := make(chan bool)
	input := func(yield func(int, error) bool) {
		for i := range 3 {
			yield(i, nil)
			if more := <-answers; more {
				t.Error("emit was told that more is waiting")
			}
		}
	}
	if err := Ordered(t.Context(), 2, input, square, func(_ int, more bool) error { answers <- more; return nil }); err != nil {
		t.Error(err)
	}
}

func TestOrderedOutlivesItsInputAndLiveNeedNot(t *testing.T) {
	stop := errors.New("stop")
	emit := func(int, bool) error { return stop }
	reading := true
	endless := func(yield func(int, error) bool) {
		for yield(1, nil) {
			runtime.Gosched()
		}
		reading = false
	}
	if err := Ordered(t.Context(), 2, endless, square, emit); !errors.Is(err, stop) || reading {
		t.Errorf("got %v, and still reading: %v", err, reading)
	}
	blocked := func(yield func(int, error) bool) {
		yield(1, nil)
		<-t.Context().Done()
	}
	if err := Live(t.Context(), 2, blocked, square, emit); !errors.Is(err, stop) {
		t.Error(err)
	}
}

func TestAnyNumberOfThreadsMayBeAskedFor(t *testing.T) {
	got := 0
	input := func(yield func(int, error) bool) { yield(3, nil) }
	err := Ordered(t.Context(), math.MaxInt, input, square, func(result int, _ bool) error { got = result; return nil })
	if got != 9 || err != nil {
		t.Errorf("got %d, error %v", got, err)
	}
}

func TestBatchesKeepAllBeforeAnError(t *testing.T) {
	broken := errors.New("broken")
	for n := range 8 {
		var want, got []int
		input := func(yield func(int, error) bool) {
			for i := range n {
				want = append(want, i)
				yield(i, nil)
			}
			yield(0, broken)
		}
		var last error
		for batch, err := range Batches(input, 3) {
			got, last = append(got, batch...), err
		}
		if !slices.Equal(got, want) || !errors.Is(last, broken) {
			t.Errorf("%d items: got %v, error %v", n, got, last)
		}
	}
}

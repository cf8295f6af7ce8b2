package align

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func TestSpreadChangesNothing(t *testing.T) {
	c := invented(700, false)
	c.pairs = slices.Insert(c.pairs, 90, Pair{Source: c.pairs[0].Source}, Pair{slices.Repeat([]uint32{1}, MaxWords+1), []uint32{1}})
	shards := 0
	backwards := func(ctx context.Context, parameters []byte, n int, shard func(int) []byte, add func([]byte) error) error {
		for i := n - 1; i >= 0; i-- {
			if _, err := Expect(ctx, parameters, shard(i)[:40]); err == nil {
				t.Error("a shard that was cut short was accepted")
			}
			counts, err := Expect(ctx, parameters, shard(i))
			if shards++; err == nil {
				err = add(counts)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	want, wantLinks := c.train(t, Options{})
	got, links := c.train(t, Options{Spread: backwards})
	if !bytes.Equal(encode(got), encode(want)) || !reflect.DeepEqual(links, wantLinks) || shards < 2*(warmPasses+mainPasses) {
		t.Errorf("the model or the links differ, or %d shards are too few", shards)
	}
}

func TestExpectRejectsCellsBeyondTheirRows(t *testing.T) {
	c := invented(20, false)
	damaging := func(ctx context.Context, parameters []byte, _ int, shard func(int) []byte, _ func([]byte) error) error {
		data := shard(0)
		data[len(data)-8], data[len(data)-7] = 0xff, 0xff // a cell, just before any padding
		_, err := Expect(ctx, parameters, data)
		return err
	}
	if _, _, err := Train(t.Context(), c.pairs, c.source, c.target, Options{Spread: damaging}); !errors.Is(err, flat.ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

package align

import (
	"bytes"
	"context"
	"reflect"
	"slices"
	"testing"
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

package model_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/train"
	"github.com/precedent-mt/precedent/store"
)

func TestBatchesLearnWhatOnePassDoes(t *testing.T) {
	whole := learned(t, 1000)
	if len(whole) != 60 {
		t.Fatalf("the index has %d pairs", len(whole))
	}
	for _, size := range []int{7, 10} {
		if !reflect.DeepEqual(learned(t, size), whole) {
			t.Errorf("batches of %d give another index", size)
		}
	}
}

// learned trains on 30 examples, learns 30 more, and returns the pairs of the index.
func learned(t *testing.T, size int) (pairs []bitext.Pair) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	s, err := store.OpenInMemory()
	check(err)
	defer s.Close()
	var memory store.Memory
	add := func(tx *store.Tx, first int) {
		for i := first; i < first+30; i++ {
			_, _, err := tx.Add(memory.ID, store.Example{Source: fmt.Sprintf("das w%d ist a%d", i, i%4), Target: fmt.Sprintf("the v%d is b%d", i, i%4)})
			check(err)
		}
	}
	check(s.Update(t.Context(), func(tx *store.Tx) (err error) {
		memory, err = tx.CreateMemory("de", "en", false)
		add(tx, 0)
		return err
	}))
	snapshot, err := s.Snapshot()
	check(err)
	defer snapshot.Close()
	_, err = train.Train(t.Context(), s, snapshot.View, snapshot.Memories()[0], train.Options{NoTune: true, Threads: 1})
	check(err)
	check(s.Update(t.Context(), func(tx *store.Tx) error {
		add(tx, 30)
		check(model.LearnInBatches(t.Context(), tx, memory, size, 1))
		suffixes, err := index.OpenSuffixes(tx.View, memory.ID)
		check(err)
		for _, segment := range suffixes.Segments {
			for i := range segment.Len() {
				pairs = append(pairs, bitext.Pair{})
				segment.Pair(i, &pairs[len(pairs)-1])
			}
		}
		return nil
	}))
	return pairs
}

package store_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/store"
)

// Random additions and removals in two memories give the same as two plain lists.
func TestAgreesWithAList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s, err := store.OpenInMemory()
	check(t, err)
	defer s.Close()
	update(t, s, func(tx *store.Tx) {
		_, err := tx.CreateMemory("en", "de", false)
		check(t, err)
	})
	lists, removed := map[uint32][]store.Example{}, map[uint32][]uint32{}
	var lastID uint32
	step := func(tx *store.Tx) {
		memory := 1 + random.Uint32N(2)
		list := lists[memory]
		if len(list) > 0 && random.IntN(3) == 0 {
			i := random.IntN(len(list))
			id := list[i].ID
			check(t, tx.Remove(id))
			if err := tx.Remove(id); !errors.Is(err, store.ErrNotFound) {
				t.Fatalf("removing twice: %v", err)
			}
			lists[memory], removed[memory] = slices.Delete(list, i, i+1), append(removed[memory], id)
			return
		}
		e := store.Example{Source: fmt.Sprint(random.IntN(5)), Target: fmt.Sprint(random.IntN(4)), Context: fmt.Sprint(random.IntN(2))}
		id, duplicate, err := tx.Add(memory, e)
		check(t, err)
		twin := slices.IndexFunc(list, func(old store.Example) bool { old.ID = 0; return old == e })
		if twin >= 0 {
			e.ID = list[twin].ID
		} else {
			lastID++
			e.ID = lastID
			lists[memory] = append(list, e)
		}
		if id != e.ID || duplicate != (twin >= 0) {
			t.Fatalf("adding %+v gave id %d, duplicate %v", e, id, duplicate)
		}
	}
	compare := func(view *store.View) {
		for _, memory := range view.Memories() {
			list := lists[memory.ID]
			if got := all(t, view, memory.ID); !slices.Equal(got, list) || memory.Examples != len(list) {
				t.Fatalf("got %d examples %v, want %v", memory.Examples, got, list)
			}
			want := slices.DeleteFunc(slices.Clone(list), func(e store.Example) bool { return e.Source != "0" })
			slices.Reverse(want)
			if got, err := view.WithSource(memory.ID, "0"); err != nil || !slices.Equal(got, want) {
				t.Fatalf("by source: got %v, %v, want %v", got, err, want)
			}
			slices.Sort(removed[memory.ID])
			if got, err := view.Removed(memory.ID); err != nil || !slices.Equal(got.ToArray(), removed[memory.ID]) {
				t.Fatalf("removed: got %v, %v, want %v", got, err, removed[memory.ID])
			}
		}
	}
	for round := range 100 {
		update(t, s, func(tx *store.Tx) {
			for range random.IntN(6) {
				step(tx)
			}
			if round%10 == 0 { // makes a checkpoint
				check(t, tx.PutBlob(1, "model", make([]byte, 1<<20)))
			}
			compare(tx.View)
		})
		compare(snapshot(t, s).View)
	}
}

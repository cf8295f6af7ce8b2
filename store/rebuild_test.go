package store_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/store"
)

// Damage to a table costs the examples in the blocks that it touches, and no others.
func TestRebuildSavesWhatCanBeRead(t *testing.T) {
	const examples = 3000
	for _, c := range []struct {
		harm     func(table []byte) []byte
		mostLost int
	}{
		{func(table []byte) []byte { table[len(table)/4]++; table[len(table)/2]++; return table }, 30},
		{func(table []byte) []byte { return table[:len(table)*3/4] }, examples / 3},
		{func(table []byte) []byte { return table[:len(table)-1] }, 0},
	} {
		dir := t.TempDir()
		s := open(t, dir)
		update(t, s, func(tx *store.Tx) {
			for i := range examples {
				add(t, tx, fmt.Sprint(i), fmt.Sprintf("%x", noise(byte(i), 60)))
			}
		})
		update(t, s, func(tx *store.Tx) { check(t, errors.Join(tx.Remove(7), tx.PutBlob(1, "note", []byte("old")))) })
		update(t, s, func(tx *store.Tx) { check(t, tx.PutBlob(1, "note", []byte("new"))) })
		before := all(t, snapshot(t, s).View, 1)
		for path := range files(t, dir) {
			if table, _ := os.ReadFile(path); strings.HasSuffix(path, ".sst") {
				check(t, os.Remove(path))
				check(t, os.WriteFile(path, c.harm(table), 0o644))
			}
		}

		var loss store.Loss
		_, err := store.Rebuild(t.Context(), dir, store.Options{}, func(_ *store.Tx, l store.Loss) error { loss = l; return nil })
		check(t, err)
		view := snapshot(t, s)
		check(t, errors.Join(view.Verify(t.Context())...))
		want := slices.DeleteFunc(before, func(e store.Example) bool { return loss.IDs.Contains(e.ID) })
		if lost := loss.Examples[1]; !slices.Equal(all(t, view.View, 1), want) || lost != examples-1-len(want) || lost > c.mostLost || lost == 0 && c.mostLost > 0 {
			t.Errorf("lost %d examples, of at most %d, with %d ids", lost, c.mostLost, loss.IDs.GetCardinality())
		}
		if note, err := view.Blob(1, "note"); string(note) != "new" {
			t.Errorf("got %q, %v", note, err)
		}
	}
}

func TestFailedRebuildChangesNothing(t *testing.T) {
	dir := t.TempDir()
	update(t, open(t, dir), func(tx *store.Tx) { add(t, tx, "eins", "one") })
	before, givenUp := fmt.Sprint(files(t, dir)), errors.New("given up")
	_, err := store.Rebuild(t.Context(), dir, store.Options{}, func(*store.Tx, store.Loss) error { return givenUp })
	if after := fmt.Sprint(files(t, dir)); !errors.Is(err, givenUp) || after != before {
		t.Errorf("got %v, and files changed from %s to %s", err, before, after)
	}
}

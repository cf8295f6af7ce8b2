package store_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/precedent-mt/precedent/store"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, dir string) *store.Store {
	t.Helper()
	s, err := store.Open(dir, store.Options{Create: true})
	check(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func snapshot(t testing.TB, s *store.Store) *store.Snapshot {
	t.Helper()
	view, err := s.Snapshot()
	check(t, err)
	t.Cleanup(func() { view.Close() })
	return view
}

// update runs write on a store that has memory 1.
func update(t testing.TB, s *store.Store, write func(*store.Tx)) {
	t.Helper()
	check(t, s.Update(context.Background(), func(tx *store.Tx) (err error) {
		if len(tx.Memories()) == 0 {
			_, err = tx.CreateMemory("de", "en", false)
		}
		write(tx)
		return err
	}))
}

func add(t testing.TB, tx *store.Tx, source, target string) uint32 {
	id, _, err := tx.Add(1, store.Example{Source: source, Target: target})
	if err != nil {
		t.Fatal(err)
	}
	return id
}

func all(t testing.TB, view *store.View, memory uint32) (examples []store.Example) {
	t.Helper()
	for example, err := range view.Examples(memory, 0) {
		check(t, err)
		examples = append(examples, example)
	}
	return examples
}

// noise returns bytes that do not compress.
func noise(seed byte, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

// files returns the sizes of the files under dir, by path.
func files(t testing.TB, dir string) map[string]int64 {
	sizes := map[string]int64{}
	check(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			sizes[path] = info.Size()
		}
		return err
	}))
	return sizes
}

func diskUse(t testing.TB, dir string) (total int64) {
	for _, size := range files(t, dir) {
		total += size
	}
	return total
}

func TestExampleKeepsAllItsFields(t *testing.T) {
	dir := t.TempDir()
	want := store.Example{
		ID: 1, Source: "O\u0308ffnen", Target: "Open\n", Origin: "editor.po", Document: "menu", Context: "verb",
		Position: 7, Date: time.Date(1600, 2, 3, 4, 5, 6, 7, time.UTC), Weight: 0.5,
	}
	update(t, open(t, dir), func(tx *store.Tx) {
		_, _, err := tx.Add(1, want)
		check(t, err)
		if id, duplicate, _ := tx.Add(1, store.Example{Source: "Öffnen", Target: "Open\n", Context: "verb"}); id != 1 || !duplicate {
			t.Errorf("the composed form got id %d, duplicate %v", id, duplicate)
		}
	})
	if got, err := snapshot(t, open(t, dir)).WithSource(1, "Öffnen"); err != nil || !slices.Equal(got, []store.Example{want}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestUnusableDirectories(t *testing.T) {
	root := t.TempDir()
	other, newer := filepath.Join(root, "other"), filepath.Join(root, "newer")
	check(t, os.MkdirAll(filepath.Join(other, "cache"), 0o755))
	update(t, open(t, newer), func(*store.Tx) {})
	format := filepath.Join(newer, "checkpoint-000001", "FORMAT")
	check(t, os.WriteFile(format, []byte("Precedent store, format 2\n"), 0o644))
	before := fmt.Sprint(files(t, root))
	for _, c := range []struct {
		dir    string
		create bool
		want   error
	}{
		{filepath.Join(root, "missing"), false, store.ErrNoStore},
		{other, true, store.ErrNotAStore},
		{format, true, store.ErrNotAStore},
		{newer, true, store.ErrNewer},
	} {
		if _, err := store.Open(c.dir, store.Options{Create: c.create}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.dir, err, c.want)
		}
	}
	if after := fmt.Sprint(files(t, root)); after != before {
		t.Errorf("files changed from %s to %s", before, after)
	}
}

func TestFailedFirstUpdateLeavesNothing(t *testing.T) {
	root := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	err := open(t, filepath.Join(root, "a", "b")).Update(ctx, func(tx *store.Tx) error {
		defer cancel()
		memory, _ := tx.CreateMemory("de", "en", false)
		return tx.PutBlob(memory.ID, "model", noise(1, 1<<20))
	})
	if left, _ := os.ReadDir(root); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v and left %v", err, left)
	}
}

func TestSecondWriterWaits(t *testing.T) {
	dir := t.TempDir()
	waits := make(chan struct{})
	second, err := store.Open(dir, store.Options{Create: true, OnWait: func() { waits <- struct{}{} }})
	check(t, err)
	defer second.Close()
	done := make(chan error)
	write := func(ctx context.Context) {
		done <- second.Update(ctx, func(tx *store.Tx) error {
			_, _, err := tx.Add(1, store.Example{Source: "zwei", Target: "two"})
			return err
		})
	}
	update(t, open(t, dir), func(tx *store.Tx) {
		ctx, cancel := context.WithCancel(t.Context())
		go write(ctx)
		<-waits
		cancel()
		if err := <-done; !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled wait returned %v", err)
		}
		go write(t.Context())
		<-waits
		add(t, tx, "eins", "one")
	})
	check(t, <-done)
	if got := all(t, snapshot(t, second).View, 1); len(got) != 2 || got[1].Source != "zwei" {
		t.Errorf("got %v", got)
	}
}

func TestReadersBesideWriters(t *testing.T) {
	const writers, rounds = 2, 8
	dir := t.TempDir()
	update(t, open(t, dir), func(tx *store.Tx) { check(t, tx.PutBlob(1, "count", []byte{0})) })
	var group sync.WaitGroup
	for writer := range writers {
		s := open(t, dir)
		group.Go(func() {
			for round := range rounds {
				update(t, s, func(tx *store.Tx) {
					id := add(t, tx, fmt.Sprint(writer, round), "x")
					check(t, tx.PutBlob(1, "count", bytes.Repeat([]byte{byte(id)}, 1+round%2<<20)))
				})
			}
		})
	}
	for count := 0; count < writers*rounds && !t.Failed(); {
		s := open(t, dir)
		view := snapshot(t, s)
		blob, err := view.Blob(1, "count")
		check(t, err)
		if count = len(all(t, view.View, 1)); int(blob[len(blob)-1]) != count {
			t.Errorf("%d examples beside the blob written for %d", count, blob[0])
		}
		check(t, errors.Join(view.Close(), s.Close()))
	}
	group.Wait()
}

func TestReplacedBlobFreesItsSpace(t *testing.T) {
	const size = 3 << 20
	dir := t.TempDir()
	s := open(t, dir)
	put := func(seed byte) {
		update(t, s, func(tx *store.Tx) { check(t, tx.PutBlob(1, "model", noise(seed, size))) })
	}
	put(0)
	reader := open(t, dir)
	old := snapshot(t, reader)
	for seed := range byte(4) {
		put(seed + 1)
	}
	if blob, err := old.Blob(1, "model"); err != nil || !bytes.Equal(blob, noise(0, size)) {
		t.Errorf("an open snapshot lost its blob: %v", err)
	}
	check(t, errors.Join(old.Close(), reader.Close()))
	put(9)
	if used := diskUse(t, dir); used > 2*size+size/10 {
		t.Errorf("one blob of %d bytes and its cache file take %d", size, used)
	}
	update(t, s, func(tx *store.Tx) { check(t, tx.DeleteBlob(1, "model")) })
	if used := diskUse(t, dir); used > size/10 {
		t.Errorf("an empty store takes %d bytes", used)
	}
}

func TestBlobWithoutAWritableCache(t *testing.T) {
	dir := t.TempDir()
	want := noise(1, 1<<20)
	update(t, open(t, dir), func(tx *store.Tx) { check(t, tx.PutBlob(1, "model", want)) })
	check(t, os.RemoveAll(filepath.Join(dir, "cache")))
	check(t, os.WriteFile(filepath.Join(dir, "cache"), nil, 0o644))
	s := open(t, dir)
	if got, err := snapshot(t, s).Blob(1, "model"); err != nil || !bytes.Equal(got, want) || s.CacheDir() != "" {
		t.Errorf("got %d bytes, %v, cache %q", len(got), err, s.CacheDir())
	}
}

// Whatever happens to one file, the store gives the right answer or an error.
func TestDamageIsNeverAWrongAnswer(t *testing.T) {
	original := t.TempDir()
	s := open(t, original)
	model := noise(1, 600<<10)
	update(t, s, func(tx *store.Tx) { add(t, tx, "eins", "one") })
	update(t, s, func(tx *store.Tx) { add(t, tx, "zwei", "two"); check(t, tx.PutBlob(1, "model", model)) })
	update(t, s, func(tx *store.Tx) { add(t, tx, "drei", "three") })
	want := all(t, snapshot(t, s).View, 1)
	read := func(dir string) error {
		s, err := store.Open(dir, store.Options{})
		if err != nil {
			return err
		}
		defer s.Close()
		view, err := s.Snapshot()
		if err != nil {
			return err
		}
		defer view.Close()
		for _, example := range want {
			if got, err := view.Example(example.ID); err != nil || got != example {
				return fmt.Errorf("example %v: %w", got, err)
			}
		}
		if got, err := view.Blob(1, "model"); err != nil || !bytes.Equal(got, model) {
			return fmt.Errorf("blob of %d bytes: %w", len(got), err)
		}
		return nil
	}
	for path, size := range files(t, original) {
		name, _ := filepath.Rel(original, path)
		content, err := os.ReadFile(path)
		check(t, err)
		if size > 0 {
			content[size/2] ^= 0x10
		}
		for harm, do := range map[string]func(string) error{
			"deleted":   os.Remove,
			"cut short": func(path string) error { return os.Truncate(path, size*3/4) },
			"altered":   func(path string) error { return os.WriteFile(path, content, 0o644) },
		} {
			dir := t.TempDir()
			check(t, os.CopyFS(dir, os.DirFS(original)))
			check(t, do(filepath.Join(dir, name)))
			if err := read(dir); err != nil && (!errors.Is(err, store.ErrDamaged) || strings.HasPrefix(name, "cache")) {
				t.Errorf("%s %s: %v", name, harm, err)
			}
		}
	}
}

func TestBackup(t *testing.T) {
	s, err := store.OpenInMemory()
	check(t, err)
	defer s.Close()
	model := noise(1, 1<<20)
	update(t, s, func(tx *store.Tx) { check(t, tx.PutBlob(1, "model", model)) })
	update(t, s, func(tx *store.Tx) { add(t, tx, "eins", "one") })
	dir := filepath.Join(t.TempDir(), "copy")
	check(t, s.Backup(t.Context(), dir))
	if err := s.Backup(t.Context(), dir); err == nil {
		t.Error("a backup overwrote a store")
	}
	copied := open(t, dir)
	update(t, copied, func(tx *store.Tx) { add(t, tx, "zwei", "two") })
	view := snapshot(t, copied)
	if got, err := view.Blob(1, "model"); err != nil || !bytes.Equal(got, model) || len(all(t, view.View, 1)) != 2 {
		t.Errorf("the backup is incomplete: %v", err)
	}
}

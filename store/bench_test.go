package store_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/store"
)

// software returns a function that adds numbered copies of the software corpus.
func software(b *testing.B, copies int) func(*store.Tx) {
	sources, targets := testenv.Lines(b, "software-de-en/train.de.gz"), testenv.Lines(b, "software-de-en/train.en.gz")
	return func(tx *store.Tx) {
		for n := range copies {
			suffix := fmt.Sprint(" ", n)
			for i, source := range sources {
				add(b, tx, source+suffix, targets[i])
			}
		}
	}
}

func BenchmarkImport(b *testing.B) {
	for _, copies := range []int{1, 10} {
		b.Run(fmt.Sprint("copies=", copies), func(b *testing.B) {
			fill := software(b, copies)
			b.ReportAllocs()
			for b.Loop() {
				update(b, open(b, b.TempDir()), fill)
			}
		})
	}
}

func BenchmarkFilledStore(b *testing.B) {
	dir := b.TempDir()
	s := open(b, dir)
	update(b, s, software(b, 1))
	count := uint32(snapshot(b, s).Memories()[0].Examples)
	random := rand.New(rand.NewPCG(1, 1))
	run := func(name string, step func(b *testing.B)) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				step(b)
			}
		})
	}
	view := snapshot(b, s)
	run("Example", func(b *testing.B) {
		if _, err := view.Example(1 + random.Uint32N(count)); err != nil {
			b.Fatal(err)
		}
	})
	run("Snapshot", func(b *testing.B) {
		view, err := s.Snapshot()
		if err != nil {
			b.Fatal(err)
		}
		view.Close()
	})
	blob := noise(1, 4096)
	run("SmallUpdate", func(b *testing.B) {
		update(b, s, func(tx *store.Tx) {
			add(b, tx, fmt.Sprint("Satz ", random.Uint64()), "sentence")
			check(b, tx.PutBlob(1, "a", blob))
			check(b, tx.PutBlob(1, "b", blob))
		})
		snapshot(b, s).Close()
	})
	run("Open", func(b *testing.B) {
		s := open(b, dir)
		snapshot(b, s).Close()
		s.Close()
	})
}

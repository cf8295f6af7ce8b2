package index

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// A testMemory is a store with one memory.
type testMemory struct {
	testing.TB
	store  *store.Store
	memory store.Memory
}

func (m *testMemory) must(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

// newTestMemory makes the store in dir, or in memory if dir is "".
func newTestMemory(t testing.TB, dir, from, to string) *testMemory {
	m := &testMemory{TB: t}
	var err error
	if dir == "" {
		m.store, err = store.OpenInMemory()
	} else {
		m.store, err = store.Open(dir, store.Options{Create: true})
	}
	m.must(err)
	t.Cleanup(func() { m.must(m.store.Close()) })
	m.write(func(tx *store.Tx) {
		m.memory, err = tx.CreateMemory(from, to, false)
		m.must(err)
	})
	return m
}

func (m *testMemory) write(change func(*store.Tx)) {
	m.must(m.store.Update(m.Context(), func(tx *store.Tx) error { change(tx); return nil }))
}

func (m *testMemory) add(tx *store.Tx, source, target string) {
	_, _, err := tx.Add(m.memory.ID, store.Example{Source: source, Target: target})
	m.must(err)
}

func (m *testMemory) addIndexed(tx *store.Tx, sources ...string) {
	for _, source := range sources {
		m.add(tx, source, "target")
	}
	m.must(Update(m.Context(), tx, m.memory, 0))
}

func (m *testMemory) segments(tx *store.Tx) []*inverted.Segment {
	x, err := Open(tx.View, m.memory)
	m.must(err)
	return x.Segments()
}

// randomSources returns distinct texts over some hundred words.
func randomSources(n int) []string {
	random, sources := rand.New(rand.NewPCG(1, 2)), make([]string, n)
	for i := range sources {
		sources[i] = fmt.Sprint(i)
		for range random.IntN(40) {
			word := random.IntN(1 << random.IntN(10))
			sources[i] += fmt.Sprintf(" %c%c", 'a'+word%26, 'a'+word/26)
		}
	}
	return sources
}

func numbered(texts []string) (sources []source) {
	for i, text := range texts {
		sources = append(sources, source{uint32(i + 1), text})
	}
	return sources
}

func TestSameBytesAtAnyThreadCount(t *testing.T) {
	sources, tokenizer := numbered(randomSources(2000)), text.NewTokenizer("en", false)
	one, err := buildInverted(t.Context(), sources, tokenizer, 1)
	many, otherErr := buildInverted(t.Context(), sources, tokenizer, 7)
	if err != nil || otherErr != nil || !bytes.Equal(one, many) {
		t.Errorf("one thread and seven differ (%v, %v)", err, otherErr)
	}
	for size := 0; size < len(one)-8; size += 997 {
		if _, err := inverted.Decode(one[:size]); !errors.Is(err, flat.ErrDamaged) {
			t.Fatalf("a segment cut at %d bytes gave %v", size, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := buildInverted(cancelled, sources, tokenizer, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled build gave %v", err)
	}
}

func TestSingleAdditionsMergeAndLeaveLargeSegmentsAlone(t *testing.T) {
	const large = smallMerge + 1
	m, sources := newTestMemory(t, "", "en", "de"), randomSources(large+100)
	m.write(func(tx *store.Tx) {
		m.addIndexed(tx, sources[:large]...)
		for i, source := range sources[large:] {
			m.addIndexed(tx, source)
			if segments := m.segments(tx); segments[0].Len() != large || len(segments) != 1+bits.OnesCount(uint(i+1)) {
				t.Fatalf("after %d additions the segments are %v", i+1, tx.Blobs(m.memory.ID, invertedPrefix))
			}
		}
	})
}

func TestCompactMergesAndDropsRemovedExamples(t *testing.T) {
	const part = smallMerge + 1
	m, sources := newTestMemory(t, "", "en", "de"), randomSources(part+smallMerge+1)
	m.write(func(tx *store.Tx) {
		m.addIndexed(tx, sources[:part]...)
		m.addIndexed(tx, sources[part:len(sources)-1]...)
		m.addIndexed(tx, sources[len(sources)-1])
		expect := func(segments, first int) {
			t.Helper()
			if got := m.segments(tx); len(got) != segments || got[0].Len() != first {
				t.Fatalf("the segments are %v", tx.Blobs(m.memory.ID, invertedPrefix))
			}
		}
		expect(3, part)
		m.must(Compact(t.Context(), tx, m.memory, 0))
		expect(1, len(sources))
		for id := range uint32(part) {
			m.must(tx.Remove(id + 1))
		}
		m.must(Compact(t.Context(), tx, m.memory, 0))
		expect(1, len(sources)-part)
	})
}

func BenchmarkBuildInverted(b *testing.B) {
	sources, tokenizer := numbered(testenv.Lines(b, "software-de-en/train.en.gz")), text.NewTokenizer("en", false)
	b.ReportAllocs()
	for b.Loop() {
		data, err := buildInverted(b.Context(), sources, tokenizer, 0)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(data))/1e6, "MB")
	}
}

// BenchmarkIndexOneExample includes the merges, and leaves out the store's commit.
func BenchmarkIndexOneExample(b *testing.B) {
	m := newTestMemory(b, b.TempDir(), "en", "de")
	m.write(func(tx *store.Tx) {
		b.ReportAllocs()
		for i := 0; b.Loop(); i++ {
			m.addIndexed(tx, fmt.Sprintf("Could not open file %d of the archive.", i))
		}
	})
}

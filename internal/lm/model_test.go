package lm

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func stateAfter(m *Model, state State, words []uint32) State {
	for _, word := range words {
		in := state
		m.Score(&in, word, &state)
	}
	return state
}

// checkContextIsForgotten cuts each sentence into a context and a phrase, in
// every way. Once the state is no longer than the part of the phrase scored,
// all must go on as if there had been no context.
func checkContextIsForgotten(t *testing.T, m *Model, sentences [][]uint32) {
	t.Helper()
	for _, sentence := range sentences {
		for cut := range sentence {
			state, alone := stateAfter(m, m.Start(), sentence[:cut]), State{}
			forgotten := state.Len() == 0
			for i, word := range sentence[cut:] {
				in, inAlone := state, alone
				score, scoreAlone := m.Score(&in, word, &state), m.Score(&inAlone, word, &alone)
				if forgotten && score != scoreAlone {
					t.Fatalf("%v cut at %d: word %d scores %v, but %v without context", sentence, cut, i, score, scoreAlone)
				}
				forgotten = forgotten || state.Len() <= i+1
				if forgotten && (state != alone || state.Hash() != alone.Hash()) {
					t.Fatalf("%v cut at %d: word %d leaves %v, but %v without context", sentence, cut, i, state, alone)
				}
			}
		}
	}
}

func TestContextIsForgotten(t *testing.T) {
	forRandomModels(t, func(c trial) {
		checkContextIsForgotten(t, c.model, slices.Concat(c.sentences, randomSentences(c.random, 100, c.words+3)))
	})
}

func TestStateIsMinimal(t *testing.T) {
	m := estimate(t, [][]uint32{{3, 4, 5, 6, 7, 8}}, 10, Options{}).Compile()
	for _, c := range []struct {
		words []uint32
		want  int
	}{
		{nil, 1},
		{[]uint32{3, 4}, 3},
		{[]uint32{3, 4, 5, 6, 7}, 4},
		{[]uint32{3, 5, 6}, 2},
		{[]uint32{3, 9}, 0},
		{[]uint32{7, 8, End}, 0},
	} {
		state := stateAfter(m, m.Start(), c.words)
		if state.Len() != c.want || c.want == 0 && state != (State{}) {
			t.Errorf("after %v the state is %v, want %d words", c.words, state, c.want)
		}
	}
}

func TestDifferentStatesHashApart(t *testing.T) {
	sentences := randomSentences(rand.New(rand.NewPCG(5, 6)), 2000, 100)
	m := estimate(t, sentences, 100, Options{}).Compile()
	states := map[uint64]State{}
	for _, sentence := range sentences {
		for end := range sentence {
			state := stateAfter(m, m.Start(), sentence[:end])
			if other, ok := states[state.Hash()]; ok && other != state {
				t.Fatalf("%v and %v have the same hash", state, other)
			}
			states[state.Hash()] = state
		}
	}
}

func TestQueriesDoNotAllocate(t *testing.T) {
	sentence := []uint32{3, 4, 5, 3, 4, 6}
	m := estimate(t, [][]uint32{sentence}, 7, Options{}).Compile()
	allocations := testing.AllocsPerRun(10, func() {
		state := m.Start()
		m.Prefetch(&state, 3)
		m.Sentence(sentence)
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestEncodeAndDecode(t *testing.T) {
	forRandomModels(t, func(c trial) {
		buffer := encode(c.model)
		r := flat.NewReader(buffer)
		decoded := Decode(r)
		if r.Err() != nil || decoded.order != c.options.Order {
			t.Fatalf("order %d, error %v", decoded.order, r.Err())
		}
		for _, sentence := range c.sentences {
			if got, want := decoded.Sentence(sentence), c.model.Sentence(sentence); got != want {
				t.Fatalf("%v scores %v after decoding, and %v before", sentence, got, want)
			}
		}
		r = flat.NewReader(buffer[:c.random.IntN(len(buffer))])
		if Decode(r); r.Err() == nil {
			t.Fatal("a model that is cut short gives no error")
		}
	})
}

func TestOverfullTableAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	crowded := newTable(100, 85)
	want := map[key]entry{}
	for i := range 1000 {
		k := key(random.Uint64())
		want[k] = newEntry(uint16(i), int16(-i)) | extendsLeft
		crowded.insert(k, want[k])
	}
	for k, e := range want {
		if got, found := crowded.find(k); !found || got&^(1<<30-1) != e {
			t.Fatalf("key %x gives %x, %v; want %x", k, got, found, e)
		}
		if _, found := crowded.find(k ^ 1<<20); found {
			t.Fatalf("found a key next to %x that was never inserted", k)
		}
	}
}

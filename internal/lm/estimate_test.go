package lm

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

// tolerance bounds what fixed-point numbers may do to the score of a word.
const tolerance = 0.001

func estimate(t testing.TB, sentences [][]uint32, words int, o Options) *NGrams {
	t.Helper()
	n, err := Estimate(t.Context(), sentences, words, o)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func encode(m *Model) []byte {
	var w flat.Writer
	m.Encode(&w)
	return w.Bytes()
}

// checkScores compares a model with a definition, word by word.
func checkScores(t *testing.T, m *Model, sentences [][]uint32, tolerance float64, want func([]uint32, uint32) float64) {
	t.Helper()
	for _, sentence := range sentences {
		state, history := m.Start(), []uint32{Begin}
		var sum float32
		for _, word := range append(slices.Clone(sentence), End) {
			var next State
			m.Prefetch(&state, word)
			got := m.Score(&state, word, &next)
			if want := want(history, word); !(math.Abs(float64(got)-want) <= tolerance) {
				t.Fatalf("word %d after %v scores %v, want %v", word, history, got, want)
			}
			state, history, sum = next, append(history, word), sum+got
		}
		if got := m.Sentence(sentence); got != sum {
			t.Fatalf("Sentence(%v) = %v, but its words sum to %v", sentence, got, sum)
		}
	}
}

type trial struct {
	random    *rand.Rand
	words     int
	options   Options
	sentences [][]uint32
	model     *Model
}

// forRandomModels covers every order with and without pruning, on texts from
// one sentence up, and so with both estimated and fall-back discounts.
func forRandomModels(t *testing.T, check func(trial)) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int{{1, 5}, {8, 6}, {300, 8}, {400, 150}} {
		for order := 1; order <= MaxOrder; order++ {
			for _, pruneFrom := range []int{0, 2, 4} {
				c := trial{random: random, words: size[1], options: Options{Order: order, PruneFrom: pruneFrom}}
				c.sentences = randomSentences(random, size[0], c.words)
				if random.IntN(2) == 0 {
					c.sentences = append(c.sentences, []uint32{3, Unknown, 4, Unknown})
				}
				c.model = estimate(t, c.sentences, c.words, c.options).Compile()
				check(c)
			}
		}
	}
}

func TestEstimateAgreesWithDefinition(t *testing.T) {
	forRandomModels(t, func(c trial) {
		probes := slices.Concat(c.sentences[:min(20, len(c.sentences))], randomSentences(c.random, 40, c.words+3))
		checkScores(t, c.model, probes, tolerance, newNaiveKneserNey(c.sentences, c.options).score)
	})
}

func TestProbabilitiesSumToOne(t *testing.T) {
	forRandomModels(t, func(c trial) {
		vocabulary := append(slices.Concat(c.sentences...), Unknown, End)
		slices.Sort(vocabulary)
		vocabulary = slices.Compact(vocabulary)
		state := c.model.Start()
		for _, word := range slices.Concat(randomSentences(c.random, 5, c.words)...) {
			var next State
			var sum float64
			for _, candidate := range vocabulary {
				sum += math.Exp(float64(c.model.Score(&state, candidate, &next)))
			}
			if math.Abs(sum-1) > tolerance {
				t.Fatalf("%+v: probabilities in state %v sum to %v", c.options, state, sum)
			}
			c.model.Score(&state, word, &next)
			state = next
		}
	})
}

func TestNoTextGivesUniformModel(t *testing.T) {
	m := estimate(t, nil, 0, Options{}).Compile()
	checkScores(t, m, [][]uint32{{}, {7, math.MaxUint32}}, tolerance, func([]uint32, uint32) float64 { return -math.Ln2 })
}

func TestLargeModelIsTheSameAtAnyThreadCount(t *testing.T) {
	sentences := randomSentences(rand.New(rand.NewPCG(3, 4)), 30000, 300)
	n := estimate(t, sentences, 300, Options{Threads: 1})
	if counts := n.sizes(); slices.Max(counts) <= chunkSize {
		t.Fatalf("%v n-grams do not fill a chunk", counts)
	}
	m := n.Compile()
	if !bytes.Equal(encode(m), encode(estimate(t, sentences, 300, Options{Threads: 5}).Compile())) {
		t.Error("the models differ")
	}
	checkScores(t, m, sentences[:300], tolerance, newNaiveKneserNey(sentences, Options{Order: MaxOrder}).score)
}

func TestEstimateRejectsBadInput(t *testing.T) {
	for _, c := range []struct {
		word    uint32
		options Options
		want    string
	}{
		{3, Options{Order: 6}, "order is 6"},
		{3, Options{Order: -1}, "order is -1"},
		{3, Options{PruneFrom: 1}, "pruning starts at order 1"},
		{4, Options{}, "sentence 2 has word id 4"},
		{End, Options{}, "sentence 2 has word id 2"},
	} {
		_, err := Estimate(t.Context(), [][]uint32{{3}, {c.word}}, 4, c.options)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Estimate(ctx, [][]uint32{{3}}, 4, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

package metric

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func prepare(t testing.TB, references [][]string, options Options) *References {
	t.Helper()
	r, err := NewReferences(t.Context(), references, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func compare(t testing.TB, r *References, hypotheses ...string) []Stats {
	t.Helper()
	stats, err := r.Compare(t.Context(), hypotheses)
	if err != nil {
		t.Fatal(err)
	}
	return stats
}

func randomWords(random *rand.Rand, length int, vocabulary uint32) []uint32 {
	words := make([]uint32, length)
	for i := range words {
		words[i] = random.Uint32N(vocabulary)
	}
	return words
}

func TestScoresWorkedByHand(t *testing.T) {
	type scores map[Metric]float64
	for _, c := range []struct {
		name, hypothesis, references string
		options                      Options
		want                         scores
	}{
		{"identical", "a b c d", "a b c d", Options{}, scores{BLEU: 100, ChrF: 100, ChrFPlus: 100, TER: 0, NIST: 2, WER: 0, PER: 0}},
		{"disjoint", "w x y z", "a b c d", Options{}, scores{BLEU: 0, ChrF: 0, ChrFPlus: 0, TER: 100, NIST: 0, WER: 100, PER: 100}},
		{"no output", "", "a b", Options{}, scores{BLEU: 0, ChrF: 0, TER: 100, NIST: 0, WER: 100, PER: 100}},
		{"empty reference", "a b", "", Options{}, scores{BLEU: 0, ChrF: 0, TER: 100, NIST: 0, WER: 100, PER: 100}},
		{"both empty", "", "", Options{}, scores{BLEU: 0, ChrF: 0, TER: 0, NIST: 0, WER: 0, PER: 0}},
		{"moved phrase", "c d a b", "a b c d", Options{}, scores{BLEU: 100 * math.Pow(2.0/3/4/4, 0.25), TER: 25, WER: 100, PER: 0}},
		{"short", "a b c d", "a b c d e f", Options{}, scores{BLEU: 100 * math.Exp(-0.5), NIST: math.Log2(6) / 2, PER: 100.0 / 3}},
		{"long", "a a a", "a", Options{}, scores{ChrF: 100 * 5.0 / 7, TER: 200, WER: 200, PER: 200}},
		{"the word 0", "0 a", "0 a", Options{}, scores{NIST: 2}},
		{"best reference, mean length", "a b x", "p q r s t|a b c", Options{}, scores{TER: 25, WER: 25, PER: 25}},
		{"case counts", "A b", "a b", Options{}, scores{ChrF: 25, TER: 0, WER: 50}},
		{"lower-cased", "ΟΔΟΣ Ä", "οδος ä", Options{Lowercase: true}, scores{ChrF: 100, WER: 0}},
		{"13a", "a, b.", "a , b .", Options{}, scores{BLEU: 100, ChrFPlus: 100, TER: 100, WER: 0}},
		{"tokenized", "a, b.", "a , b .", Options{Tokenized: true}, scores{BLEU: 0, ChrFPlus: 100, WER: 100}},
	} {
		s := Sum(compare(t, prepare(t, [][]string{strings.Split(c.references, "|")}, c.options), c.hypothesis))
		for m, want := range c.want {
			if got := s.Score(m); !(math.Abs(got-want) < 1e-6) {
				t.Errorf("%s: %v = %v, want %v", c.name, m, got, want)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	line := func() string { return fmt.Sprint(randomWords(random, random.IntN(20), 12)) }
	var references [][]string
	var hypotheses []string
	for range 200 {
		references, hypotheses = append(references, []string{line(), line()}), append(hypotheses, line())
	}
	one := compare(t, prepare(t, references, Options{Threads: 1}), hypotheses...)
	if !slices.Equal(one, compare(t, prepare(t, references, Options{Threads: 5}), hypotheses...)) {
		t.Error("one thread and five disagree")
	}
}

func TestBadInput(t *testing.T) {
	if _, err := NewReferences(t.Context(), [][]string{{"a"}, {}}, Options{}); err == nil || !strings.Contains(err.Error(), "sentence 2") {
		t.Errorf("a sentence without references: %v", err)
	}
	r := prepare(t, [][]string{{"a"}}, Options{})
	if _, err := r.Compare(t.Context(), []string{"a", "b"}); err == nil {
		t.Error("a surplus hypothesis was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Compare(ctx, []string{"a"}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestSignatureOfVaryingReferences(t *testing.T) {
	r := prepare(t, [][]string{{"a"}, {"b", "c"}}, Options{Lowercase: true, Tokenized: true})
	if got, want := r.Signature(BLEU), "nrefs:var|case:lc|eff:no|tok:none|smooth:exp"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

package metric

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func naiveMatches(n int, hypothesis []uint32, references [][]uint32) (matches float64) {
	count := func(words []uint32) map[string]int {
		counts := map[string]int{}
		for i := 0; i+n <= len(words); i++ {
			counts[fmt.Sprint(words[i:i+n])]++
		}
		return counts
	}
	limits := map[string]int{}
	for _, reference := range references {
		for ngram, times := range count(reference) {
			limits[ngram] = max(limits[ngram], times)
		}
	}
	for ngram, times := range count(hypothesis) {
		matches += float64(min(times, limits[ngram]))
	}
	return matches
}

func TestBLEUMatchesEqualNaiveCounts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 500 {
		longest, vocabulary := 25, 1+random.Uint32N(6)
		if trial%50 == 0 { // too many n-grams for the stack
			longest, vocabulary = 1500, 12
		}
		references := make([][]uint32, 1+random.IntN(3))
		for i := range references {
			references[i] = randomWords(random, random.IntN(longest), vocabulary)
		}
		hypothesis := randomWords(random, random.IntN(longest), vocabulary)
		for n, got := range NewBLEUReference(references...).Stats(hypothesis).Matches {
			if want := naiveMatches(n+1, hypothesis, references); got != want {
				t.Fatalf("%v against %v: %v matches of order %d, want %v", hypothesis, references, got, n+1, want)
			}
		}
	}
}

func TestBLEUTakesTheShorterOfTwoNearestLengths(t *testing.T) {
	r := NewBLEUReference(make([]uint32, 6), make([]uint32, 1), make([]uint32, 4))
	if got := r.Stats(make([]uint32, 5)).Reference; got != 4 {
		t.Errorf("reference length %v, want 4", got)
	}
}

// nearMiss returns a hypothesis of 30 words, and a reference that differs in every fifth.
func nearMiss() ([]uint32, *BLEUReference) {
	words := randomWords(rand.New(rand.NewPCG(3, 3)), 30, 1000)
	reference := NewBLEUReference(words)
	for i := 0; i < len(words); i += 5 {
		words[i]++
	}
	return words, reference
}

func TestBLEUStatsDoesNotAllocate(t *testing.T) {
	hypothesis, reference := nearMiss()
	if n := testing.AllocsPerRun(10, func() { reference.Stats(hypothesis).Score() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkBLEUStats(b *testing.B) {
	hypothesis, reference := nearMiss()
	b.ReportAllocs()
	for b.Loop() {
		reference.Stats(hypothesis)
	}
}

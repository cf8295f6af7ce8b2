package metric

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// noisySystem returns the statistics of a system that gets each word wrong with the
// given chance, on references that depend only on their number.
func noisySystem(sentences int, noise float64, seed uint64) []Stats {
	words, faults := rand.New(rand.NewPCG(1, 1)), rand.New(rand.NewPCG(2, seed))
	stats := make([]Stats, sentences)
	for i := range stats {
		var reference, hypothesis []uint32
		for range 4 + words.IntN(12) {
			word := words.Uint32N(50)
			reference = append(reference, word)
			if faults.Float64() >= noise {
				hypothesis = append(hypothesis, word)
			} else if faults.IntN(2) == 0 {
				hypothesis = append(hypothesis, 99)
			}
		}
		stats[i].BLEU = NewBLEUReference(reference).Stats(hypothesis)
	}
	return stats
}

func resample(t testing.TB, sentences []Stats, threads int) *Bootstrap {
	b, err := NewBootstrap(t.Context(), sentences, threads)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// For a plain proportion the interval is known: 1.96 standard errors each way.
func TestIntervalAgreesWithTheFormula(t *testing.T) {
	const n, rate = 400, 0.25
	sentences := make([]Stats, n)
	for i := range sentences {
		hypothesis := []uint32{1}
		if i < n*rate {
			hypothesis[0] = 2
		}
		sentences[i].PER = fewestErrors(hypothesis, [][]uint32{{1}}, unorderedErrors)
	}
	low, high := resample(t, sentences, 0).Interval(PER)
	margin := 196 * math.Sqrt(rate*(1-rate)/n)
	if math.Abs(low-(100*rate-margin)) > 0.6 || math.Abs(high-(100*rate+margin)) > 0.6 {
		t.Errorf("interval %.2f to %.2f, want %.0f ± %.2f", low, high, 100*rate, margin)
	}
}

func TestPairedBootstrap(t *testing.T) {
	baseline := resample(t, noisySystem(150, 0.3, 1), 1)
	if again := resample(t, noisySystem(150, 0.3, 1), 3); !slices.Equal(again.draws, baseline.draws) {
		t.Error("the draws depend on the number of threads")
	}
	if higher, p := baseline.Against(baseline, BLEU); higher != 0 || p != 1 {
		t.Errorf("against itself: higher %v, p %v", higher, p)
	}
	if _, p := resample(t, noisySystem(150, 0.3, 2), 0).Against(baseline, BLEU); p < 0.05 {
		t.Errorf("an equally good system has p %v", p)
	}
	better := resample(t, noisySystem(150, 0.15, 3), 0)
	higher, p := better.Against(baseline, BLEU)
	if lower, same := baseline.Against(better, BLEU); higher != 1 || lower != 0 || p > 0.002 || same != p {
		t.Errorf("a much better system: higher %v, p %v; reversed: %v, %v", higher, p, lower, same)
	}
}

func TestSignsEqualScoringEachSwapAfresh(t *testing.T) {
	for seed := range uint64(20) {
		system, baseline := noisySystem(30, 0.1, seed), noisySystem(30, 0.15, seed+100)
		var want Signs
		for i := range system {
			swapped := slices.Clone(baseline)
			swapped[i] = system[i]
			switch gain := Sum(swapped).Score(BLEU) - Sum(baseline).Score(BLEU); {
			case gain > 0:
				want.Better++
			case gain < 0:
				want.Worse++
			default:
				want.Equal++
			}
		}
		if got := CountSigns(system, baseline); got != want {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

func TestSignTestEqualsCountingAllTosses(t *testing.T) {
	for n := range 13 {
		for better := range n + 1 {
			uneven := 0
			for tosses := range uint(1) << n {
				if heads := bits.OnesCount(tosses); min(heads, n-heads) <= min(better, n-better) {
					uneven++
				}
			}
			want := float64(uneven) / float64(int(1)<<n)
			if got := (Signs{Better: better, Worse: n - better, Equal: 5}).P(); math.Abs(got-want) > 1e-12 {
				t.Errorf("%d of %d: got %v, want %v", better, n, got, want)
			}
		}
	}
	// Far beyond where 2^n overflows: two standard deviations from even.
	if p := (Signs{Better: 5100, Worse: 4900}).P(); math.Abs(p-0.0466) > 0.001 {
		t.Errorf("5100 to 4900: p = %v", p)
	}
}

func TestRankCorrelation(t *testing.T) {
	for _, c := range []struct {
		x, y    []float64
		want    float64
		defined bool
	}{
		{[]float64{1, 2, 3}, []float64{1, 10, 1000}, 1, true},
		{[]float64{1, 2, 3}, []float64{3, 2, 1}, -1, true},
		{[]float64{1, 2, 3, 4}, []float64{2, 1, 4, 3}, 0.6, true},
		{[]float64{1, 1, 2}, []float64{1, 2, 3}, math.Sqrt(3) / 2, true},
		{[]float64{1, 1}, []float64{1, 2}, 0, false},
		{nil, nil, 0, false},
	} {
		if got, defined := RankCorrelation(c.x, c.y); math.Abs(got-c.want) > 1e-12 || defined != c.defined {
			t.Errorf("%v and %v: got %v, %v", c.x, c.y, got, defined)
		}
	}
}

func BenchmarkBootstrap(b *testing.B) {
	sentences := noisySystem(2000, 0.3, 1)
	b.ReportAllocs()
	for b.Loop() {
		resample(b, sentences, 1)
	}
}

package tune

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// lists makes candidates whose first feature shows their quality, whose second
// shows its opposite, and whose third is noise.
func lists(sentences int) [][]Candidate {
	random := rand.New(rand.NewPCG(1, 2))
	all := make([][]Candidate, sentences)
	for i := range all {
		for range 30 {
			quality := random.Float64()
			stats := metric.BLEUStats{Length: 20, Reference: 20}
			for n := range stats.Totals {
				stats.Totals[n] = float64(20 - n)
				stats.Matches[n] = math.Floor(stats.Totals[n] * math.Pow(quality, float64(n+1)/2))
			}
			noise := func() float64 { return random.NormFloat64() / 2 }
			all[i] = append(all[i], Candidate{[]float32{float32(4*quality + noise()), float32(noise() - 4*quality), float32(4 * noise()), 1}, stats})
		}
	}
	return all
}

func topFive(all [][]Candidate) Decoder {
	return func(weights []float32, add func(int, []Candidate)) error {
		for i, list := range all {
			add(i, slices.SortedStableFunc(slices.Values(list), func(a, b Candidate) int {
				return cmp.Compare(numeric.Dot(weights, b.Features), numeric.Dot(weights, a.Features))
			})[:5])
		}
		return nil
	}
}

func TestFindsTheTellingFeaturesAtAnyThreadCount(t *testing.T) {
	var results []Result
	for _, threads := range []int{1, 5} {
		result, err := Tune(t.Context(), []float32{0, 0.5, 1, 7}, topFive(lists(200)), Options{Sentences: 200, Rounds: 6, Threads: threads, Prior: 1})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	w := results[0].Weights
	if results[0].Before > 50 || results[0].After < 80 || w[0] <= 0 || w[1] >= 0 || 5*max(w[2], -w[2]) > w[0] || w[3] != 7 {
		t.Errorf("got %+v", results[0])
	}
	if !slices.Equal(w, results[1].Weights) {
		t.Errorf("%v on one thread, %v on five", w, results[1].Weights)
	}
}

func TestNeverReturnsWorseWeights(t *testing.T) {
	start, honest := []float32{0, 0, 1, 0}, topFive(lists(50))
	// Away from the start, this decoder finds only the worst candidates.
	treacherous := func(weights []float32, add func(int, []Candidate)) error {
		if !slices.Equal(weights, start) {
			weights = []float32{-1, 1, 0, 0}
		}
		return honest(weights, add)
	}
	result, err := Tune(t.Context(), start, treacherous, Options{Sentences: 50, Rounds: 4, Prior: 1})
	if err != nil || !slices.Equal(result.Weights, start) || result.After != result.Before {
		t.Errorf("got %+v, %v", result, err)
	}
}

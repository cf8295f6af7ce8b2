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

// naiveObjective is the logarithm of the BLEU of the expected statistics, with no brevity penalty.
func naiveObjective(all [][]Candidate, weights []float64) (objective float64) {
	var matches, totals [orders]float64
	for _, list := range all {
		odds, sum := make([]float64, len(list)), 0.0
		for i, c := range list {
			score := 0.0
			for k, value := range c.Features {
				score += weights[k] * float64(value)
			}
			odds[i] = math.Exp(score)
			sum += odds[i]
		}
		for i, c := range list {
			for n := range orders {
				matches[n] += odds[i] / sum * c.Stats.Matches[n]
				totals[n] += odds[i] / sum * c.Stats.Totals[n]
			}
		}
	}
	for n := range orders {
		objective += math.Log((matches[n]+1)/(totals[n]+1)) / orders
	}
	return objective
}

func TestGradientAgreesWithDifferences(t *testing.T) {
	all := lists(2*chunk + 5) // its candidates are equally long, so the brevity penalty is constant
	p := newPool(len(all), 4)
	for i, list := range all {
		p.add(i, list)
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 5 {
		weights, wide := make([]float32, p.size), make([]float64, p.size)
		for i := range weights {
			weights[i] = (random.Float32() - 0.5) / 2 // small, so that no candidate is negligible
			wide[i] = float64(weights[i])
		}
		gradient, err := p.gradient(t.Context(), weights, 1, 2)
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range gradient {
			const step = 1e-5
			moved := slices.Clone(wide)
			moved[i] += step
			if want := (naiveObjective(all, moved) - naiveObjective(all, wide)) / step; math.Abs(got-want) > 1e-3 {
				t.Errorf("at %v, slope %d is %v, want %v", weights, i, got, want)
			}
		}
	}
}

package ibm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// naiveScore multiplies out the formula of Model 3 or 4.
func naiveScore(m *Model, p Pair, a Alignment) float64 {
	if m.settings.Number == 4 {
		return (&Model4{Model: m}).Score(p, a)
	}
	english, french := places(nil, len(p.English)), places(nil, len(p.French))
	var score float32
	fertility := map[int16]int{}
	for j, i := range a {
		if fertility[i]++; i == Empty {
			score += m.EmptyTranslation(p.French[j])
		} else {
			score += m.Translation(p.English[i], p.French[j]) + m.placement.given(english[i])[french[j].slot] + french[j].logShare
		}
	}
	for i, word := range p.English {
		score += m.fertility(word, fertility[int16(i)]) + logFactorial(fertility[int16(i)])
	}
	return float64(score + m.emptyFertility(fertility[Empty], len(a)))
}

// naiveNeighbours lists what one move or one swap can make of an alignment.
func naiveNeighbours(p Pair, a Alignment) (all []Alignment) {
	for j := range a {
		for i := int16(Empty); int(i) < len(p.English); i++ {
			if moved := slices.Clone(a); i != a[j] {
				moved[j] = i
				all = append(all, moved)
			}
		}
		for k := range j {
			if swapped := slices.Clone(a); a[j] != a[k] {
				swapped[j], swapped[k] = a[k], a[j]
				all = append(all, swapped)
			}
		}
	}
	return all
}

// noise returns pairs of few different words, which leave a model in doubt.
func noise(n, longest int) (pairs []Pair) {
	r := rand.New(rand.NewPCG(3, 3))
	sentence := func() (words []uint32) {
		for range 1 + r.IntN(longest) {
			words = append(words, 1+r.Uint32N(12))
		}
		return words
	}
	for range n {
		pairs = append(pairs, Pair{sentence(), sentence()})
	}
	return pairs
}

func TestClimbingEndsOnASummit(t *testing.T) {
	pairs := append(noise(60, 8), noise(4, mostSlots+10)...)
	for number := 3; number <= 4; number++ {
		m, _ := trainModel(t, number, pairs, 1)
		for _, p := range pairs {
			summit := m.Align(p)
			height := naiveScore(m, p, summit)
			for _, other := range naiveNeighbours(p, summit) {
				if score := naiveScore(m, p, other); score > height+2*leastGain {
					t.Fatalf("Model %d, %v: %v scores %g, but %v %g", number, p, summit, height, other, score)
				}
			}
		}
	}
}

func TestCountsEqualThoseOfEveryNeighbour(t *testing.T) {
	pairs := noise(60, 7)
	for number := 3; number <= 4; number++ {
		trainer, err := train(t.Context(), number, pairs, Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		trainer.table.takeLogarithms()
		for k, p := range trainer.table.probabilities {
			if p < leastStored { // as the naive score has it
				trainer.table.logarithms[k] = logLeastTranslation
			}
		}
		w, m := trainer.workers[0], trainer.model
		for n, p := range pairs {
			w.counts.clear()
			w.expectNearby(p, trainer.table.cellsOf(n))
			summit := w.alignment()
			links, fertilities, total := map[int]float64{}, map[[2]int]float64{}, 0.0
			for _, a := range append(naiveNeighbours(p, summit), summit) {
				weight := math.Exp(naiveScore(m, p, a) - naiveScore(m, p, summit))
				total += weight
				fertility := map[int]int{}
				for j, i := range a {
					links[j*(len(p.English)+1)+int(i)+1] += weight
					fertility[int(i)]++
				}
				for i, word := range p.English {
					fertilities[[2]int{int(word), fertility[i]}] += weight
				}
			}
			for k, count := range w.posteriors {
				if got, want := fromFixed(count), links[k]/total; math.Abs(got-want) > 0.01 {
					t.Fatalf("Model %d, %v: link %d counts %g, want %g", number, p, k, got, want)
				}
			}
			for key, weight := range fertilities {
				if got, want := fromFixed(w.counts.fertility[key[0]][key[1]]), weight/total; math.Abs(got-want) > 0.01 {
					t.Fatalf("Model %d, %v: word and fertility %v count %g, want %g", number, p, key, got, want)
				}
			}
		}
	}
}

func TestEmptyFertilityIsTheBinomial(t *testing.T) {
	m := &Model{settings: settings{Spurious: float32(math.Log(0.1)), Alone: float32(math.Log(0.9))}}
	// Two of seven words follow two of the other five, and take two of seven places in either order.
	want := 10 * 0.1 * 0.1 * 0.9 * 0.9 * 0.9 * 2 / (7 * 7)
	if got := math.Exp(float64(m.emptyFertility(2, 7))); math.Abs(got/want-1) > 1e-5 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestPositionsSumToOne(t *testing.T) {
	m, _ := trainModel(t, 2, noise(50, 2*mostSlots), 1)
	for _, length := range []int{1, 7, mostSlots, mostSlots + 1, MaxWords} {
		var sum float64
		for _, p := range places(nil, length) {
			sum += math.Exp(float64(m.alignment.given(places(nil, 30)[11])[p.slot] + p.logShare))
		}
		if math.Abs(sum-1) > 1e-4 {
			t.Errorf("%d positions sum to %g", length, sum)
		}
	}
}

func BenchmarkTrain(b *testing.B) {
	pairs, _ := invented(5000)
	for b.Loop() {
		trainModel(b, 4, pairs, 1)
	}
}

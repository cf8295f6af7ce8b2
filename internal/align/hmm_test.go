package align

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func randomLattice(r *rand.Rand, words, positions int) (*lattice, []jumpTable) {
	l := &lattice{}
	l.reset(words, positions)
	for word := range words {
		for position := range positions {
			l.emission[l.at(word, position)] = 0.01 + r.Float32()
		}
		l.empty[word], l.class[word] = r.Float32()/10, uint8(r.IntN(4))
	}
	var counts jumpCounts
	for class := range 4 {
		for k := range counts[class] {
			counts[class][k] = r.Uint64N(100 * fixedOne)
		}
	}
	return l, counts.estimate()
}

// enumerate is forward-backward by listing every alignment.
func enumerate(l *lattice, jumps []jumpTable) (posterior []float64, counts [jumpClasses][jumpWindow]float64) {
	posterior = make([]float64, len(l.posterior))
	// walk returns the weight of all ways to go on, and credits each step with the paths through it.
	var walk func(word, from int, before float64) float64
	walk = func(word, from int, before float64) (all float64) {
		if word > l.words {
			return 1
		}
		if empty := float64(l.empty[word]); empty > 0 {
			all = empty * walk(word+1, from, before*empty)
		}
		for to := 1; to <= l.positions+1; to++ {
			step := float64(jumps[l.class[word]].Ahead[jumpOrigin+to-from]) * float64(l.row(l.emission, word)[to])
			if step == 0 {
				continue
			}
			onward := step * walk(word+1, to, before*step)
			all += onward
			posterior[word*l.stride+to] += before * onward
			if k := to - from + jumpWindow/2; k >= 0 && k < jumpWindow {
				counts[l.class[word]][k] += before * onward
			}
		}
		return all
	}
	total := walk(0, 0, 1)
	for i := range posterior {
		posterior[i] /= total
	}
	for class := range counts {
		for k := range counts[class] {
			counts[class][k] /= total
		}
	}
	return posterior, counts
}

func TestForwardBackwardEqualsEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, size := range [][2]int{{1, 1}, {5, 1}, {1, 5}, {5, 5}, {6, 3}, {3, 14}, {3, 15}, {3, 40}, {2, MaxWords}} {
		l, jumps := randomLattice(r, size[0], size[1])
		wantPosterior, wantCounts := enumerate(l, jumps)
		var counts jumpCounts
		l.infer(HMM, jumps, &counts)
		for i, want := range wantPosterior {
			if got := float64(l.posterior[i]); !(math.Abs(got-want) < 1e-5) {
				t.Fatalf("size %v: posterior of word %d, column %d = %g, want %g", size, i/l.stride, i%l.stride, got, want)
			}
		}
		for class := range counts {
			for k, want := range wantCounts[class] {
				if got := float64(fromFixed(counts[class][k])); math.Abs(got-want) > 1e-4 {
					t.Fatalf("size %v: class %d has %g jumps by %d, want %g", size, class, got, k-jumpWindow/2, want)
				}
			}
		}
	}
}

func TestModel1FollowsItsFormula(t *testing.T) {
	const words, positions = 7, 19
	l, _ := randomLattice(rand.New(rand.NewPCG(3, 3)), words, positions)
	l.infer(IBM1, nil, nil)
	for word := range words {
		var total float64
		for p := range positions {
			total += float64(l.emission[l.at(word, p)] + l.empty[word])
		}
		for p := range positions {
			if got, want := float64(l.posterior[l.at(word, p)]), float64(l.emission[l.at(word, p)])/total; math.Abs(got-want) > 1e-5 {
				t.Fatalf("posterior of word %d, position %d = %g, want %g", word, p, got, want)
			}
		}
	}
}

func BenchmarkForwardBackward(b *testing.B) {
	for _, words := range []int{10, 30, 100} {
		b.Run(fmt.Sprint(words), func(b *testing.B) {
			l, jumps := randomLattice(rand.New(rand.NewPCG(4, 4)), words, words)
			b.ReportAllocs()
			for b.Loop() {
				l.infer(HMM, jumps, nil)
			}
		})
	}
}

package decoder

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/lm"
)

const testWords = 9

func randomWords(random *rand.Rand, n int) []uint32 {
	words := make([]uint32, n)
	for i := range words {
		words[i] = 3 + random.Uint32N(testWords-3)
	}
	return words
}

func randomModel(t testing.TB, random *rand.Rand) *Model {
	sentences := make([][]uint32, 200)
	for i := range sentences {
		sentences[i] = randomWords(random, 1+random.IntN(8))
	}
	model := &Model{}
	for _, order := range []int{5, 2} {
		ngrams, err := lm.Estimate(t.Context(), sentences, testWords, lm.Options{Order: order})
		if err != nil {
			t.Fatal(err)
		}
		model.Streams = append(model.Streams, Stream{Model: ngrams.Compile()})
	}
	model.Streams[1].Symbols = []uint32{0, 1, 2, 3, 3, 4, 4, 5, 5}
	return model
}

func randomize(random *rand.Rand, values []float32) {
	for i := range values {
		values[i] = -2 * random.Float32()
	}
}

func randomProblem(random *rand.Rand, model *Model, length, choices int) *Problem {
	p := &Problem{}
	p.Reset(length)
	for start := range length {
		for end := start + 1; end <= min(length, start+3); end++ {
			if end > start+1 && random.IntN(2) == 0 {
				continue
			}
			for range 1 + random.IntN(choices) {
				phrase := &Phrase{}
				phrase.Length = uint8(copy(phrase.Target[:], randomWords(random, random.IntN(MaxPhrase)*random.IntN(3)/2)))
				randomize(random, phrase.Scores[:3])
				randomize(random, phrase.Entering[:])
				randomize(random, phrase.Leaving[:])
				model.Prepare(phrase)
				randomize(random, p.Add(start, end, phrase).Bonuses[:1])
			}
		}
	}
	return p
}

func randomWeights(random *rand.Rand) *Vector {
	var weights Vector
	for i := range weights {
		weights[i] = random.Float32()
	}
	return &weights
}

// exhaustive is the decoder's naive twin: it tries every derivation, and scores it from scratch.
type exhaustive struct {
	model   *Model
	weights *Vector
	problem *Problem
	limit   int
	best    map[string]float64 // by words
}

func (x *exhaustive) search(covered []bool, steps []*Option) {
	gap := slices.Index(covered, false)
	if gap < 0 {
		words := fmt.Sprint(wordsOf(steps))
		if old, ok := x.best[words]; !ok || x.score(steps) > old {
			x.best[words] = x.score(steps)
		}
		return
	}
	for i := range x.problem.options {
		if o := &x.problem.options[i]; x.allowed(covered, gap, steps, o) {
			next := slices.Clone(covered)
			for p := o.Start; p < o.End; p++ {
				next[p] = true
			}
			x.search(next, append(slices.Clip(steps), o))
		}
	}
}

func (x *exhaustive) allowed(covered []bool, gap int, steps []*Option, o *Option) bool {
	start, end, last := int(o.Start), int(o.End), 0
	if len(steps) > 0 {
		last = int(steps[len(steps)-1].End)
	}
	if slices.Contains(covered[start:end], true) || max(start-last, last-start) > x.limit || start != gap && end-gap > x.limit {
		return false
	}
	for _, wall := range x.problem.walls {
		if gap < wall && start != gap && end > wall {
			return false
		}
	}
	for earlier := range start {
		if x.problem.ordered[earlier] && !covered[earlier] && slices.Contains(x.problem.ordered[start:end], true) {
			return false
		}
	}
	return true
}

func wordsOf(steps []*Option) (words []uint32) {
	for _, step := range steps {
		words = append(words, step.Words()...)
	}
	return words
}

func (x *exhaustive) score(steps []*Option) float64 {
	var f Vector
	covered := make([]bool, x.problem.length)
	last := &Option{Phrase: &Phrase{}}
	for _, o := range steps {
		orientation := x.orientation(covered, last, o)
		f[Entering+orientation] += o.Entering[orientation]
		f[Leaving+orientation] += last.Leaving[orientation]
		if orientation == Swap {
			f[Swaps]++
		} else if orientation != Monotone {
			f[Jumps]++
		}
		f[Distortion] -= float32(math.Abs(float64(o.Start - last.End)))
		for i, score := range slices.Concat(o.Scores[:], o.Bonuses[:]) {
			f[i] += score
		}
		for p := o.Start; p < o.End; p++ {
			covered[p] = true
		}
		last = o
	}
	if final := Monotone; !x.model.Adjacent {
		if int(last.End) < len(covered) {
			final = JumpRight
		}
		f[Leaving+final] += last.Leaving[final]
	}
	words := wordsOf(steps)
	f[Words] = float32(len(words))
	for i, stream := range x.model.Streams {
		symbols := slices.Clone(words)
		for j := range symbols {
			symbols[j] = stream.symbol(symbols[j])
		}
		f[LanguageModel+i] = stream.Model.Sentence(symbols)
	}
	return dot(&f, x.weights)
}

func (x *exhaustive) orientation(covered []bool, last, next *Option) Orientation {
	between := func(a, b int32) bool {
		if x.model.Adjacent {
			return a == b
		}
		return a <= b && !slices.Contains(covered[a:b], false)
	}
	switch {
	case between(last.End, next.Start):
		return Monotone
	case between(next.End, last.Start):
		return Swap
	case next.Start > last.End || x.model.Adjacent:
		return JumpRight
	}
	return JumpLeft
}

func dot(a, b *Vector) (sum float64) {
	for i := range a {
		sum += float64(a[i]) * float64(b[i])
	}
	return sum
}

var unlimited = Limits{Options: 1 << 20, Pops: 1 << 20, Stack: 1 << 20, Beam: 1e9}

func TestEqualsExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	model := randomModel(t, random)
	var d Decoder
	for trial := range 150 {
		model.Adjacent = trial%3 == 0
		problem, weights, limits := randomProblem(random, model, 1+random.IntN(5), 2), randomWeights(random), unlimited
		limits.Distortion = random.IntN(6)
		for i := range problem.length {
			if trial%4 == 1 && random.IntN(2) == 0 {
				problem.KeepOrder(i)
			}
			if trial%4 == 2 && random.IntN(3) == 0 {
				problem.Wall(i)
			}
		}
		x := &exhaustive{model, weights, problem, limits.Distortion, map[string]float64{}}
		x.search(make([]bool, problem.length), nil)
		var want []float64
		for _, score := range x.best {
			want = append(want, -score)
		}
		slices.Sort(want)

		const n = 40
		got := d.Decode(model, weights, limits, problem, n)
		if len(got) != min(n, len(want)) {
			t.Fatalf("trial %d: %d translations, want %d", trial, len(got), min(n, len(want)))
		}
		seen := map[string]bool{}
		for i, derivation := range got {
			words := fmt.Sprint(wordsOf(derivation.Steps))
			if seen[words] {
				t.Fatalf("trial %d: %s is listed twice", trial, words)
			}
			seen[words] = true
			for name, score := range map[string]float64{"rank": -want[i], "steps": x.score(derivation.Steps), "features": dot(&derivation.Features, weights)} {
				if math.Abs(score-float64(derivation.Score)) > 1e-3 {
					t.Fatalf("trial %d, place %d: score %v, but by its %s %v", trial, i, derivation.Score, name, score)
				}
			}
		}
	}
}

func TestAlwaysCoversEachWordOnceHoweverNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	model := randomModel(t, random)
	var d Decoder
	for trial := range 60 {
		problem := randomProblem(random, model, 1+random.IntN(200), 3)
		weights := randomWeights(random)
		weights[Distortion] -= 0.7 // jumps may pay
		limits := Limits{Distortion: random.IntN(70), Options: 1 + random.IntN(3), Pops: 1 + random.IntN(40), Stack: 1 + random.IntN(4), Beam: 3 * random.Float32()}
		for i := 0; i < problem.length; i += 1 + random.IntN(9) {
			problem.KeepOrder(i)
		}
		var all, ordered []int
		for _, step := range d.Decode(model, weights, limits, problem, 1)[0].Steps {
			for p := int(step.Start); p < int(step.End); p++ {
				if all = append(all, p); problem.ordered[p] {
					ordered = append(ordered, p)
				}
			}
		}
		if n := len(all); n != problem.length || len(slices.Compact(slices.Sorted(slices.Values(all)))) != n || !slices.IsSorted(ordered) {
			t.Fatalf("trial %d: covered %v", trial, all)
		}
	}
}

func warmSearch(t testing.TB) (search func(n int), d *Decoder) {
	random := rand.New(rand.NewPCG(11, 12))
	model := randomModel(t, random)
	problem, weights := randomProblem(random, model, 30, 20), randomWeights(random)
	d = &Decoder{}
	return func(n int) {
		d.Decode(model, weights, Limits{Distortion: 6, Options: 20, Pops: 256, Stack: 64, Beam: 30}, problem, n)
	}, d
}

func TestWarmDecoderAllocatesNothing(t *testing.T) {
	search, _ := warmSearch(t)
	search(50)
	if n := testing.AllocsPerRun(3, func() { search(50) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkExpansion(b *testing.B) {
	search, d := warmSearch(b)
	search(1)
	b.ReportAllocs()
	for b.Loop() {
		search(1)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(d.arcs)), "ns/extension")
}

func TestAskingForNoneGivesTheBestAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	model := randomModel(t, random)
	limits := Limits{Distortion: 3, Options: 3, Pops: 50, Stack: 10, Beam: 30}
	if got := new(Decoder).Decode(model, randomWeights(random), limits, randomProblem(random, model, 4, 3), 0); len(got) != 1 {
		t.Errorf("%d derivations", len(got))
	}
}

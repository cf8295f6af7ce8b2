package neural

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
)

func randomValues(random *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

func TestKernelsAgreeWithTheirPortableTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 20 {
		rows, depth, columns := tileRows*(1+random.IntN(3)), 1+random.IntN(40), tileColumns*(1+random.IntN(3))
		p := product{make([]float32, rows*columns), randomValues(random, rows*depth), randomValues(random, depth*columns), rows, depth, columns, depth, 1}
		if trial%2 == 1 {
			p.rowStride, p.step = 1, rows
		}
		p.runPortable()
		want := slices.Clone(p.c)
		var last float64
		for k := range depth {
			last += float64(p.a[(rows-1)*p.rowStride+k*p.step]) * float64(p.b[k*columns+columns-1])
		}
		if math.Abs(last-float64(want[len(want)-1])) > 1e-4 {
			t.Fatalf("the last element is %v, want %v", want[len(want)-1], last)
		}
		clear(p.c)
		if p.run(); !slices.Equal(p.c, want) {
			t.Fatalf("the product differs at %d × %d × %d", rows, depth, columns)
		}

		weights, squares, slopes := slices.Clone(p.b), slices.Repeat([]float32{0.1}, len(p.b)), randomValues(random, len(p.b))
		twinSquares := slices.Clone(squares)
		ascend(weights, squares, slopes, 0.3)
		keepWherePositive(weights, slopes)
		ascendPortable(p.b, twinSquares, slopes, 0.3)
		keepWherePositivePortable(p.b, slopes)
		if !slices.Equal(weights, p.b) || !slices.Equal(squares, twinSquares) {
			t.Fatal("an update differs")
		}
	}
}

// puzzle returns events whose symbol follows from two places of the context.
func puzzle(n, contexts int) []Event {
	random := rand.New(rand.NewPCG(3, 4))
	events := make([]Event, n)
	for i := range events {
		e := &events[i]
		for slot := range e.Context {
			e.Context[slot] = uint16(random.IntN(contexts))
		}
		e.Symbol = e.Context[2]%8*5 + e.Context[7]%5
	}
	return events
}

func TestLearnsProbabilities(t *testing.T) {
	events := puzzle(20100, 40)
	trained, err := Train(t.Context(), events[100:], 40, 40, 100000, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	trained.Encode(&w)
	network := Decode(flat.NewReader(w.Bytes()))
	right, wrong := events[:100], slices.Clone(events[:100])
	for i := range wrong {
		wrong[i].Symbol = (wrong[i].Symbol + 1) % 40
	}
	layers := NewLayers()
	mean := func(events []Event) (mean float32) {
		for _, score := range network.Score(nil, events, layers) {
			mean += score / float32(len(events))
		}
		return mean
	}
	// Chance is log(1/40) = -3.7.
	if mean(right) < -0.7 || mean(wrong) > -4 {
		t.Errorf("right symbols score %v, and wrong ones %v", mean(right), mean(wrong))
	}
}

func TestTooFewEventsAreAnError(t *testing.T) {
	if _, err := Train(t.Context(), puzzle(batchSize-1, 40), 40, 40, 1000, func(int) {}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkLearn(b *testing.B) {
	events := puzzle(100*batchSize, 20000)
	t := newTrainer(events, 20000, 40)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		t.learn(events[i%100*batchSize:][:batchSize], 0.1)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*batchSize), "ns/event")
}

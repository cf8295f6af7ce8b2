package neural

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// These gave the lowest perplexity on held-out text. Three times the dense rate is unstable.
const (
	noiseSize   = 64 // wrong symbols that each event is told from
	denseRate   = 0.015
	sparseRate  = 0.15 // for the rows of symbols, which are updated far less often
	firstSpread = 0.1  // of the embeddings
	firstSquare = 0.05 // damps each parameter's first steps
)

// Train learns from the events, which it shuffles, until it has seen the given number
// of them. Contexts have symbols below contexts, and the symbols predicted are below symbols.
func Train(ctx context.Context, events []Event, contexts, symbols, lessons int, progress func(done int)) (*Network, error) {
	if len(events) < batchSize {
		return nil, fmt.Errorf("a network cannot learn from %d words; it needs at least %d", len(events), batchSize)
	}
	t := newTrainer(events, contexts, symbols)
	next := len(events)
	for done := 0; done < lessons; done += batchSize {
		if next+batchSize > len(events) {
			t.random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
			next = 0
		}
		t.learn(events[next:next+batchSize], 1-float32(done)/float32(lessons))
		next += batchSize
		const reportEvery = 256 * batchSize
		if done%reportEvery == 0 {
			if progress(done); ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	return t.Network, nil
}

type trainer struct {
	*Network
	squares Network // the sums of squared gradients, by parameter
	random  *rand.Rand
	noise   []uint16 // symbols, each about as often as it should be drawn
	sigmoid [sigmoidSteps]float32

	values, slopes *Layers
	drawn          [noiseSize]uint16
	noiseRows      []float32
	noiseScores    []float32
	turned, change []float32 // scratch for a transposed matrix, and for a gradient
}

func newTrainer(events []Event, contexts, symbols int) *trainer {
	t := &trainer{
		Network: &Network{}, random: rand.New(rand.NewPCG(1, 2)), values: NewLayers(), slopes: NewLayers(),
		noiseRows: make([]float32, noiseSize*outputs), noiseScores: make([]float32, batchSize*noiseSize),
		turned: make([]float32, inputs*hidden), change: make([]float32, inputs*hidden),
	}
	uniform := func(n int, bound float32) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = (t.random.Float32() - 0.5) * 2 * bound
		}
		return values
	}
	t.embeddings, t.symbols = uniform(contexts*embedding, firstSpread), make([]float32, symbols*outputs)
	t.first, t.second = uniform(inputs*hidden, float32(math.Sqrt(6.0/inputs))), uniform(hidden*outputs, float32(math.Sqrt(3.0/hidden)))
	for i, array := range t.squares.arrays() {
		*array = slices.Repeat([]float32{firstSquare}, len(*t.arrays()[i]))
	}
	t.prepareNoise(events, symbols)
	for i := range t.sigmoid {
		t.sigmoid[i] = float32(1 / (1 + numeric.Exp(sigmoidRange-(float64(i)+0.5)/sigmoidScale)))
	}
	return t
}

// prepareNoise draws symbols by their counts to the power ¾, so that rare ones are
// seen as noise often enough to learn where they do not belong.
func (t *trainer) prepareNoise(events []Event, symbols int) {
	counts := make([]float64, symbols)
	for i := range events {
		counts[events[i].Symbol]++
	}
	t.priors = make([]float32, symbols)
	for symbol, count := range counts {
		times := 1 + int(math.Sqrt(count*math.Sqrt(count)))
		t.noise, t.priors[symbol] = append(t.noise, slices.Repeat([]uint16{uint16(symbol)}, times)...), float32(times)
	}
	for symbol, times := range t.priors {
		t.priors[symbol] = numeric.Log32(times / float32(len(t.noise)))
	}
}

// The logistic function is read from a table.
const (
	sigmoidRange = 16
	sigmoidScale = 32
	sigmoidSteps = 2 * sigmoidRange * sigmoidScale
)

// genuine returns the probability that a symbol with the given score is the event's
// own, and not one of those drawn as noise.
func (t *trainer) genuine(score float32) float32 {
	const logNoiseSize = 6 * math.Ln2
	return t.sigmoid[max(0, min(sigmoidSteps-1, int((score+(sigmoidRange-logNoiseSize))*sigmoidScale)))]
}

// learn takes one step of Adagrad (Duchi, Hazan and Singer 2011), scaled by pace.
func (t *trainer) learn(batch []Event, pace float32) {
	t.forward(t.values, batch)
	t.contrast(batch, pace*sparseRate)
	t.backward(t.slopes.hidden, t.slopes.output, t.values.hidden, t.second, t.squares.second, pace*denseRate)
	keepWherePositive(t.slopes.hidden, t.values.hidden)
	t.backward(t.slopes.input, t.slopes.hidden, t.values.input, t.first, t.squares.first, pace*denseRate)
	for i := range batch {
		for slot, symbol := range &batch[i].Context {
			at := int(symbol)
			ascend(row(t.embeddings, at, embedding), row(t.squares.embeddings, at, embedding), row(t.slopes.input, i*slots+slot, embedding), pace*sparseRate)
		}
	}
}

// contrast raises the score of each event's symbol and lowers those of the noise. It
// leaves the gradient by the output layer in t.slopes.
func (t *trainer) contrast(batch []Event, rate float32) {
	for i := range t.drawn {
		t.drawn[i] = t.noise[t.random.IntN(len(t.noise))]
		copy(row(t.noiseRows, i, outputs), row(t.symbols, int(t.drawn[i]), outputs))
	}
	output, slopes, scores := t.values.output, t.slopes.output, t.noiseScores
	multiply(scores, output, transpose(t.turned, t.noiseRows, noiseSize, outputs), batchSize, outputs, noiseSize)
	for i, score := range scores {
		scores[i] = -t.genuine(score)
	}
	multiply(slopes, scores, t.noiseRows, batchSize, noiseSize, outputs)
	multiplyTransposed(t.change, scores, output, noiseSize, batchSize, outputs)
	for i, symbol := range &t.drawn {
		ascend(row(t.symbols, int(symbol), outputs), row(t.squares.symbols, int(symbol), outputs), row(t.change, i, outputs), rate)
	}
	for i := range batch {
		at := int(batch[i].Symbol)
		own, value, slope, change := row(t.symbols, at, outputs), row(output, i, outputs), row(slopes, i, outputs), t.change[:outputs]
		miss := 1 - t.genuine(numeric.Dot(value, own))
		for k := range own {
			slope[k] += float32(miss * own[k])
			change[k] = miss * value[k]
		}
		ascend(own, row(t.squares.symbols, at, outputs), change, rate)
	}
}

// backward passes the gradient from above a layer to below it, and updates the layer.
func (t *trainer) backward(below, above, input, weights, squares []float32, rate float32) {
	in, out := len(below)/batchSize, len(above)/batchSize
	multiply(below, above, transpose(t.turned, weights, in, out), batchSize, out, in)
	multiplyTransposed(t.change, input, above, in, batchSize, out)
	ascend(weights, squares, t.change, rate)
}

func transpose(into, matrix []float32, rows, columns int) []float32 {
	for i := 0; i < rows; i += 4 {
		a, b, c, d := row(matrix, i, columns), row(matrix, i+1, columns), row(matrix, i+2, columns), row(matrix, i+3, columns)
		for j := range a {
			*(*[4]float32)(into[j*rows+i:]) = [4]float32{a[j], b[j], c[j], d[j]}
		}
	}
	return into
}

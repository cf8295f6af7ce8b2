// Package neural predicts a symbol from a fixed number of others, with a small
// feed-forward network (Bengio et al. 2003). Where counts of a context run out after
// two or three words, the network still tells likely from unlikely over ten.
//
// It is trained by noise-contrastive estimation (Gutmann and Hyvärinen 2010) with noise shared
// across a batch, so neither training nor scoring sums over the vocabulary, and a
// score is close to a log probability as it stands. An example costs a few
// microseconds to learn from, nearly all in matrix products. The results are the same
// bits on every processor.
package neural

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// slots is the number of symbols in a context.
const slots = 10

// The layers. All widths are multiples of tileColumns.
const (
	embedding = 32
	inputs    = slots * embedding
	hidden    = 128
	outputs   = 64
)

// An Event is a symbol in its context.
type Event struct {
	Context [slots]uint16
	Symbol  uint16
}

// A Network is safe for concurrent use.
type Network struct {
	embeddings []float32 // a row for each symbol of a context
	first      []float32 // inputs × hidden
	second     []float32 // hidden × outputs
	symbols    []float32 // a row of outputs for each symbol predicted
	priors     []float32 // and its log probability as noise
}

func (n *Network) arrays() []*[]float32 {
	return []*[]float32{&n.embeddings, &n.first, &n.second, &n.symbols, &n.priors}
}

// Encode writes the network.
func (n *Network) Encode(w *flat.Writer) {
	for _, array := range n.arrays() {
		flat.Put(w, *array)
	}
}

// Decode reads what Encode wrote, without copying it.
func Decode(r *flat.Reader) *Network {
	n := &Network{}
	for _, array := range n.arrays() {
		*array = flat.Get[float32](r)
	}
	r.Require(len(n.first) == inputs*hidden && len(n.second) == hidden*outputs && len(n.symbols) == len(n.priors)*outputs)
	return n
}

// batchSize is how many events pass through the layers at once.
const batchSize = 128

// Layers is the working memory for a batch. It serves one goroutine.
type Layers struct{ input, hidden, output []float32 }

// NewLayers returns working memory. Each array is allocated on its own, and so starts on
// a cache line; a vector that straddles two takes twice as long to load.
func NewLayers() *Layers {
	return &Layers{make([]float32, batchSize*inputs), make([]float32, batchSize*hidden), make([]float32, batchSize*outputs)}
}

func row(matrix []float32, i, width int) []float32 { return matrix[i*width:][:width] }

func (n *Network) forward(l *Layers, events []Event) {
	for i := range events {
		for slot, symbol := range &events[i].Context {
			*(*[embedding]float32)(row(l.input, i*slots+slot, embedding)) = [embedding]float32(row(n.embeddings, int(symbol), embedding))
		}
	}
	rows := (len(events) + tileRows - 1) / tileRows * tileRows
	multiply(l.hidden, l.input, n.first, rows, inputs, hidden)
	keepWherePositive(l.hidden[:rows*hidden], l.hidden)
	multiply(l.output, l.hidden, n.second, rows, hidden, outputs)
}

// Score appends the log probability of each event.
func (n *Network) Score(scores []float32, events []Event, l *Layers) []float32 {
	for batch := range slices.Chunk(events, batchSize) {
		n.forward(l, batch)
		for i := range batch {
			symbol := int(batch[i].Symbol)
			// Nothing forces the estimate to stay a probability on unfamiliar input.
			scores = append(scores, min(0, numeric.Dot(row(l.output, i, outputs), row(n.symbols, symbol, outputs))+n.priors[symbol]))
		}
	}
	return scores
}

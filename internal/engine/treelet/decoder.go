package treelet

import (
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// Limits bound a search.
type Limits struct {
	// A pair is tried if its relative frequency is at least Threshold, and at least that of
	// the source's best pair divided by Ratio.
	Threshold, Ratio float32
	// Treelets is how many pairs are tried at a node. They are the most promising under the
	// weights, or with BySize as in the paper: by size, then by each channel model.
	Treelets int
	BySize   bool
	List     int // translations kept for a subtree
	Pops     int // combinations whose neighbours are tried, at a node
	// Budget is how many steps a sentence may spend on trying all orders. After that,
	// ordering is greedy.
	Budget int
}

// A Decoder translates one sentence at a time. It serves one goroutine.
type Decoder struct {
	model    *Model
	corpus   *bitext.Corpus
	language *lm.Model
	opening  run
	weights  Vector
	limits   Limits

	tree     *Tree
	sentence *phrase.Sentence
	nodes    []nodeState
	kin      []kinship
	swapCost []float32 // at a*len(nodes)+b, what it costs to put a before b
	mayDrop  bool

	offers
	arranger
	chart
	placeIndex  numeric.Index
	placeScores [][places]float32
}

// nodeState is what a search knows of a source node.
type nodeState struct {
	phrasal.Word
	contexts [contexts]uint64
	kin      []kinship // within its family
	forced   bool      // only a supply may translate it
	ordered  bool      // its subtree has a literal that must keep its place among the others
	list     []int32   // the best hypotheses for its subtree
	promise  float32   // what its subtree is expected to score
	below    float32   // the sum of its children's promises
	at       int       // its place in the hypothesis being scored, or -1
	covered  bool      // by the rule being scored
}

// A kinship is two members of a family, with the log odds that they change places.
type kinship struct {
	first, second int
	odds          float32
}

// NewDecoder returns a decoder that scores its output with a language model.
func (m *Model) NewDecoder(corpus *bitext.Corpus, language *lm.Model, weights Vector, limits Limits) *Decoder {
	return &Decoder{model: m, corpus: corpus, language: language, opening: opening(language), weights: weights, limits: limits}
}

// decode returns up to n distinct translations of a piece, the best first.
func (d *Decoder) decode(s *phrase.Sentence, tree *Tree, n int) []Translation {
	const fewestWords = 4 // in a shorter sentence every word matters
	d.tree, d.sentence, d.mayDrop = tree, s, len(tree.nodes) >= fewestWords
	best := d.search()
	if best < 0 && d.mayDrop {
		d.mayDrop = false
		best = d.search()
	}
	return d.list(best, n)
}

// search returns the best hypothesis that has any words, or -1.
func (d *Decoder) search() int32 {
	d.load()
	for _, node := range d.tree.upward {
		d.translate(node)
	}
	return d.joinRoots()
}

func (d *Decoder) load() {
	t, n := d.tree, len(d.tree.nodes)
	d.offers.reset()
	d.chart.reset()
	d.budget, d.placeScores, d.kin = d.limits.Budget, d.placeScores[:0], d.kin[:0]
	d.placeIndex.Reset(64 * n)
	d.nodes, d.swapCost = append(d.nodes[:0], make([]nodeState, n)...), append(d.swapCost[:0], make([]float32, n*n)...)
	for _, i := range t.upward {
		state, position := &d.nodes[i], int(t.nodes[i].position)
		state.Word, state.contexts = d.sentence.Words[position], t.contexts(i)
		state.ordered = state.ordered || state.Ordered
		if head := t.nodes[i].head; head >= 0 && state.ordered {
			d.nodes[head].ordered = true
		}
		for _, supply := range d.sentence.Supplies {
			state.forced = state.forced || supply.Forced && supply.Start <= position && position < supply.End
		}
		first := len(d.kin)
		t.eachKin(i, func(a, b int) {
			odds := d.model.order.swapOdds(t, i, a, b)
			d.kin = append(d.kin, kinship{a, b, odds})
			kept, swapped := float32(d.weights[freeSwaps]*min(0, -odds)), float32(d.weights[freeSwaps]*min(0, odds))+d.weights[inversions]
			d.swapCost[a*n+b], d.swapCost[b*n+a] = max(0, swapped-kept), max(0, kept-swapped)
		})
		state.kin = d.kin[first:]
	}
}

// weigh returns what a run adds to a score.
func (d *Decoder) weigh(r *run) float32 { return float32(r.gain * d.weights[fluency]) }

// placesOf returns the order model's scores for an attachment.
func (d *Decoder) placesOf(a attachment) *[places]float32 {
	words := uint64(a.modifier.word)<<32 | uint64(a.head.word)
	nodes := uint64(a.modifier.source)<<9 | uint64(a.head.source)<<1 | uint64(numeric.OneIf(a.modifier.loose))
	at, known := d.placeIndex.Intern(numeric.Mix(numeric.Mix(0, words), nodes), int32(len(d.placeScores)))
	if !known {
		d.placeScores = append(d.placeScores, d.model.order.placeScores(d.tree, a))
	}
	return &d.placeScores[at]
}

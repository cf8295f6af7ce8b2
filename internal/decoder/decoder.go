// Package decoder searches for the best way to cover a sentence with phrase
// translations (Koehn, Och and Marcu 2003; Koehn 2003, chapter 3). It does not
// know where the phrases come from.
//
// Hypotheses wait in one stack per number of words covered, are recombined when
// no later step can tell them apart, and are compared with the help of a future
// cost that includes the jumps still to be paid (Moore and Quirk 2007). Each stack
// is filled by cube pruning (Huang and Chiang 2007), so the cost is linear in the
// length of the sentence and in the pop limit.
//
// Two things differ from the usual design. Cells of the cube are popped in the
// order of an estimate that leaves out the language model's view across the seam,
// so the model is asked only about cells that are popped, in prefetched batches.
// And a hypothesis keeps one score per orientation in which it may be left, so
// that hypotheses with different last phrases recombine with no search error.
//
// A Decoder reuses its arrays: once warm, it allocates nothing.
package decoder

import (
	"math"
	"math/bits"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// MaxDistortion is the widest distortion limit that a coverage window can hold.
const MaxDistortion = 64 - MaxPhrase - 1

// Limits bound the search.
type Limits struct {
	Distortion int     // the longest jump, in source words
	Options    int     // translations tried for one span
	Pops       int     // extensions scored for one stack
	Stack      int     // hypotheses of one stack that are extended
	Beam       float32 // how far below a stack's best to look, in nats of language-model score
}

// A Decoder holds the working memory of a search. It serves one goroutine.
type Decoder struct {
	model   *Model
	weights *Vector
	limits  Limits
	problem *Problem

	choices    []choice // the options within the limit, best first within a span
	weighed    []choice
	spans      []span // as in the problem, but pointing into choices
	future     futureCosts
	hypotheses []hypothesis
	arcs       []arc
	rows       []int32             // the surviving hypotheses, group after group
	waiting    [MaxSpan + 1][]edge // the edges into the next few stacks, as a ring
	ring       int                 // its size less one: a mask, kept small for the sake of the cache
	corners    []float32
	queue      bucketQueue
	table      numeric.Index
	ranked     []uint64
	groups     []group
	best       nBest
}

// Decode returns the best derivation and, up to n in all, the next best with distinct
// words. They, and the options they point to, are valid until the decoder or the
// problem is reused.
func (d *Decoder) Decode(model *Model, weights *Vector, limits Limits, problem *Problem, n int) []Derivation {
	limits.Distortion = min(limits.Distortion, MaxDistortion)
	d.model, d.weights, d.limits, d.problem = model, weights, limits, problem
	if problem.length == 0 {
		return nil
	}
	d.weighOptions()
	d.future.fill(d.spans, problem, limits.Distortion+1)
	d.ring = 1<<bits.Len(uint(problem.longest)) - 1
	d.hypotheses = append(d.hypotheses[:0], hypothesis{states: model.start(), arcs: none, future: d.future.of(0, problem.length)})
	d.arcs, d.rows = d.arcs[:0], d.rows[:0]

	stack := 0 // where the newest stack begins in d.hypotheses
	for covered := 1; covered <= problem.length; covered++ {
		d.extendStack(stack, covered-1)
		stack = len(d.hypotheses)
		edges := &d.waiting[covered&d.ring]
		d.fillStack(*edges)
		*edges = (*edges)[:0]
	}
	return d.derivations(stack, n)
}

// none ends a list of arcs or cells.
const none = -1

// impossible is the score of what cannot be reached. Go has no constant for it.
var impossible = float32(math.Inf(-1))

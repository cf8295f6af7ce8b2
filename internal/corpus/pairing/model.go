package pairing

import "github.com/precedent-mt/precedent/internal/numeric"

// A shape is how many sentences a bead takes from each side.
type shape struct{ source, target int }

// longestSpan is the most sentences on one side of a bead.
const longestSpan = 3

// A move is a shape with the logarithm of its probability after each state.
type move struct {
	shape
	prior [states]float64
}

// The state is whether the last bead was a pair, since gaps come in runs.
const (
	afterPair = iota
	afterGap
	states
)

func (s shape) state() int {
	if s.source == 0 || s.target == 0 {
		return afterGap
	}
	return afterPair
}

// ending returns the spans of the bead of this shape that ends after i and j sentences.
func (s shape) ending(i, j int) (source, target Span) {
	return Span{i - s.source, i}, Span{j - s.target, j}
}

func (b Bead) shape() shape { return shape{b.Source.Len(), b.Target.Len()} }

// A model gives a chain of beads a score: the sum of their priors and their evidence.
type model struct {
	moves    []move
	evidence func(source, target Span) float64
}

type share struct {
	shape
	probability float64
}

// thesisShares is table 2.2 of the thesis.
func thesisShares() []share {
	return []share{{shape{1, 1}, 0.89}, {shape{1, 0}, 0.005}, {shape{0, 1}, 0.005}, {shape{2, 1}, 0.0445}, {shape{1, 2}, 0.0445}}
}

func newModel(shares []share, evidence func(source, target Span) float64) model {
	m := model{evidence: evidence}
	for _, s := range shares {
		prior := numeric.Log(s.probability)
		m.moves = append(m.moves, move{s.shape, [states]float64{prior, prior}})
	}
	return m
}

// gapGoesOn is the probability that a gap is followed by another on a given side.
const gapGoesOn = 0.35

// withCheapGaps returns a model in which a missing passage is no great surprise.
func (m model) withCheapGaps() model {
	cheap := model{evidence: func(source, target Span) float64 {
		if source.Len() == 0 || target.Len() == 0 {
			return 0
		}
		return m.evidence(source, target)
	}}
	for _, step := range m.moves {
		if step.state() == afterGap {
			step.prior[afterGap] = numeric.Log(gapGoesOn)
		} else {
			step.prior[afterGap] += numeric.Log(1 - 2*gapGoesOn)
		}
		cheap.moves = append(cheap.moves, step)
	}
	return cheap
}

// priorBeads is how many beads the starting shares count for, beside those seen.
const priorBeads = 100

// fittedModel takes its priors from an earlier pass. It starts from those of the thesis,
// with the rarer shapes added, and with more gaps, since few texts are translated as
// faithfully as a parliament's.
func fittedModel(earlier []Bead, evidence func(source, target Span) float64) model {
	shares := []share{
		{shape{1, 1}, 0.86}, {shape{1, 0}, 0.02}, {shape{0, 1}, 0.02}, {shape{2, 1}, 0.0445}, {shape{1, 2}, 0.0445},
		{shape{2, 2}, 0.005}, {shape{3, 1}, 0.003}, {shape{1, 3}, 0.003},
	}
	seen, total := map[shape]float64{}, 0.0
	for i, b := range earlier {
		if i == 0 || b.Paired() || earlier[i-1].Paired() { // a run of gaps counts once
			seen[b.shape()]++
			total++
		}
	}
	for i, s := range shares {
		shares[i].probability = (seen[s.shape] + float64(priorBeads*s.probability)) / (total + priorBeads)
	}
	return newModel(shares, evidence).withCheapGaps()
}

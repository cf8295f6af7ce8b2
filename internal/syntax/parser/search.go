package parser

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/learn"
)

// beamWidth trades accuracy against time, which grows in proportion to it.
const beamWidth = 8

// beamDepth is how far a state may trail the best, in corrections of one weight. Where a
// decision is clear, the beam then narrows and the search saves time.
const beamDepth = 160

// A search is a beam search over transitions, with buffers that outlive a sentence.
type search struct {
	chart
	depth      int64   // beamDepth in the units of the scores
	beam       []int32 // best first
	candidates []candidate
	features   features
	scores     [transitions]int32
}

type candidate struct {
	score      int64
	from       int32
	transition int
}

// parse returns the heads of the best tree found, counting from 1.
func (b *search) parse(model *learn.Perceptron, s sentence) []int {
	b.depth = int64(beamDepth * float64(model.Unit()))
	b.start(s)
	for range 2*s.words() - 1 {
		b.expand(model)
		b.prune()
	}
	return b.headsAt(b.beam[0])
}

func (b *search) start(s sentence) {
	b.reset(s)
	b.beam = append(b.beam[:0], 0)
}

// score sets the scores of the transitions from a state.
func (b *search) score(model scorer, from int32) {
	b.features = b.describe(from, b.features[:0])
	model.Score(b.features, b.scores[:])
}

// expand lists every transition from the states in the beam.
func (b *search) expand(model scorer) {
	b.candidates = b.candidates[:0]
	for _, from := range b.beam {
		b.score(model, from)
		for transition, score := range b.scores {
			if b.allows(from, transition) {
				b.candidates = append(b.candidates, candidate{b.states[from].score + int64(score), from, transition})
			}
		}
	}
}

// prune makes a beam of the best candidates. Of those that are alike it keeps one, or else
// the beam would fill with variants of decisions that no later word can bear on.
func (b *search) prune() {
	slices.SortStableFunc(b.candidates, func(x, y candidate) int { return cmp.Compare(y.score, x.score) })
	b.beam = b.beam[:0]
	for _, c := range b.candidates {
		if c.score < b.candidates[0].score-b.depth {
			break
		}
		made := b.apply(c.from, c.transition, c.score)
		if slices.ContainsFunc(b.beam, func(kept int32) bool { return alike(&b.states[kept], &b.states[made]) }) {
			b.states = b.states[:made]
		} else if b.beam = append(b.beam, made); len(b.beam) == beamWidth {
			break
		}
	}
}

// alike reports whether two states of one step can make the same arcs from here on, and
// look much the same to the features.
func alike(x, y *state) bool {
	return x.heads == y.heads && x.top.left.outer == y.top.left.outer && x.top.right.outer == y.top.right.outer
}

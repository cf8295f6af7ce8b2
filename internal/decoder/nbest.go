package decoder

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Derivation is one translation of the whole sentence.
type Derivation struct {
	Steps    []*Option // in target order
	Features Vector
	Score    float32
}

// nBest enumerates paths through the search graph lazily, best first (Huang and
// Chiang 2005, algorithm 3). Each node drops paths whose words it has already
// given out, so the many segmentations of one translation cost little.
//
// A node is a hypothesis with the orientation in which it is left.
type nBest struct {
	index   numeric.Index // of nodes
	seen    numeric.Index // of words at a node
	nodes   []node
	paths   []path
	trail   []int32
	steps   []*Option
	results []Derivation
}

// A node's lists are linked through nBest.paths.
type node struct {
	first      int32 // the best path; worse ones follow as they are asked for
	candidates int32 // the best untaken path over each arc, in no order
	taken      int32 // the path last taken from the candidates, whose successor is not among them yet
}

// A path is an arc after a path into the arc's origin.
type path struct {
	arc    int32
	before int32 // none while it is the origin's best path and has not been needed
	next   int32
	score  float32
	words  uint64 // a hash
}

// derivations returns the n best paths into the stack that begins at first.
func (d *Decoder) derivations(first, n int) []Derivation {
	b := &d.best
	b.index.Reset(n * d.problem.length)
	b.seen.Reset(n * d.problem.length)
	b.paths, b.steps, b.results = b.paths[:0], b.steps[:0], b.results[:0]
	b.nodes = append(b.nodes[:0], node{none, none, none})
	const goal = 0
	for i := first; i < len(d.hypotheses); i++ {
		o, scored := d.finalOrientation(d.hypotheses[i].end)
		d.propose(goal, int32(i), o, scored)
	}
	for p := d.take(goal); p != none; p = d.take(goal) {
		if d.record(p); len(b.results) >= n {
			break
		}
	}
	return b.results
}

// propose makes the best path over each arc of a hypothesis a candidate of a node.
func (d *Decoder) propose(at, hypothesis int32, leaving Orientation, scored bool) {
	b := &d.best
	for i := d.hypotheses[hypothesis].arcs; i != none; i = d.arcs[i].next {
		score := d.arcs[i].score
		if scored {
			score += d.choices[d.arcs[i].choice].leaving[leaving]
		}
		b.offer(at, path{arc: i, before: none, score: score})
	}
}

func (b *nBest) offer(at int32, p path) {
	p.next, b.nodes[at].candidates = b.nodes[at].candidates, int32(len(b.paths))
	b.paths = append(b.paths, p)
}

// origin returns the node that an arc leaves, with its best path found, or none
// for an arc that begins the sentence.
func (d *Decoder) origin(arcIndex int32) int32 {
	b, a := &d.best, &d.arcs[arcIndex]
	if a.from == 0 {
		return none
	}
	at, known := b.index.Intern(numeric.Mix(0, uint64(a.from)*Orientations+uint64(a.orientation)), int32(len(b.nodes)))
	if !known {
		b.nodes = append(b.nodes, node{none, none, none})
		d.propose(at, a.from, a.orientation, true)
		first := d.take(at)
		b.nodes[at].first = first
	}
	return at
}

// take returns the best path into a node whose words are new there, or none.
func (d *Decoder) take(at int32) int32 {
	b := &d.best
	for {
		if taken := b.nodes[at].taken; taken != none {
			d.offerSuccessor(at, b.paths[taken])
		}
		p := b.removeBest(at)
		if b.nodes[at].taken = p; p == none {
			return none
		}
		var words uint64
		if origin := d.origin(b.paths[p].arc); origin != none {
			if b.paths[p].before == none {
				b.paths[p].before = b.nodes[origin].first
			}
			words = b.paths[b.paths[p].before].words
		}
		option := d.choices[d.arcs[b.paths[p].arc].choice].option
		for _, word := range option.Words() {
			words = numeric.Mix(words, uint64(word))
		}
		if option.Beyond > 0 {
			words = numeric.Mix(words, uint64(option.Choice))
		}
		b.paths[p].words, b.paths[p].next = words, none
		if _, repeated := b.seen.Intern(numeric.Mix(words, uint64(at)<<32), 0); !repeated {
			return p
		}
	}
}

// offerSuccessor offers the path that has p's arc after the next best beginning.
func (d *Decoder) offerSuccessor(at int32, p path) {
	b := &d.best
	if p.before == none {
		return
	}
	next := b.paths[p.before].next
	if next == none {
		if next = d.take(d.origin(p.arc)); next == none {
			return
		}
		b.paths[p.before].next = next
	}
	b.offer(at, path{arc: p.arc, before: next, score: p.score + (b.paths[next].score - b.paths[p.before].score)})
}

func (b *nBest) removeBest(at int32) int32 {
	link := &b.nodes[at].candidates
	if *link == none {
		return none
	}
	for other := &b.paths[*link].next; *other != none; other = &b.paths[*other].next {
		if b.paths[*other].score > b.paths[*link].score {
			link = other
		}
	}
	p := *link
	*link = b.paths[p].next
	return p
}

// record adds a complete path to the results.
func (d *Decoder) record(p int32) {
	b := &d.best
	score := b.paths[p].score
	for b.trail = b.trail[:0]; p != none; p = b.paths[p].before {
		b.trail = append(b.trail, b.paths[p].arc)
	}
	slices.Reverse(b.trail)
	first := len(b.steps)
	for _, a := range b.trail {
		b.steps = append(b.steps, d.choices[d.arcs[a].choice].option)
	}
	b.results = append(b.results, Derivation{Steps: slices.Clip(b.steps[first:]), Score: score})
	d.features(b.trail, &b.results[len(b.results)-1].Features)
}

package preorder

import "slices"

const (
	// mostStep bounds one change of a weight. Links are noisy, so it is small beside pairMargin,
	// by which the good tree should win for each unit of worth that its rival lacks.
	mostStep   = 300
	pairMargin = 100 << 10
	// decisive outweighs any score, so that the model only chooses among equally good trees.
	decisive = 1 << 32
	// A node counts twice as much as a pair of words, of which there are many more.
	nodeCount, pairCount = 2, 1
	// featuresPerSpan stands for those of a span and its two edges, less some that cancel.
	featuresPerSpan = 32
)

type trainer struct {
	chart
	weights *learner
	changes table[row[int32]] // by span
	edges   [2][]row[int32]   // by edge and position
}

// learn moves the weights towards the best of the trees that order a sentence well, and away
// from the tree that scores most for how badly it does.
func (t *trainer) learn(l lesson) {
	t.weights.date++
	t.score(l.sentence, t.weights.sum)
	good := t.best(func(first, last int) int64 { return decisive * l.ranks.worth(first, last) })
	rival := t.best(func(first, last int) int64 { return -pairMargin * l.ranks.worth(first, last) })
	if loss := good.worth(l.ranks) - rival.worth(l.ranks); loss > 0 {
		t.changes.reset(t.words)
		t.count(good, 1)
		t.count(rival, -1)
		t.update(l.sentence, loss*pairMargin)
	}
}

// worth returns that of all the tree's swaps.
func (t tree) worth(r Ranks) (worth int64) {
	t.eachSwapped(func(first, last int) { worth += r.worth(first, last) })
	return worth
}

func (t tree) eachSwapped(visit func(first, last int)) {
	for _, n := range t {
		for first := n.start; first < n.split && n.swaps == 1; first++ {
			for last := n.split; last < n.end; last++ {
				visit(first, last)
			}
		}
	}
}

// count adds up the roles of the spans first, since most are the same in both trees and cancel.
func (t *trainer) count(nodes tree, sign int32) {
	for _, n := range nodes {
		t.changes.at(n.start, n.end)[asNode+n.swaps] += sign * nodeCount
		t.changes.at(n.start, n.split)[asLeft+n.swaps] += sign * nodeCount
		t.changes.at(n.split, n.end)[asRight+n.swaps] += sign * nodeCount
	}
	nodes.eachSwapped(func(first, last int) { t.changes.at(first, last+1)[asPair] += sign * pairCount })
}

// update makes about the least change that puts the good tree ahead by a margin, up to a bound:
// the passive-aggressive rule.
func (t *trainer) update(s sentence, margin int64) {
	for edge := range t.edges {
		t.edges[edge] = slices.Grow(t.edges[edge][:0], t.words+1)[:t.words+1]
		clear(t.edges[edge])
	}
	lead, size := int64(0), int64(1)
	t.eachChanged(func(start, end int, changes *row[int32]) {
		for role, change := range changes {
			t.edges[startEdge][start][role] += change
			t.edges[endEdge][end][role] += change
			lead, size = lead+int64(change)*int64(t.scores.at(start, end)[role]), size+int64(change*change)
		}
	})
	step := int32(min(mostStep, (margin-lead)/(size*featuresPerSpan)))
	t.eachChanged(func(start, end int, changes *row[int32]) { t.weights.add(t.ofSpan(s, start, end), changes, step) })
	for edge, changes := range t.edges {
		for i := range changes {
			if changes[i] != (row[int32]{}) {
				t.weights.add(t.ofEdge(s, i, edge), &changes[i], step)
			}
		}
	}
}

func (t *trainer) eachChanged(visit func(start, end int, changes *row[int32])) {
	for start := range t.words {
		for end := start + 1; end <= t.words; end++ {
			if changes := t.changes.at(start, end); *changes != (row[int32]{}) {
				visit(start, end, changes)
			}
		}
	}
}

package treelet

import (
	"context"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// An orderModel says where the words of a target tree go.
type orderModel struct {
	places *learn.Tree // the paper's: of a word among the dependents of its head
	swaps  *learn.Tree // whether two members of a source family change places
}

const (
	// farthest is the greatest distance from a head, in dependents, that is told from others.
	farthest = 4
	// places is the number of classes that leaves.
	places = 2 * farthest
	// mostExamples is how many examples the trees are grown on, evenly spread.
	mostExamples = 100_000
	// leafCost is low, so that a word with habits of its own gets a leaf after a few sightings.
	leafCost = 2
)

// placeOf returns the class of a rank, which is negative on the left and is never 0.
func placeOf(rank int) int {
	if rank < 0 {
		return max(rank, -farthest) + farthest
	}
	return min(rank, farthest) + farthest - 1
}

// An attachment is a target word under its head, each with its source node.
type attachment struct{ modifier, head targetWord }

type placeRow struct {
	numbers    [2]float32
	categories [12]uint32
}

func (r *placeRow) of(t *Tree, a attachment) learn.Row {
	m, h := &t.nodes[a.modifier.source], &t.nodes[a.head.source]
	const loose, sameNode, lifted = 1, 2, 3
	rank, relation := m.rank, m.relation
	switch {
	case a.modifier.loose:
		rank, relation = 0, loose
	case a.modifier.source == a.head.source:
		rank, relation = 0, sameNode
	case m.head != int16(a.head.source):
		relation = lifted
	}
	r.numbers = [...]float32{float32(rank), float32(m.size)}
	r.categories = [...]uint32{
		a.modifier.word, a.head.word, m.word, h.word, m.tag, h.tag, m.fine, h.fine, relation, h.relation, m.marker, uint32(rank),
	}
	return learn.Row{Numbers: r.numbers[:], Categories: r.categories[:]}
}

type swapRow struct {
	numbers    [3]float32
	categories [14]uint32
}

// of describes two of a head's family, the earlier one first.
func (r *swapRow) of(t *Tree, head, first, second int) learn.Row {
	h, a, b := &t.nodes[head], &t.nodes[first], &t.nodes[second]
	role := func(i int) uint32 {
		if i == head {
			return 0
		}
		return t.nodes[i].relation + uint32(numeric.OneIf(i < head))
	}
	r.numbers = [...]float32{float32(a.size), float32(b.size), float32(second - first)}
	r.categories = [...]uint32{
		role(first), role(second), role(first)*31 + role(second), a.tag, b.tag, a.fine, b.fine,
		a.word, b.word, a.marker, b.marker, h.tag, h.word, h.relation,
	}
	return learn.Row{Numbers: r.numbers[:], Categories: r.categories[:]}
}

func (o *orderModel) sound() bool {
	var p placeRow
	var s swapRow
	return o.places.Fits(len(p.numbers), len(p.categories), places) && o.swaps.Fits(len(s.numbers), len(s.categories), 2)
}

func growOrderModel(ctx context.Context, examples []example, threads int) (o orderModel, err error) {
	var p placeRow
	var s swapRow
	placed, swapped := learn.NewTable(len(p.numbers), len(p.categories), places), learn.NewTable(len(s.numbers), len(s.categories), 2)
	for i := 0; i < len(examples); i += len(examples)/mostExamples + 1 {
		e := &examples[i]
		for j, w := range e.words {
			if w.head >= 0 {
				placed.Add(p.of(e.Tree, attachment{w, e.words[w.head]}), placeOf(e.rank(j)))
			}
		}
		for head := range e.nodes {
			e.eachKin(head, func(a, b int) {
				if x, y := e.anchors[a], e.anchors[b]; x >= 0 && y >= 0 && x != y {
					swapped.Add(s.of(e.Tree, head, a, b), numeric.OneIf(x > y))
				}
			})
		}
	}
	options := learn.TreeOptions{Threads: threads, LeafCost: leafCost}
	if o.places, err = learn.GrowTree(ctx, placed, options); err == nil {
		o.swaps, err = learn.GrowTree(ctx, swapped, options)
	}
	return o, err
}

// rank returns the place of a word among the dependents of its head.
func (t *target) rank(j int) (rank int) {
	head := int(t.words[j].head)
	for _, w := range t.words[min(j, head) : max(j, head)+1] {
		rank += numeric.OneIf(int(w.head) == head)
	}
	if j < head {
		return -rank
	}
	return rank
}

// placeScores returns the log probability of each place.
func (o *orderModel) placeScores(t *Tree, a attachment) (scores [places]float32) {
	var row placeRow
	for place, probability := range o.places.Probabilities(row.of(t, a)) {
		scores[place] = numeric.Log32(probability)
	}
	return scores
}

// swapOdds returns the log odds that two of a head's family change places.
func (o *orderModel) swapOdds(t *Tree, head, first, second int) float32 {
	var row swapRow
	probabilities := o.swaps.Probabilities(row.of(t, head, first, second))
	return numeric.Log32(probabilities[1] / probabilities[0])
}

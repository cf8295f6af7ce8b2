package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A member is a head or one of its dependents, on its way into a puzzle.
type member struct {
	item    int8
	word    *ruleWord // nil for a slot
	node    int       // the source that it stands for, or -1
	literal int       // a number that ascends with the ordered literals, or -1 if it has none
}

// arrange returns the best orders for a word of a rule and its dependents. A slot is judged by
// its best translation; each combination is scored exactly later on.
func (d *Decoder) arrange(r *rule, head int) []order {
	members := append(make([]member, 0, mostItems), d.wordMember(r, head))
	for j := range r.words {
		if int(r.words[j].head) == head {
			members = append(members, d.wordMember(r, j))
		}
	}
	for k, s := range r.slots {
		if int(s.head) == head {
			m := member{item: ^int8(k), node: int(s.node), literal: -1}
			if d.nodes[s.node].ordered {
				m.literal = m.node
			}
			members = append(members, m)
		}
	}
	solutions := []solution{{}}
	if len(members) > 1 {
		d.pose(members)
		solutions = d.solve()
	}
	orders := d.orders.take(len(solutions))
	for k := range solutions {
		orders[k] = order{d.items.take(len(members)), solutions[k].cost}
		for place := range members {
			orders[k].items[place] = members[solutions[k].items[place]].item
		}
	}
	return orders
}

func (d *Decoder) wordMember(r *rule, j int) member {
	w := &r.words[j]
	m := member{item: int8(j), word: w, node: -1, literal: d.literalOf(w)}
	if w.head < 0 || r.words[w.head].source != w.source {
		m.node = int(w.source)
	}
	return m
}

// literalOf returns the node of a word that translates an ordered literal, or else -1.
func (d *Decoder) literalOf(w *ruleWord) int {
	ordered := func(i uint8) bool { return d.nodes[i].Ordered }
	if !w.loose && ordered(w.source) || w.option.given != nil && slices.ContainsFunc(w.option.nodes, ordered) {
		return int(w.source)
	}
	return -1
}

// pose sets the puzzle for a head, which is the first member, and its dependents.
func (d *Decoder) pose(members []member) {
	p := &d.puzzle
	p.size = len(members)
	for i := range members {
		m := &members[i]
		p.after[i], p.places[i] = 0, [places]float32{}
		if i > 0 {
			d.costPlaces(m, members[0].word.targetWord, &p.places[i])
		}
		for k := range members {
			other := &members[k]
			if p.before[i][k] = 0; m.node >= 0 && other.node >= 0 {
				p.before[i][k] = d.swapCost[m.node*len(d.nodes)+other.node]
			}
			follows := other.literal >= 0 && other.literal < m.literal
			switch {
			case m.word == nil || other.word == nil || i == k:
			case i == 0:
				follows = follows || other.word.left
			case k == 0:
				follows = follows || !m.word.left
			default:
				follows = follows || m.word.option == other.word.option && k < i
			}
			p.after[i] |= uint32(numeric.OneIf(follows)) << k
		}
	}
}

func (d *Decoder) costPlaces(m *member, head targetWord, costs *[places]float32) {
	modifier, weight := targetWord{source: uint8(m.node)}, d.weights[freePlaces]
	if m.word != nil {
		modifier, weight = m.word.targetWord, d.weights[fixedPlaces]
	} else if best := &d.hypotheses[d.nodes[m.node].list[0]]; best.length > 0 {
		modifier.word = best.head
	} else {
		return
	}
	for place, score := range d.placesOf(attachment{modifier, head}) {
		costs[place] = float32(-weight * score)
	}
	least := slices.Min(costs[:])
	for place := range costs {
		costs[place] -= least
	}
}

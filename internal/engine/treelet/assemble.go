package treelet

import "github.com/precedent-mt/precedent/internal/numeric"

// assemble reads a hypothesis off its rule and ranks, and scores it. It reports whether the
// literals are in order.
func (d *Decoder) assemble(h *hypothesis) bool {
	r := h.rule
	d.sequence = d.sequence[:0]
	d.unfold(h, r.top)
	if h.score = r.plain.score; r.extra != nil {
		h.score += r.extra.score
	}
	h.pieces = d.numbers.take(len(d.sequence))
	lastLiteral := -1
	for place, item := range d.sequence {
		literal := -1
		if item < 0 {
			node, index := int(r.slots[^item].node), d.filler(h, int(^item))
			part, state := &d.hypotheses[index], &d.nodes[node]
			h.addRun(d.language, &part.run)
			h.pieces[place], h.score = index, h.score+part.score
			state.at, state.covered = place, false
			if part.length == 0 {
				state.at = -1
			}
			if state.ordered {
				literal = node
			}
		} else {
			w := &r.words[item]
			h.pieces[place], d.wordPlaces[item], literal = ^item, place, d.literalOf(w)
			if w.option.given != nil {
				h.addWords(d.language, w.option.given.Words()...)
			} else if w.word != blank {
				h.addWords(d.language, w.word)
			}
		}
		if literal >= 0 && literal < lastLiteral {
			return false
		}
		lastLiteral = max(lastLiteral, literal)
	}
	d.scoreSwaps(h)
	h.score += numeric.Dot(h.ordering[:], d.weights[pairFeatures:]) + d.weigh(&h.run)
	return true
}

// filler returns the hypothesis in a slot.
func (d *Decoder) filler(h *hypothesis, slot int) int32 {
	return d.nodes[h.rule.slots[slot].node].list[h.ranks[slot]]
}

// unfold appends a word and all below it to d.sequence, and scores their places. An empty
// translation has none.
func (d *Decoder) unfold(h *hypothesis, head int) {
	r := h.rule
	items := r.words[head].orders[h.ranks[len(r.slots)+head]].items
	rank := 0
	for k := 0; int(items[k]) != head; k++ {
		rank -= numeric.OneIf(items[k] >= 0 || d.hypotheses[d.filler(h, int(^items[k]))].length > 0)
	}
	for _, item := range items {
		a, feature := attachment{head: r.words[head].targetWord}, fixedPlaces
		switch {
		case int(item) == head:
			d.sequence, rank = append(d.sequence, int32(item)), 1
			continue
		case item >= 0:
			d.unfold(h, int(item))
			a.modifier = r.words[item].targetWord
		default:
			d.sequence = append(d.sequence, int32(item))
			part := &d.hypotheses[d.filler(h, int(^item))]
			if part.length == 0 {
				continue
			}
			a.modifier, feature = targetWord{word: part.head, source: r.slots[^item].node}, freePlaces
		}
		h.ordering[feature-pairFeatures] += d.placesOf(a)[placeOf(rank)]
		rank++
	}
}

// scoreSwaps scores the order within the family of each covered node.
func (d *Decoder) scoreSwaps(h *hypothesis) {
	for _, c := range h.rule.covered {
		state := &d.nodes[c.node]
		if state.at, state.covered = -1, true; c.anchor >= 0 {
			state.at = d.wordPlaces[c.anchor]
		}
	}
	for _, c := range h.rule.covered {
		for _, k := range d.nodes[c.node].kin {
			a, b := &d.nodes[k.first], &d.nodes[k.second]
			if a.at < 0 || b.at < 0 || a.at == b.at {
				continue
			}
			odds := -k.odds
			if a.at > b.at {
				odds = k.odds
				h.ordering[inversions-pairFeatures]++
			}
			h.ordering[freeSwaps+numeric.OneIf(a.covered && b.covered)-pairFeatures] += min(0, odds)
		}
	}
}

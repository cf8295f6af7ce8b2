package treelet

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

const (
	// mostSlots is how many subtrees a rule may leave uncovered. It is above what one node
	// can have, so the rule for a single word always fits.
	mostSlots = 2*mostDependents + 2
	// mostRuleWords allows for a pair and a wildcard pair, each with a blank.
	mostRuleWords = 2 * (mostWords + 1)
	// mostJoined is how many of the best pairs, and of the best wildcard pairs, are tried together.
	mostJoined = 10
)

// A choice is a pair, with perhaps a wildcard pair that adds dependents to its root.
type choice struct {
	plain, extra *option
	promise      float32
}

// choose returns the choices that are worth trying at the present node.
func (d *Decoder) choose(root int) []choice {
	byPromise := func(a, b *option) int { return cmp.Compare(b.promise, a.promise) }
	slices.SortStableFunc(d.plain, byPromise)
	slices.SortStableFunc(d.extra, byPromise)
	choices := d.choices[:0]
	for _, o := range d.plain {
		choices = append(choices, choice{o, nil, o.promise})
	}
	for _, extra := range d.extra[:min(len(d.extra), mostJoined)] {
		joined := 0
		for _, o := range d.plain {
			if joined < mostJoined && o.accepts(extra, root) {
				choices, joined = append(choices, choice{o, extra, o.promise + extra.promise}), joined+1
			}
		}
	}
	if d.choices = choices; len(choices) <= d.limits.Treelets {
		return choices
	}
	// The smallest pair is kept whatever its rank, as the others may break the order of literals.
	smallest := slices.MinFunc(choices[:len(d.plain)], func(a, b choice) int { return len(a.plain.nodes) - len(b.plain.nodes) })
	if d.limits.BySize {
		slices.SortStableFunc(choices, func(a, b choice) int { x, y := a.standing(), b.standing(); return slices.Compare(y[:], x[:]) })
	} else {
		slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.promise, a.promise) })
	}
	if choices = choices[:d.limits.Treelets]; !slices.Contains(choices, smallest) {
		choices = append(choices, smallest)
	}
	return choices
}

// standing is what the paper ranks pairs by.
func (c *choice) standing() [3]float32 {
	s := [...]float32{float32(len(c.plain.nodes)), c.plain.features[phrasal.Forward], c.plain.features[phrasal.LexicalForward]}
	if o := c.extra; o != nil {
		s = [...]float32{s[0] + float32(len(o.nodes)-1), s[1] + o.features[phrasal.Forward], s[2] + o.features[phrasal.LexicalForward]}
	}
	return s
}

// accepts reports whether a wildcard pair can be joined to an option with the same root.
func (o *option) accepts(extra *option, root int) bool {
	top := o.words[o.root()]
	if len(extra.nodes) == 1 && slices.ContainsFunc(o.words, func(w targetWord) bool { return w.loose && w.source == top.source }) {
		return false
	}
	return top.word != blank && !slices.ContainsFunc(extra.nodes, func(i uint8) bool { return int(i) != root && slices.Contains(o.nodes, i) })
}

// A rule is a choice laid over the input: a target tree with slots for the subtrees that it
// leaves uncovered, and the best orders for the dependents of each of its words.
type rule struct {
	choice
	words   []ruleWord
	top     int // the word at the root
	slots   []slot
	covered []cover
}

type ruleWord struct {
	targetWord // its source is a node of the input
	option     *option
	left       bool // of its head
	orders     []order
}

// A slot is an uncovered subtree, with the word that its translation hangs on.
type slot struct{ node, head uint8 }

// A cover is a covered node with its anchor, or -1.
type cover struct {
	node   uint8
	anchor int16
}

// newRule returns nil if the choice cannot be used.
func (d *Decoder) newRule(c choice, root int) *rule {
	r := rule{choice: c, top: c.plain.root(),
		words: make([]ruleWord, 0, mostRuleWords), slots: make([]slot, 0, mostSlots), covered: make([]cover, 0, 2*MaxSize)}
	r.add(c.plain, root)
	if c.extra != nil {
		r.add(c.extra, root)
	}
	find := func(node int) int {
		return slices.IndexFunc(r.covered, func(c cover) bool { return int(c.node) == node })
	}
	for _, c := range r.covered {
		above := c
		for above.anchor < 0 {
			above = r.covered[find(int(d.tree.nodes[above.node].head))]
		}
		for _, child := range d.tree.children[c.node] {
			if find(child) >= 0 {
				continue
			}
			if len(d.nodes[child].list) == 0 || len(r.slots) == mostSlots {
				return nil
			}
			r.slots = append(r.slots, slot{uint8(child), uint8(above.anchor)})
		}
	}
	kept := &d.rules.take(1)[0]
	*kept = rule{c, d.ruleWords.keep(r.words), r.top, d.slots.keep(r.slots), d.covers.keep(r.covered)}
	for j := range kept.words {
		if kept.words[j].orders = d.arrange(kept, j); len(kept.words[j].orders) == 0 {
			return nil
		}
	}
	return kept
}

// add takes in the words and nodes of an option. The root of a wildcard is the rule's own.
func (r *rule) add(o *option, root int) {
	first, top := int16(len(r.words)), int16(o.root())
	place := func(j int16) int16 {
		switch {
		case j < 0 || !o.wildcard:
			return j
		case j == top:
			return int16(r.top)
		}
		return first + j - int16(numeric.OneIf(j > top))
	}
	for j, w := range o.words {
		if !o.wildcard || w.head >= 0 {
			r.words = append(r.words, ruleWord{targetWord: targetWord{w.word, place(w.head), o.nodes[w.source], w.loose}, option: o, left: j < int(w.head)})
		}
	}
	for source, i := range o.nodes {
		if !o.wildcard || int(i) != root {
			r.covered = append(r.covered, cover{i, place(o.anchors[source])})
		}
	}
}

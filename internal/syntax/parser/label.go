package parser

import (
	"cmp"
	"slices"
)

// A tree is the heads of a sentence's words, which count from 1. The root is the child of 0.
type tree struct {
	heads    []int
	children [][]int
	order    []int // each word after its head and its earlier siblings
}

// newTree leaves out of order the words that lie on or under a cycle.
func newTree(heads []int) *tree {
	t := &tree{heads: heads, children: make([][]int, len(heads))}
	for word := 1; word < len(heads); word++ {
		t.children[heads[word]] = append(t.children[heads[word]], word)
	}
	t.order = append(make([]int, 0, len(heads)), t.children[0]...)
	for next := 0; next < len(t.order); next++ {
		t.order = append(t.order, t.children[t.order[next]]...)
	}
	return t
}

// A family sums up the dependents of a word.
type family struct {
	first, last, marker, auxiliary, determiner int
	tags                                       uint64 // a set of universal tags for each side
	bare                                       uint64 // nominals without a marker, counted by side
}

func (t *tree) families(s sentence) []family {
	families := make([]family, len(t.heads))
	for _, word := range slices.Backward(t.order) {
		head := t.heads[word]
		f, side := &families[head], 0
		if word > head {
			side = 32 // the right side has the upper half of tags and of bare
		}
		f.first, f.last = word, max(f.last, word)
		f.tags |= 1 << s[word].coarse << side
		switch {
		case s[word].marks:
			f.marker = word
		case s[word].upos == "AUX":
			f.auxiliary = word
		case s[word].upos == "DET":
			f.determiner = word
		case families[word].marker == 0 && s[word].nominal():
			f.bare += 1 << side
		}
	}
	return families
}

// label returns a class for each word but the root. Choose is asked from the top down and
// from left to right, so that features can include the classes of the head and earlier siblings.
func (t *tree) label(s sentence, choose func(word int, features []uint64) int) []int {
	l := labelling{sentence: s, tree: t, families: t.families(s), labels: make([]int, len(t.heads))}
	const noWord, root = -2, -1 // these have no class, and features must not take them for class 0
	l.labels[0], l.labels[t.order[0]] = noWord, root
	var f features
	for _, head := range t.order {
		siblings, before, taken := t.children[head], 0, uint64(0)
		for i, word := range siblings {
			after := 0
			if i+1 < len(siblings) {
				after = siblings[i+1]
			}
			f = l.describe(f[:0], word, before, after, taken)
			l.labels[word] = choose(word, f)
			if l.families[word].marker == 0 && s[word].nominal() {
				taken |= 1 << (l.labels[word] % 64)
			}
			before = word
		}
	}
	return l.labels
}

type labelling struct {
	sentence sentence
	tree     *tree
	families []family
	labels   []int
}

// describe appends the features of the arc to a word, which stands between two siblings.
// Taken is the set of classes given to earlier bare nominals: a verb has one subject.
func (l *labelling) describe(f features, word, before, after int, taken uint64) features {
	s, head := l.sentence, l.tree.heads[word]
	d, h, own, heads := &s[word], &s[head], &l.families[word], &l.families[head]
	side := same(uint64(min(word, head)), uint64(word))
	dependent, pair := join(side, d.coarse), join(join(side, d.coarse), h.coarse)
	marker, auxiliary := s[own.marker].form, s[heads.auxiliary].form
	role := join(pair, min(uint64(own.marker), 1))

	f = f.one(role).two(side, d.form).two(side, d.tag).two(dependent, d.ending).two(role, d.inflects)
	f = f.three(side, d.tag, h.tag).two(pair, d.form).two(role, h.form).two(role, h.ending).two(d.form, h.form)
	f = f.three(side, d.form, h.tag).three(side, d.tag, h.form).two(role, h.inflects)
	f = f.two(pair, distance(max(word-head, head-word))).three(pair, d.capital, h.capital)

	f = f.two(pair, marker).three(dependent, marker, h.form).three(dependent, marker, d.form)
	f = f.two(pair, own.tags).two(pair, s[own.first].form).three(pair, d.tag, s[own.first].tag).two(pair, s[own.last].tag)
	f = f.three(role, s[own.determiner].form, d.caseOf).two(pair, s[own.auxiliary].form)
	f = f.three(role, auxiliary, h.tag).two(role, heads.tags).three(role, heads.bare, taken)
	f = f.three(role, taken, d.caseOf).three(role, taken, h.form)
	f = f.three(role, same(d.number, s[cmp.Or(heads.auxiliary, head)].number), taken)

	f = f.two(pair, uint64(l.labels[head])).two(role, uint64(l.labels[before])).three(role, s[after].tag, s[before].tag)
	f = f.three(role, s[after].coarse, s[l.families[after].marker].form).three(role, s[after].caseOf, d.caseOf)
	f = f.two(pair, s[word-1].tag).two(pair, s[word+1].tag).three(d.form, s[word+1].form, side)
	return f.three(pair, uint64(min(max(d.pauses-h.pauses, h.pauses-d.pauses), 2)), d.opener)
}

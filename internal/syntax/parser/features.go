package parser

import "github.com/precedent-mt/precedent/internal/learn"

// features is a list of hashed features. A template is known by its place in the list, so
// every list must be made by the same calls in the same order.
type features []uint64

func (f features) one(a uint64) features { return append(f, learn.Hash(uint64(len(f)), a)) }

func (f features) two(a, b uint64) features { return f.one(join(a, b)) }

func (f features) three(a, b, c uint64) features { return f.one(join(join(a, b), c)) }

// join combines values more cheaply than learn.Hash, which mixes the result once at the end.
func join(a, b uint64) uint64 { return (a^a>>29)*0xbf58476d1ce4e5b9 + b }

// A view is the part of a state that features see: s0 is the top of the stack, s1 and s2 lie
// under it, and q0 to q2 are the next words.
type view struct {
	sentence
	t0, t1, t2 *subtree
	s0, s1, s2 *token
	q0, q1, q2 *token
	next       int32
	tags       uint64 // of s0 and s1 together
	coarse     uint64 // the same, universal
}

// describe appends the features of a state.
func (c *chart) describe(at int32, f features) features {
	s, top := c.sentence, &c.states[at]
	second := &c.states[top.below]
	third := &c.states[second.below]
	v := view{
		sentence: s, next: top.next,
		t0: &top.top, t1: &second.top, t2: &third.top,
		s0: &s[top.top.head], s1: &s[second.top.head], s2: &s[third.top.head],
		q0: &s[top.next], q1: &s[top.next+1], q2: &s[top.next+2],
	}
	v.tags, v.coarse = join(v.s0.tag, v.s1.tag), join(v.s0.coarse, v.s1.coarse)
	f = v.item(f, v.t0, v.s0, v.s1)
	f = v.item(f, v.t1, v.s1, v.s0)
	return v.clauseCues(v.context(v.pair(f)))
}

// item describes one of the two subtrees that an arc would join.
func (v *view) item(f features, t *subtree, head, other *token) features {
	s := v.sentence
	left, right, marker := &s[t.left.outer], &s[t.right.outer], s[t.marker].form
	f = f.one(head.form).one(head.tag).two(head.form, head.tag).two(head.ending, head.coarse)
	f = f.two(head.form, other.tag).two(head.form, v.coarse).two(head.inflects, other.tag)

	f = f.two(head.tag, left.tag).two(head.coarse, left.form).two(head.coarse, right.form)
	f = f.two(v.tags, left.tag).two(v.tags, right.tag).two(v.coarse, left.form)
	f = f.three(head.tag, left.tag, s[t.left.inner].tag).three(head.tag, right.tag, s[t.right.inner].tag)
	f = f.two(head.tag, uint64(t.left.tags)).two(head.tag, uint64(t.right.tags)).two(v.coarse, uint64(t.left.tags))
	f = f.two(head.form, uint64(t.left.count)).two(head.form, uint64(t.right.count))
	f = f.two(marker, v.tags).three(marker, head.coarse, other.form).two(marker, head.form)
	return f.three(v.coarse, s[t.first].tag, left.coarse)
}

// pair describes the arc between s0 and s1.
func (v *view) pair(f features) features {
	s, s0, s1 := v.sentence, v.s0, v.s1
	var length uint64
	if v.t1.head != 0 {
		length = distance(int(v.t0.head - v.t1.head))
	}
	marker0, marker1, left0 := s[v.t0.marker].form, s[v.t1.marker].form, &s[v.t0.left.outer]
	f = f.one(v.coarse).one(v.tags).two(s0.form, s1.form).two(s0.inflects, s1.inflects)
	f = f.two(length, v.tags).two(length, v.coarse).two(length, s0.form).two(length, s1.form)
	f = f.three(v.coarse, marker0, marker1).three(v.coarse, marker0, s[v.t1.right.outerMarker].form)
	f = f.three(v.coarse, marker0, s1.ending).three(v.coarse, marker0, length)
	f = f.three(v.coarse, left0.tag, s[v.t1.right.outer].tag).three(v.coarse, left0.tag, s[v.t1.left.outer].tag)
	f = f.three(v.coarse, uint64(v.t0.left.tags), uint64(v.t1.left.tags))
	f = f.three(v.coarse, join(s0.caseOf, s1.caseOf), same(s0.number, s1.number))
	f = f.three(v.coarse, left0.coarse, same(s0.ending, s1.ending)+2*s0.capital+4*s1.capital)
	// Where the two meet.
	end1, first0 := &s[max(v.t0.first-1, 0)], &s[v.t0.first]
	return f.three(v.coarse, end1.tag, first0.tag).two(v.coarse, first0.form).two(v.coarse, end1.form)
}

// context describes the rivals: the rest of the stack, and the words to come.
func (v *view) context(f features) features {
	s, s0, s1, s2, q0, q1, q2 := v.sentence, v.s0, v.s1, v.s2, v.q0, v.q1, v.q2
	f = f.two(q0.form, q0.tag).one(q1.form).two(q0.tag, q1.tag).two(s0.tag, q0.tag)
	f = f.two(s0.form, q0.form).two(s0.form, q0.tag).two(s0.tag, q0.form).two(s1.form, q0.tag)
	f = f.two(v.tags, q0.tag).two(v.coarse, q0.form).three(v.coarse, q0.coarse, q1.coarse)
	f = f.three(s0.tag, q0.tag, q1.tag).three(s0.form, q0.coarse, q1.coarse).three(s0.coarse, q0.form, q1.tag)
	f = f.three(s0.coarse, q0.coarse, q1.form).three(join(s0.coarse, q0.tag), q1.tag, q2.tag)
	f = f.three(join(s0.coarse, q0.coarse), join(q1.coarse, q2.coarse), s[v.next+3].coarse)
	f = f.three(s0.tag, q0.tag, s[v.t0.left.outer].tag).three(s0.coarse, q0.tag, s[v.next-1].tag)

	f = f.two(v.tags, s2.tag).two(v.coarse, s2.form).three(v.coarse, s2.coarse, q0.coarse)
	f = f.three(join(v.coarse, s2.coarse), s[v.t0.left.outer].coarse, s[v.t1.left.outer].coarse)
	return f.three(s0.coarse, s[v.t0.marker].form, s2.form)
}

// clauseCues tell whether a verb is still to come, and whether an arc would leave its clause.
// They matter most where verbs stand last.
func (v *view) clauseCues(f features) features {
	s0, s1, q0 := v.s0, v.s1, v.q0
	pauses, verbs := uint64(min(s0.pauses-s1.pauses, 2)), uint64(min(s0.verbs-s1.verbs, 3))
	f = f.two(v.tags, pauses).three(v.coarse, pauses, verbs).three(v.coarse, pauses, v.sentence[v.t0.first].tag)
	f = f.three(s0.coarse, s1.tag, q0.nextVerb).three(v.coarse, q0.lastVerb, s0.formerVerb)
	f = f.three(s0.tag, q0.coarse, q0.nextVerb).three(v.coarse, q0.coarse, q0.laterVerb)
	f = f.three(s0.tag, s1.coarse, s0.opener).three(v.coarse, s0.opener, s1.opener)
	return f.three(s0.tag, s0.formerVerb, s1.coarse).three(s1.tag, s1.formerVerb, s0.coarse)
}

func same(a, b uint64) uint64 {
	if a == b {
		return 1
	}
	return 0
}

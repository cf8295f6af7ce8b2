package decoder

import (
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A coverage is the set of source words translated so far. The distortion limit
// keeps all of them but a prefix within one machine word.
type coverage struct {
	window uint64 // bit i stands for the word at gap+i
	gap    int32  // the first word not covered
}

func (c coverage) has(position int32) bool {
	return position < c.gap || c.window>>uint(position-c.gap)&1 != 0
}

// hasAll reports whether the words from start up to end are covered.
func (c coverage) hasAll(start, end int32) bool {
	start = max(start, c.gap)
	return start >= end || int32(bits.TrailingZeros64(^(c.window>>uint(start-c.gap)))) >= end-start
}

func (c coverage) with(start, end int32) coverage {
	window := c.window | (1<<uint(end-start)-1)<<uint(start-c.gap)
	closed := bits.TrailingZeros64(^window)
	return coverage{window >> uint(closed), c.gap + int32(closed)}
}

// A place is all that decides which steps a hypothesis can take, and in which
// orientation.
type place struct {
	coverage
	start, end int32 // the last phrase; start is 0 where orientations do not depend on it
}

func (p *place) hash() uint64 {
	return numeric.Mix(p.window<<20^p.window>>44^uint64(p.gap), uint64(p.end)<<32|uint64(p.start))
}

// A hypothesis stands for all partial translations that no later step can tell
// apart. Each is an arc into it.
type hypothesis struct {
	place
	states [MaxModels]lm.State
	exits  [Orientations]float32 // the best score with which it can be left in each orientation
	future float32               // the estimate for the words not covered
	rest   float32               // the same, with the jumps that reaching them takes
	arcs   int32
}

// A group is the hypotheses of a stack that share a place, best first.
type group struct {
	first, count int32 // in Decoder.rows
}

// An edge is a grid of possible extensions: a group's hypotheses by a span's choices.
type edge struct {
	place       // where they arrive
	rows        group
	first, last int32 // in Decoder.choices
	jump        float32
	future      float32
	rest        float32
	orientation Orientation
}

// extendStack prunes the stack that begins at d.hypotheses[first], and leaves an
// edge with a later stack for every step that its survivors can take.
func (d *Decoder) extendStack(first, covered int) {
	stack := d.hypotheses[first:]
	top := impossible
	for i := range stack {
		top = higher(top, best(&stack[i].exits)+stack[i].rest)
	}
	floor := top - d.beam()
	d.ranked = d.ranked[:0]
	for i := range stack {
		if score := best(&stack[i].exits) + stack[i].rest; score >= floor {
			d.ranked = append(d.ranked, rank(score, first+i))
		}
	}
	slices.Sort(d.ranked)
	d.groupByPlace(d.ranked[:min(len(d.ranked), d.limits.Stack)])
	for _, g := range d.groups {
		d.addEdges(g, covered)
	}
}

// groupByPlace appends ranked hypotheses to d.rows, and sets d.groups to those that
// share a place. It sorts by counting, and keeps each survivor's group in the upper
// half of its rank, where the score was.
func (d *Decoder) groupByPlace(survivors []uint64) {
	d.table.Reset(len(survivors))
	d.groups = d.groups[:0]
	for i, r := range survivors {
		h := &d.hypotheses[rankedIndex(r)]
		g, known := d.table.Intern(h.hash(), int32(len(d.groups)))
		if !known {
			d.groups = append(d.groups, group{})
		}
		d.groups[g].count++
		survivors[i] = uint64(g)<<32 | uint64(rankedIndex(r))
	}
	next := int32(len(d.rows))
	for i, g := range d.groups {
		d.groups[i] = group{first: next}
		next += g.count
	}
	d.rows = slices.Grow(d.rows, len(survivors))[:next]
	for _, r := range survivors {
		g := &d.groups[r>>32]
		d.rows[g.first+g.count] = rankedIndex(r)
		g.count++
	}
}

// beam returns Limits.Beam in units of the score.
func (d *Decoder) beam() float32 { return float32(d.limits.Beam * d.nat()) }

// nat is what one unit of language-model log probability scores. Thresholds are
// given in it, so that they do not depend on the scale of the weights.
func (d *Decoder) nat() float32 {
	const least = 0.01 // for weights that all but ignore the language models
	sum := float32(0)
	for i := range d.model.Streams {
		sum += higher(d.weights[LanguageModel+i], 0)
	}
	return higher(sum, least)
}

// addEdges finds the spans that a group may translate next. As in Moses, a step
// may not jump further than the limit, nor end too far to return to the first gap.
func (d *Decoder) addEdges(g group, covered int) {
	h := &d.hypotheses[d.rows[g.first]]
	length, limit := int32(d.problem.length), int32(d.limits.Distortion)
	reach := min(length, h.gap+max(limit, 1))
	if wall, _ := slices.BinarySearch(d.problem.walls, int(h.gap)+1); wall < len(d.problem.walls) {
		reach = min(reach, int32(d.problem.walls[wall]))
	}
	jumpWeight := d.weights[Distortion]
	// Each turn takes one run of uncovered words, from open up to closed.
	for open := h.gap; open < reach; {
		closed := length
		if ahead := h.window >> uint(open-h.gap); ahead != 0 {
			closed = open + int32(bits.TrailingZeros64(ahead))
		}
		elsewhere := h.future - d.future.of(int(open), int(closed))
		for start := max(open, h.end-limit); start < min(closed, reach, h.end+limit+1); start++ {
			last := min(closed, start+int32(d.problem.longest))
			if start != h.gap {
				last = min(last, reach)
			}
			before := elsewhere + d.future.of(int(open), int(start))
			jump := -float32(float32(abs(start-h.end)) * jumpWeight)
			for end := start + 1; end <= last; end++ {
				s := &d.spans[d.problem.spanIndex(int(start), int(end))]
				if s.count == 0 || s.needs != none && !h.has(s.needs) {
					continue
				}
				e := edge{
					place: place{coverage: h.with(start, end), end: end}, rows: g, first: s.first, last: s.first + s.count - 1,
					jump: jump, future: before + d.future.of(int(end), int(closed)), orientation: d.orientation(h, start, end),
				}
				if d.model.Adjacent {
					e.start = start
				}
				e.rest = e.future - float32(float32(e.jumpsAhead(length))*higher(jumpWeight, 0))
				edges := &d.waiting[(covered+int(end-start))&d.ring]
				*edges = append(*edges, e)
			}
		}
		if closed == length {
			break
		}
		open = closed + int32(bits.TrailingZeros64(^(h.window >> uint(closed-h.gap))))
	}
}

// jumpsAhead estimates the distortion still to come: back to the first gap, then
// over what is covered beyond it.
func (p *place) jumpsAhead(length int32) int32 {
	if p.gap == length {
		return 0
	}
	return abs(p.end-p.gap) + int32(bits.OnesCount64(p.window))
}

func (d *Decoder) orientation(h *hypothesis, start, end int32) Orientation {
	switch {
	case start == h.end:
		return Monotone
	case d.model.Adjacent && end == h.start:
		return Swap
	case d.model.Adjacent:
		return JumpRight
	case start > h.end && h.hasAll(h.end, start):
		return Monotone
	case start > h.end:
		return JumpRight
	case h.hasAll(end, h.end):
		return Swap
	}
	return JumpLeft
}

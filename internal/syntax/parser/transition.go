package parser

import "github.com/precedent-mt/precedent/internal/learn"

// The transitions, which are also the classes of the perceptron.
const (
	shift    = iota // the next word goes on the stack
	leftArc         // the top of the stack takes the subtree below it
	rightArc        // the subtree below takes the top
	transitions
)

// A subtree is what features may know about an item on the stack. Zero is no word.
type subtree struct {
	head, first int32
	marker      int32 // its preposition or complementiser
	left, right side
}

// A side sums up the dependents to the left or right of a head.
type side struct {
	outer, inner int32 // the farthest, and the one next to it
	outerMarker  int32
	count        int32
	tags         uint32 // a set of universal tags
}

func (d *side) add(s sentence, dependent *subtree) {
	d.outer, d.inner, d.outerMarker = dependent.head, d.outer, dependent.marker
	d.count++
	d.tags |= 1 << s[dependent.head].coarse
}

// A state is a stack and a place in the sentence. States share the lower parts of their
// stacks, so a transition takes constant time. They name each other by their indexes in
// a chart.
type state struct {
	top      subtree
	below    int32  // the state whose top lies under this one
	next     int32  // the first word not yet shifted
	previous int32  // the state before the last transition
	last     int32  // that transition
	heads    uint64 // a hash of the heads on the stack
	score    int64
}

// A chart holds the states of one sentence. The first has an empty stack, and is below itself.
type chart struct {
	sentence sentence
	states   []state
}

func (c *chart) reset(s sentence) {
	c.sentence, c.states = s, append(c.states[:0], state{next: 1})
}

func (c *chart) allows(from int32, transition int) bool {
	if transition == shift {
		return int(c.states[from].next) <= c.sentence.words()
	}
	return c.states[from].below != 0
}

// arc returns the arc that a transition other than shift would make.
func (c *chart) arc(from int32, transition int) (head, dependent *subtree) {
	top := &c.states[from]
	if transition == leftArc {
		return &top.top, &c.states[top.below].top
	}
	return &c.states[top.below].top, &top.top
}

// apply adds the state that a transition leads to, and returns it.
func (c *chart) apply(from int32, transition int, score int64) int32 {
	old := &c.states[from]
	made := state{next: old.next, previous: from, last: int32(transition), score: score}
	if transition == shift {
		made.top, made.below = subtree{head: old.next, first: old.next}, from
		made.next++
	} else {
		head, dependent := c.arc(from, transition)
		made.top, made.below = *head, c.states[old.below].below
		if transition == leftArc {
			made.top.left.add(c.sentence, dependent)
			made.top.first = dependent.first
		} else {
			made.top.right.add(c.sentence, dependent)
		}
		if c.sentence[dependent.head].marks {
			made.top.marker = dependent.head
		}
	}
	made.heads = learn.Hash(c.states[made.below].heads, uint64(made.top.head))
	c.states = append(c.states, made)
	return int32(len(c.states) - 1)
}

// headsAt returns the head of each word in a final state, counting from 1.
func (c *chart) headsAt(final int32) []int {
	heads := make([]int, c.sentence.words()+1)
	for at := final; at != 0; at = c.states[at].previous {
		if s := &c.states[at]; s.last != shift {
			head, dependent := c.arc(s.previous, int(s.last))
			heads[dependent.head] = int(head.head)
		}
	}
	return heads
}

// oracle returns the transitions that build a projective tree, each arc as early as it can be.
func oracle(heads []int) []uint8 {
	waiting := make([]int, len(heads))
	for _, head := range heads[1:] {
		waiting[head]++
	}
	var path []uint8
	var stack []int
	for word := 1; word < len(heads); word++ {
		path, stack = append(path, shift), append(stack, word)
		for n := len(stack); n > 1; n-- {
			below, top := stack[n-2], stack[n-1]
			transition := uint8(rightArc)
			if heads[below] == top {
				transition, stack[n-2] = leftArc, top
			} else if heads[top] != below || waiting[top] > 0 {
				break
			}
			path, stack = append(path, transition), stack[:n-1]
			waiting[stack[n-2]]--
		}
	}
	return path
}

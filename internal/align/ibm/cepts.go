package ibm

import "iter"

// none ends a list of French positions.
const none = -1

// A cept is an English word with the French words that it produces.
type cept struct {
	first          int // of its French words, or none
	fertility, sum int // of their positions
	class          Class
}

// cepts is an alignment in a form that is quick to change. Cept 0 is the empty word,
// so English positions count from 1 here.
type cepts struct {
	english []cept
	owner   []int // by French position, its cept
	next    []int // by French position, the next one of its cept, or none
	french  []Class
}

// A change leads to a neighbour: it moves a French word to another cept and, if it is a
// swap, one of that cept's words the other way.
type change struct {
	word, to int
	partner  int // none for a move
}

// attach gives a French word, which has no cept, to one.
func (c *cepts) attach(j, i int) {
	e := &c.english[i]
	link := &e.first
	for *link != none && *link < j {
		link = &c.next[*link]
	}
	c.next[j], *link, c.owner[j] = *link, j, i
	e.fertility, e.sum = e.fertility+1, e.sum+j
}

func (c *cepts) detach(j int) {
	e := &c.english[c.owner[j]]
	link := &e.first
	for *link != j {
		link = &c.next[*link]
	}
	*link = c.next[j]
	e.fertility, e.sum = e.fertility-1, e.sum-j
}

// apply makes a change and returns the one that undoes it.
func (c *cepts) apply(ch change) change {
	from := c.owner[ch.word]
	c.detach(ch.word)
	c.attach(ch.word, ch.to)
	if ch.partner != none {
		c.detach(ch.partner)
		c.attach(ch.partner, from)
	}
	return change{ch.word, from, ch.partner}
}

// follower returns the cept that Model 4 places relative to cept i, or would if that had
// any words. If there is none it returns i.
func (c *cepts) follower(i int) int {
	for k := i + 1; i > 0 && k < len(c.english); k++ {
		if c.english[k].fertility > 0 {
			return k
		}
	}
	return i
}

// touched lists, once each, the cepts whose words or jumps a change can alter.
func (c *cepts) touched(ch change, room *[4]int) []int {
	a, b := min(c.owner[ch.word], ch.to), max(c.owner[ch.word], ch.to)
	room[0], room[1] = a, b
	list := room[:2]
	if after := c.follower(a); a < after && after < b {
		list = append(list, after)
	}
	if after := c.follower(b); after > b {
		list = append(list, after)
	}
	return list
}

// jumps yields Model 4's distortion row and offset for each French word of a cept.
func (c *cepts) jumps(i int) iter.Seq2[int, int] {
	return func(yield func(row, offset int) bool) {
		j := c.english[i].first
		if i == 0 || j == none {
			return
		}
		centre, class := -1, StartClass
		for k := i - 1; k > 0; k-- {
			if e := &c.english[k]; e.fertility > 0 {
				centre, class = Centre(e.sum, e.fertility), e.class
				break
			}
		}
		row, offset := headRow(class, c.french[j]), j-centre
		for yield(row, offset) && c.next[j] != none {
			row, offset, j = tailRow(c.french[c.next[j]]), c.next[j]-j, c.next[j]
		}
	}
}

func (c *cepts) alignment() Alignment {
	a := make(Alignment, len(c.owner))
	for j, i := range c.owner {
		a[j] = int16(i - 1)
	}
	return a
}

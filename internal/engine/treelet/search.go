package treelet

import (
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A hypothesis is a translation of a subtree.
type hypothesis struct {
	run
	score float32
	head  uint32 // the word at its root
	rule  *rule  // nil where the roots of a sentence are joined
	// ranks has the place of each slot's translation in its list, and then that of each word's order.
	ranks [mostSlots + mostRuleWords]uint8
	cell  uint64 // a hash of the rule and the ranks
	// pieces are in the order of the output. Each is a hypothesis, or the complement of a
	// word of the rule.
	pieces   []int32
	ordering [fluency - pairFeatures]float32 // its own share of those features
	next     int32                           // the next best with the same head and ends, or -1
}

// A chart holds the hypotheses of a sentence, and the room to make them.
type chart struct {
	hypotheses []hypothesis
	choices    []choice
	queue      queue
	ranked     []uint64
	seen       numeric.Index
	sequence   []int32
	wordPlaces [mostRuleWords]int

	rules     arena[rule]
	ruleWords arena[ruleWord]
	slots     arena[slot]
	covers    arena[cover]
	orders    arena[order]
	items     arena[int8]
	numbers   arena[int32]
}

func (c *chart) reset() {
	c.hypotheses = c.hypotheses[:0]
	for _, a := range []interface{ reset() }{&c.rules, &c.ruleWords, &c.slots, &c.covers, &c.orders, &c.items, &c.numbers} {
		a.reset()
	}
}

// joinGain is what the language model tends to gain, in nats, when a run gets its context.
const joinGain = 2

// fullSearch is the most words in a sentence that get all their pops. A longer one shares as
// many among its words, which bounds the chart.
const fullSearch = 60

// translate lists the best translations of a subtree, given those of all below it.
func (d *Decoder) translate(node int) {
	first := len(d.hypotheses)
	d.queue = d.queue[:0]
	d.seen.Reset(8 * d.limits.Pops)
	d.offer(node)
	for _, c := range d.choose(node) {
		if r := d.newRule(c, node); r != nil {
			d.try(r, &[mostSlots + mostRuleWords]uint8{}, numeric.Mix(0, uint64(len(d.hypotheses))))
		}
	}
	for pops := d.limits.Pops * fullSearch / max(fullSearch, len(d.nodes)); pops > 0 && len(d.queue) > 0; pops-- {
		d.tryNeighbours(d.queue.pop())
	}
	state, head := &d.nodes[node], d.tree.nodes[node].head
	if head < 0 { // the ends of the sentence have yet to be scored
		state.list = d.rank(first, 4*d.limits.List)
		return
	}
	if state.list = d.rank(first, d.limits.List); len(state.list) > 0 {
		best := &d.hypotheses[state.list[0]]
		state.promise = best.score + float32(joinGain*float32(d.weights[fluency]*float32(numeric.OneIf(best.length > 0))))
		d.nodes[head].below += state.promise
	}
}

// tryNeighbours tries what differs from a hypothesis by one step down one list.
func (d *Decoder) tryNeighbours(of int32) {
	r, ranks, cell := d.hypotheses[of].rule, d.hypotheses[of].ranks, d.hypotheses[of].cell
	// The more subtrees a rule leaves uncovered, the shorter are their lists.
	depth := max(2, 2*d.limits.List/max(2, len(r.slots)))
	for k := range len(r.slots) + len(r.words) {
		var size int
		if k < len(r.slots) {
			size = min(depth, len(d.nodes[r.slots[k].node].list))
		} else {
			size = len(r.words[k-len(r.slots)].orders)
		}
		if ranks[k]++; int(ranks[k]) < size {
			d.try(r, &ranks, cell+numeric.Mix(1, uint64(k)))
		}
		ranks[k]--
	}
}

// try scores a combination and queues it, unless it has been tried or puts literals out of order.
func (d *Decoder) try(r *rule, ranks *[mostSlots + mostRuleWords]uint8, cell uint64) {
	if _, tried := d.seen.Intern(cell, 0); tried {
		return
	}
	d.hypotheses = append(d.hypotheses, hypothesis{rule: r, ranks: *ranks, cell: cell, head: r.words[r.top].word, next: -1})
	index := len(d.hypotheses) - 1
	if !d.assemble(&d.hypotheses[index]) {
		d.hypotheses[index].score = impossible
		return
	}
	h := &d.hypotheses[index]
	score := h.score
	if int(d.tree.nodes[r.words[r.top].source].size) == len(d.nodes) { // its context is known, and should guide the search
		whole := d.opening
		whole.addRun(d.language, &h.run)
		whole.close(d.language)
		score += d.weigh(&whole)
	}
	d.queue.push(rankOf(score, index))
}

const impossible = -math.MaxFloat32

// rank returns up to n of the hypotheses from first on, the best first. Of those that score
// alike in any company only the best is listed, and the others hang on it.
func (d *Decoder) rank(first, n int) []int32 {
	d.ranked = d.ranked[:0]
	for i := first; i < len(d.hypotheses); i++ {
		if score := d.hypotheses[i].score; score > impossible {
			d.ranked = append(d.ranked, rankOf(score, i))
		}
	}
	slices.Sort(d.ranked)
	d.seen.Reset(2 * len(d.ranked))
	list := d.numbers.take(min(n, len(d.ranked)))[:0]
	for _, rank := range d.ranked {
		index := int32(uint32(rank))
		h := &d.hypotheses[index]
		if _, repeated := d.seen.Intern(numeric.Mix(h.hash, uint64(h.head)), 0); repeated {
			continue
		}
		last, known := d.seen.Intern(numeric.Mix(h.ends(), uint64(h.head)), index)
		if known {
			for d.hypotheses[last].next >= 0 {
				last = d.hypotheses[last].next
			}
			d.hypotheses[last].next = index
		} else if len(list) < n {
			list = append(list, index)
		}
	}
	return list
}

// joinRoots puts the translations of the roots one after another, between the marks for the
// ends of a sentence. It returns the best whole that has any words, or -1.
func (d *Decoder) joinRoots() int32 {
	d.hypotheses = append(d.hypotheses, hypothesis{run: d.opening, next: -1})
	list := []int32{int32(len(d.hypotheses) - 1)}
	for root, n := range d.tree.nodes {
		if n.head >= 0 {
			continue
		}
		first := len(d.hypotheses)
		for i, left := range list {
			rights := d.nodes[root].list
			for _, right := range rights[:(len(rights)+i)/(i+1)] {
				h := d.extension(left, right)
				h.addRun(d.language, &d.hypotheses[right].run)
				h.score += d.hypotheses[right].score + d.weigh(&h.run)
			}
		}
		list = d.rank(first, 4*d.limits.List)
	}
	first := len(d.hypotheses)
	for _, whole := range list {
		if d.hypotheses[whole].length == reach {
			continue
		}
		h := d.extension(whole)
		h.close(d.language)
		h.score += d.weigh(&h.run)
	}
	if list = d.rank(first, 1); len(list) == 0 {
		return -1
	}
	return list[0]
}

// extension adds a hypothesis with some pieces, of which only the first is scored yet.
func (d *Decoder) extension(pieces ...int32) *hypothesis {
	left := &d.hypotheses[pieces[0]]
	h := hypothesis{run: left.run, score: left.score, pieces: d.numbers.keep(pieces), next: -1}
	h.gain = 0
	d.hypotheses = append(d.hypotheses, h)
	return &d.hypotheses[len(d.hypotheses)-1]
}

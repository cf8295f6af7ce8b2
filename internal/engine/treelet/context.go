package treelet

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A contextModel counts the translations of each word in its contexts. It sees across the
// edges of a treelet, as overlapping phrases would.
type contextModel struct {
	slots []uint64 // open addressing: the top of a key, and a count
	used  int
}

const (
	countBits = 24
	countMask = 1<<countBits - 1
	// contextPrior is how many sightings a wider context counts for in a narrower one.
	contextPrior = 4
	// anyOutcome stands for all outcomes together.
	anyOutcome = 1
)

func (c *contextModel) find(key uint64) *uint64 {
	i, _ := bits.Mul64(key&^countMask, uint64(len(c.slots)))
	for c.slots[i] != 0 && c.slots[i]^key > countMask {
		if i++; i == uint64(len(c.slots)) {
			i = 0
		}
	}
	return &c.slots[i]
}

func (c *contextModel) add(context, outcome uint64) {
	for _, key := range [...]uint64{numeric.Mix(context, outcome), numeric.Mix(context, anyOutcome)} {
		slot := c.find(key)
		c.used += numeric.OneIf(*slot == 0)
		*slot = key&^countMask | min(*slot&countMask+1, countMask)
	}
	if 4*c.used > 3*len(c.slots) {
		c.resize(2 * len(c.slots))
	}
}

func (c *contextModel) resize(size int) {
	old := c.slots
	c.slots = make([]uint64, size)
	for _, slot := range old {
		if slot != 0 {
			*c.find(slot) = slot
		}
	}
}

// probability returns that of an outcome in a context, given that in a wider one.
func (c *contextModel) probability(context, outcome uint64, wider float32) float32 {
	total := float32(*c.find(numeric.Mix(context, anyOutcome)) & countMask)
	if total == 0 {
		return wider
	}
	return (float32(*c.find(numeric.Mix(context, outcome))&countMask) + float32(contextPrior*wider)) / (total + contextPrior)
}

// The contexts of a node. The first linkedKinds predict its linked words, and the others those
// with no link that hang on them.
const (
	wordAlone = iota
	inRole
	underHead
	afterWord
	beforeWord
	looseByRole
	looseByMarker
	looseByHead
	looseByWord
	contexts

	linkedKinds = looseByRole
)

func (t *Tree) contexts(i int) (keys [contexts]uint64) {
	n := &t.nodes[i]
	role, head := n.relation*31+n.tag, t.wordAt(int(n.head))
	for kind, parts := range [contexts][2]uint32{
		wordAlone: {n.word}, inRole: {n.word, role}, underHead: {n.word, head}, afterWord: {n.word, t.wordAt(i - 1)}, beforeWord: {n.word, t.wordAt(i + 1)},
		looseByRole: {role}, looseByMarker: {role, n.marker}, looseByHead: {role + n.marker, head}, looseByWord: {role, n.word},
	} {
		keys[kind] = numeric.Mix(numeric.Mix(0, uint64(kind)), uint64(parts[0])<<32|uint64(parts[1]))
	}
	return keys
}

// outcomes returns a hash of the words that are linked to a source node, and one of those
// with no link that hang on them.
func (t *target) outcomes(source int) (linked, loose uint64) {
	if anchor := t.anchors[source]; anchor >= 0 && int(t.words[anchor].source) != source {
		return numeric.Mix(1, uint64(t.words[anchor].word)), 0
	}
	for j, w := range t.words {
		switch {
		case int(w.source) != source || w.word == blank:
		case !w.loose:
			linked = numeric.Mix(linked, uint64(w.word))
		case w.head >= 0:
			loose = numeric.Mix(loose, uint64(w.word)<<1|uint64(numeric.OneIf(j < int(w.head))))
		}
	}
	return linked, loose
}

func countContexts(examples []example) contextModel {
	c := contextModel{slots: make([]uint64, 64)}
	for k := range examples {
		e := &examples[k]
		for i := range e.nodes {
			linked, loose := e.outcomes(i)
			for kind, key := range e.contexts(i) {
				if kind < linkedKinds {
					c.add(key, linked)
				} else if linked != 0 {
					c.add(key, loose)
				}
			}
		}
	}
	c.resize(c.used*3/2 + 1)
	return c
}

// unseen is the probability of an outcome before anything is known.
const unseen = 1e-3

// linkedScores returns the log probability of a node's words, and by how much each of its
// contexts changes that.
func (c *contextModel) linkedScores(keys *[contexts]uint64, outcome uint64) (scores [linkedKinds]float32) {
	alone := c.probability(keys[wordAlone], outcome, unseen)
	scores[wordAlone] = numeric.Log32(alone)
	for kind := inRole; kind < linkedKinds; kind++ {
		scores[kind] = numeric.Log32(c.probability(keys[kind], outcome, alone) / alone)
	}
	return scores
}

// looseScores returns the log probabilities of a node's words with no link, by its head and
// by its own word.
func (c *contextModel) looseScores(keys *[contexts]uint64, outcome uint64) [2]float32 {
	wider := c.probability(keys[looseByMarker], outcome, c.probability(keys[looseByRole], outcome, unseen))
	return [2]float32{
		numeric.Log32(c.probability(keys[looseByHead], outcome, wider)), numeric.Log32(c.probability(keys[looseByWord], outcome, wider)),
	}
}

package treelet

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// An option is a treelet pair where it matches.
type option struct {
	target
	nodes    []uint8 // ascending
	wildcard bool
	// given, if set, has words that do not come from the examples. They stay together, and
	// the target's one word stands for them.
	given    *decoder.Option
	examples [2]uint32
	features [pairFeatures]float32
	score    float32
	promise  float32 // with guesses for the language model and for what it leaves uncovered
}

// offers are the options of a sentence.
type offers struct {
	matches      []match
	plain, extra []*option // at the present node, without and with a wildcard
	options      arena[option]
	members      arena[uint8]
	contextIndex numeric.Index
	contextRows  [][linkedKinds]float32
}

func (o *offers) reset() {
	o.options.reset()
	o.members.reset()
	o.contextIndex.Reset(1024)
	o.contextRows = o.contextRows[:0]
}

// offer gathers the options that are rooted at a node.
func (d *Decoder) offer(root int) {
	d.plain, d.extra = d.plain[:0], d.extra[:0]
	d.matches = d.tree.appendMatches(d.matches[:0], root, int(d.model.table.size))
	for k := range d.matches {
		m := &d.matches[k]
		if !slices.ContainsFunc(m.nodes(), func(i uint8) bool { return m.translates(i) && d.nodes[i].forced }) {
			d.offerPairs(m)
		}
	}
	d.offerOthers(root)
}

// offerPairs adds the translations of a match that are frequent enough.
func (d *Decoder) offerPairs(m *match) {
	table := &d.model.table
	source, first, end := table.find(d.tree.key(m))
	for i := first; i < end; i++ {
		e, target := &table.entries[i], table.target(i, int(m.size))
		if i > first && (e.probability < d.limits.Threshold || e.probability*d.limits.Ratio < table.entries[first].probability) {
			break
		}
		drops := target.empty()
		if drops && !d.mayDrop {
			continue
		}
		o := d.newOption(target, m.nodes())
		o.wildcard, o.examples = m.wildcard, e.examples
		f := &o.features
		f[phrasal.LexicalForward], f[phrasal.LexicalBackward] = e.forward, e.backward
		if m.inserts() {
			f[phrasal.Phrases], f[insertions] = 0, 1
			d.admit(o, int(m.root))
			continue
		}
		f[phrasal.Forward], f[phrasal.UsableShare] = numeric.Log32(e.probability), numeric.Log32(float32(source.usable)/float32(source.occurrences))
		f[phrasal.PairRarity], f[phrasal.SourceRarity] = 1/max(1, e.count), 1/float32(source.usable)
		f[phrasal.Dropped], f[wildcards], f[gaps] = float32(numeric.OneIf(drops)), float32(numeric.OneIf(m.wildcard)), float32(m.gaps())
		if !drops {
			f[phrasal.Backward], f[phrasal.TargetRarity] = numeric.Log32(e.count/max(1, e.targetCount)), 1/max(1, e.targetCount)
		}
		d.admit(o, int(m.root))
	}
}

func (d *Decoder) newOption(t target, nodes []uint8) *option {
	o := &d.options.take(1)[0]
	*o = option{target: t, nodes: d.members.keep(nodes)}
	o.features[phrasal.Phrases] = 1
	return o
}

// admit completes the scores of an option, and offers it.
func (d *Decoder) admit(o *option, root int) {
	var alone run
	if o.given != nil {
		alone.addWords(d.language, o.given.Words()...)
	} else {
		for _, w := range o.words {
			if w.word != blank {
				alone.addWords(d.language, w.word)
			}
			o.features[phrasal.LooseTarget] += float32(numeric.OneIf(w.loose))
		}
		d.weighContexts(o, root)
	}
	o.features[targetWords] = float32(alone.length)
	o.score = numeric.Dot(o.features[:], d.weights[:])
	o.promise = o.score + d.weigh(&alone)
	for _, i := range o.nodes {
		if int(i) != root {
			o.promise += d.nodes[i].below - d.nodes[i].promise
		}
	}
	if o.wildcard {
		d.extra = append(d.extra, o)
	} else {
		d.plain = append(d.plain, o)
	}
}

func (d *Decoder) weighContexts(o *option, root int) {
	add := func(first int, scores []float32, sign float32) {
		for k, score := range scores {
			o.features[first+k] += float32(sign * score)
		}
	}
	for source, i := range o.nodes {
		linked, loose := o.outcomes(source)
		if o.wildcard && int(i) == root {
			if loose != 0 { // the root's own pair was scored as having no such words
				add(looseContexts, d.contextScores(i, loose, true), 1)
				add(looseContexts, d.contextScores(i, 0, true), -1)
			}
			continue
		}
		add(linkedContexts, d.contextScores(i, linked, false), 1)
		if linked == 0 {
			o.features[phrasal.LooseSource]++
		} else {
			add(looseContexts, d.contextScores(i, loose, true), 1)
		}
	}
}

// contextScores returns those of a node's linked words, or of those with no link.
func (d *Decoder) contextScores(node uint8, outcome uint64, loose bool) []float32 {
	at, known := d.contextIndex.Intern(numeric.Mix(numeric.Mix(0, uint64(node)<<1|uint64(numeric.OneIf(loose))), outcome), int32(len(d.contextRows)))
	switch keys := &d.nodes[node].contexts; {
	case known:
	case loose:
		scores := d.model.contexts.looseScores(keys, outcome)
		d.contextRows = append(d.contextRows, [linkedKinds]float32{scores[0], scores[1]})
	default:
		d.contextRows = append(d.contextRows, d.model.contexts.linkedScores(keys, outcome))
	}
	if loose {
		return d.contextRows[at][:pairFeatures-looseContexts]
	}
	return d.contextRows[at][:]
}

package phrase

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

const (
	// localFactor is Brown's bonus for each further fragment found in an example.
	localFactor = 10
	// mostAnchors is how many of the last sentence's examples pass on a bonus.
	mostAnchors = 8
	// voteSharpness is how quickly an example's vote falls with its similarity.
	voteSharpness = 8
	// originDecay is the weight of a sentence against the next, in judging origins.
	originDecay = 0.5
)

// window is Brown's bonus for an example at each distance from one used before.
var window = [...]float32{10, 5, 2}

// A witness is an example whose occurrences get a second look.
type witness struct {
	similar
	neighbour float32
	vote      float32
	learned   float32 // 1 if added since training, -1 if a later example corrects it
}

// A sighting is a phrase pair for a span of the sentence, found in a witness.
type sighting struct {
	span, witness int32
	key           uint64
	box           bitext.Box
}

// A booster holds what the bonuses of one sentence are computed from. The counts that
// need no context are cached with the fragments; a bonus only concerns the few
// examples that are witnesses.
type booster struct {
	ranker    ranker
	witnesses []witness
	index     numeric.Index
	sightings []sighting // by span
	affinity  [64]float32
	likely    uint64 // the origins with any affinity
	boosted   []boosted
	option    decoder.Option
}

func (c *booster) gather(d *Decoder) {
	c.witnesses, c.sightings = c.witnesses[:0], c.sightings[:0]
	bonuses := d.settings.Bonuses
	if bonuses&phrasal.Local != 0 {
		c.addSimilar(d)
	}
	if bonuses&phrasal.Neighbour != 0 && len(d.before) > 0 {
		c.addNeighbours(d)
	}
	if bonuses&phrasal.Origin != 0 {
		c.weighOrigins(d)
	}
	for i := range c.witnesses {
		c.sight(d, i)
	}
	slices.SortStableFunc(c.sightings, func(a, b sighting) int { return cmp.Compare(a.span, b.span) })
}

func (c *booster) addSimilar(d *Decoder) {
	corpus := d.model.corpus
	source := func(at bitext.Place) []uint32 { return corpus.Segments[at.Segment].Source.Words(int(at.Pair)) }
	var votes, nearest float32
	for _, s := range c.ranker.similarTo(d.sentence, corpus) {
		w := witness{similar: s, vote: float32(numeric.Exp(float64(voteSharpness * s.similarity)))}
		if s.place.Learned() {
			w.learned = 1
		}
		for _, newer := range c.witnesses { // equal sources are listed newest first
			if newer.learned > 0 && slices.Equal(source(newer.place), source(s.place)) {
				w = witness{similar: similar{place: s.place, similarity: s.similarity}, learned: -1}
			}
		}
		c.witnesses = append(c.witnesses, w)
		votes, nearest = votes+w.vote, max(nearest, s.similarity)
	}
	for i := range c.witnesses {
		c.witnesses[i].vote *= nearest / votes
	}
}

// addNeighbours spreads the last sentence's retrievals over the examples around
// them, as far as their documents go.
func (c *booster) addNeighbours(d *Decoder) {
	corpus := d.model.corpus
	c.index.Reset(len(c.witnesses) + 2*len(window)*mostAnchors)
	for i := range c.witnesses {
		c.index.Intern(c.witnesses[i].place.Hash(), int32(i))
	}
	anchors := c.ranker.similarTo(d.before[0], corpus)
	for _, anchor := range anchors[:min(len(anchors), mostAnchors)] {
		for distance := 1 - len(window); distance < len(window); distance++ {
			place, ok := corpus.Neighbour(anchor.place, distance)
			if !ok {
				continue
			}
			at, known := c.index.Intern(place.Hash(), int32(len(c.witnesses)))
			if !known {
				c.witnesses = append(c.witnesses, witness{similar: similar{place: place}})
			}
			c.witnesses[at].neighbour += float32(window[max(distance, -distance)] * anchor.accesses)
		}
	}
}

// originBit is an origin's place in a set of origins. Beyond 64, some share one.
func originBit(origin uint32) uint64 { return 1 << (origin % 64) }

// weighOrigins shares a weight of 1 among the origins of the examples that resemble
// this sentence and those before it.
func (c *booster) weighOrigins(d *Decoder) {
	corpus := d.model.corpus
	clear(c.affinity[:])
	c.likely = 0
	total := float32(0)
	add := func(s *Sentence, weight float32) {
		for _, example := range c.ranker.similarTo(s, corpus) {
			share := float32(weight * example.merit())
			c.affinity[corpus.Facts(example.place).Origin%64] += share
			total += share
		}
	}
	add(d.sentence, 1)
	weight := float32(1)
	for _, before := range d.before {
		weight *= originDecay
		add(before, weight/4)
	}
	for i := range c.affinity {
		if c.affinity[i] > 0 {
			c.affinity[i] /= total
			c.likely |= 1 << i
		}
	}
}

// sight makes the second pass over one witness: it extracts every pair that the
// example gives for any span of the sentence.
func (c *booster) sight(d *Decoder, witness int) {
	x, input := &d.extractor, d.sentence.ids
	d.model.corpus.Pair(c.witnesses[witness].place, &x.pair)
	words := x.pair.Source.Words
	for start, first := range input {
		for at, word := range words {
			if word != first {
				continue
			}
			for n := 1; n <= min(decoder.MaxPhrase, len(input)-start, len(words)-at) && input[start+n-1] == words[at+n-1]; n++ {
				for _, box := range x.project(at, at+n, false) {
					key, _ := x.identify(box)
					c.sightings = append(c.sightings, sighting{int32(spanIndex(start, start+n)), int32(witness), key, box})
				}
			}
		}
	}
}

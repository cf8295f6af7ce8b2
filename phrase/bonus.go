package phrase

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A boosted is a candidate with what the witnesses add to it.
type boosted struct {
	*candidate
	support
	last int32 // the witness last counted
}

// support sums the witnesses of a translation, or of all translations of a span.
type support struct {
	local, neighbour, vote float32
	nearest, learned       float32
	corrected              float32
	witness                uint32
}

func (s *support) add(w *witness, example uint32, length int) {
	// Fragments inside the span are retrieved from every example that has it.
	if further := w.accesses - float32(length*(length+1)/2); further > 0 {
		s.local += float32(localFactor * further)
	}
	s.neighbour += w.neighbour
	s.vote += w.vote
	nearness := float32(w.similarity * w.similarity)
	switch {
	case w.learned < 0:
		s.corrected = max(s.corrected, nearness)
		return
	case w.learned > 0:
		s.learned = max(s.learned, nearness*nearness)
	}
	if nearness > s.nearest {
		s.nearest, s.witness = nearness, example
	}
}

// options yields the translations of a span, with their bonuses.
func (c *booster) options(d *Decoder, start, end int) iter.Seq[*decoder.Option] {
	return func(yield func(*decoder.Option) bool) {
		f := &d.fragments[spanIndex(start, end)]
		if len(f.candidates) == 0 {
			return
		}
		all := c.boost(d, f, start, end)
		for i := range c.boosted {
			b := &c.boosted[i]
			c.option = decoder.Option{Phrase: &b.Phrase, Witness: b.witness}
			if d.settings.Bonuses != 0 {
				c.setBonuses(d.settings.Bonuses, b, f.usable, &all, float32(end-start))
			}
			if !yield(&c.option) {
				return
			}
		}
	}
}

// boost fills c.boosted with a span's candidates, and those that only the witnesses
// have: the sample may have missed the very example that is nearest.
func (c *booster) boost(d *Decoder, f *fragment, start, end int) (all support) {
	c.boosted = c.boosted[:0]
	for i := range f.candidates {
		c.boosted = append(c.boosted, boosted{candidate: &f.candidates[i], last: -1})
	}
	span := int32(spanIndex(start, end))
	first, _ := slices.BinarySearchFunc(c.sightings, span, func(s sighting, span int32) int { return cmp.Compare(s.span, span) })
	last := int32(-1)
	for i := first; i < len(c.sightings) && c.sightings[i].span == span; i++ {
		s := &c.sightings[i]
		w := &c.witnesses[s.witness]
		example := d.model.corpus.Facts(w.place).Example
		if s.witness != last {
			all.add(w, example, end-start)
			last = s.witness
		}
		at := slices.IndexFunc(c.boosted, func(b boosted) bool { return b.key == s.key })
		if at < 0 {
			if w.similarity < rescueFrom || s.box.Width() == 0 {
				continue
			}
			at = len(c.boosted)
			c.boosted = append(c.boosted, boosted{candidate: d.rescue(f, w, s), last: -1})
		}
		if b := &c.boosted[at]; b.last != s.witness {
			b.add(w, example, end-start)
			b.last = s.witness
		}
	}
	return all
}

// correctionFactor makes what has been corrected lose, however well the older
// examples and the language model speak for it.
const correctionFactor = 3

// rescueFrom is the similarity from which a witness may add a translation of its own.
const rescueFrom = 0.3

// rescue scores a translation as seen once, in the witness.
func (d *Decoder) rescue(f *fragment, w *witness, s *sighting) *candidate {
	x := &d.extractor
	d.model.corpus.Pair(w.place, &x.pair)
	t := tally{key: s.key}
	weight := d.model.corpus.Weight(&x.pair.Facts)
	t.add(&x.pair, w.place, s.box, 0, weight, float32(weight*x.recency(w.place)))
	rescued := d.newCandidate()
	target := x.pair.Target.Words[s.box.TargetStart:s.box.TargetEnd]
	x.score(&t, f.totals, d.model.targetTotal(target, d.model.corpus.TargetCount(target...)), rescued)
	return rescued
}

func (c *booster) setBonuses(enabled phrasal.Bonus, b *boosted, usable float32, all *support, length float32) {
	// Brown reweights the occurrences and takes relative frequencies anew. The
	// change that this makes is a feature of its own, so tuning can set its strength.
	change := func(own, all float32) float32 {
		if all == 0 {
			return 0
		}
		return numeric.Log32((1 + own/b.count) / (1 + all/usable))
	}
	bonuses := &c.option.Bonuses
	bonuses[phrasal.LocalBonus] = change(b.local, all.local)
	bonuses[phrasal.NeighbourBonus] = change(b.neighbour, all.neighbour)
	bonuses[phrasal.NearestBonus] = length * b.nearest
	bonuses[phrasal.VoteBonus] = length * b.vote
	bonuses[phrasal.ContradictedBonus] = length * (all.nearest - b.nearest)
	if bonuses[phrasal.LearnedBonus] = length * b.learned; b.learned == 0 {
		bonuses[phrasal.LearnedBonus] = -correctionFactor * length * b.corrected
	}
	if enabled&phrasal.Recency != 0 {
		bonuses[phrasal.RecencyBonus] = b.recency
	}
	if enabled&phrasal.Origin != 0 {
		affinity := float32(0)
		for origins := b.origins & c.likely; origins != 0; origins &= origins - 1 {
			affinity += c.affinity[bits.TrailingZeros64(origins)]
		}
		bonuses[phrasal.OriginBonus] = length * affinity
	}
}

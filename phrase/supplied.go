package phrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Supply gives translations for the words from Start up to End, at most
// decoder.MaxPhrase of them (Koehn 2003, chapter 5).
type Supply struct {
	Start, End   int
	Alternatives []Alternative
	// Forced says that one of them must be used. A phrase from the examples may still
	// cover the words, if it contains one: that is how their neighbours come to agree.
	Forced bool
}

// An Alternative is one supplied translation.
type Alternative struct {
	Words       []uint32
	Probability float32
}

// containedIn reports whether one of the likeliest alternatives is among the words. The
// others must pay for their lower probability, which a longer phrase would let them dodge.
func (s *Supply) containedIn(words []uint32) bool {
	return slices.ContainsFunc(s.Alternatives, func(a Alternative) bool {
		if slices.ContainsFunc(s.Alternatives, func(other Alternative) bool { return other.Probability > a.Probability }) {
			return false
		}
		for i := 0; i+len(a.Words) <= len(words); i++ {
			if slices.Equal(words[i:i+len(a.Words)], a.Words) {
				return true
			}
		}
		return false
	})
}

// allows reports whether the words from start up to end may be translated so.
func (s *Sentence) allows(start, end int, target []uint32) bool {
	for i := range s.Supplies {
		supply := &s.Supplies[i]
		if supply.Forced && start < supply.End && supply.Start < end &&
			(start > supply.Start || end < supply.End || end-start == supply.End-supply.Start || !supply.containedIn(target)) {
			return false
		}
	}
	return true
}

// offerSupplied adds the supplied translations of a span.
func (d *Decoder) offerSupplied(problem *decoder.Problem, start, end, shift int) {
	for _, supply := range d.sentence.Supplies {
		if supply.Start != start || supply.End != end {
			continue
		}
		for i, a := range supply.Alternatives {
			// Only its edges bear on the words around it, so a long one is cut in the middle.
			const head = decoder.MaxPhrase / 2
			words := a.Words
			if len(words) > decoder.MaxPhrase {
				words = slices.Concat(words[:head], words[len(words)-decoder.MaxPhrase+head:])
			}
			p := d.outsider(words...)
			setProbability(p, a.Probability)
			option := problem.Add(start+shift, end+shift, p)
			option.Tag, option.Choice = Supplied, uint16(i)
		}
	}
}

// setProbability lets one probability stand for all four that an extracted pair has.
func setProbability(p *decoder.Phrase, probability float32) {
	for score := forward; score <= lexicalBackward; score++ {
		p.Scores[score] = numeric.Log32(probability)
	}
}

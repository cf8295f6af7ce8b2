package phrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// containedIn reports whether one of a supply's likeliest alternatives is among the words. The
// others must pay for their lower probability, which a longer phrase would let them dodge.
func containedIn(s *phrasal.Supply, words []uint32) bool {
	return slices.ContainsFunc(s.Alternatives, func(a phrasal.Alternative) bool {
		if slices.ContainsFunc(s.Alternatives, func(other phrasal.Alternative) bool { return other.Probability > a.Probability }) {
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
			(start > supply.Start || end < supply.End || end-start == supply.End-supply.Start || !containedIn(supply, target)) {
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
			option := problem.Add(start+shift, end+shift, (*maker)(d).Outsider(words, a.Probability))
			option.Tag, option.Choice = phrasal.Supplied, uint16(i)
		}
	}
}

// A maker is a Decoder as a phrasal.Maker.
type maker Decoder

func (m *maker) Blank() *decoder.Phrase { return (*Decoder)(m).newPhrase() }

// Outsider lets one probability stand for all four that an extracted pair has.
func (m *maker) Outsider(target []uint32, probability float32) *decoder.Phrase {
	p := (*Decoder)(m).outsider(target...)
	for score := phrasal.Forward; score <= phrasal.LexicalBackward; score++ {
		p.Scores[score] = numeric.Log32(probability)
	}
	return p
}

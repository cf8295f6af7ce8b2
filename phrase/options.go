package phrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// offer gives a problem the options of the words from first up to last, moved
// by shift positions.
func (d *Decoder) offer(problem *decoder.Problem, first, last, shift int) {
	words := d.sentence.Words
	for start := first; start < last; start++ {
		d.constrain(problem, start, shift)
		for end := start + 1; end <= min(last, start+decoder.MaxPhrase); end++ {
			offered := false
			if d.settings.Revise == nil {
				for option := range d.booster.options(d, start, end) {
					offered = d.admit(problem, option, start, end, shift) || offered
				}
			} else {
				options := d.revised(start, end)
				for i := range options {
					offered = d.admit(problem, &options[i], start, end, shift) || offered
				}
			}
			d.offerSupplied(problem, start, end, shift)
			if !d.sentence.allows(start, end, nil) {
				continue
			}
			whole := end-start == words[start].Parts
			if whole && words[start].Unknown || end-start == 1 && !offered {
				problem.Add(start+shift, end+shift, d.copyOf(start, end, offered)).Tag = phrasal.Copied
			}
		}
	}
}

// constrain tells a problem what must be translated before a word.
func (d *Decoder) constrain(problem *decoder.Problem, position, shift int) {
	if d.sentence.Words[position].Begins {
		problem.Wall(position + shift)
	}
	if d.sentence.Words[position].Ordered {
		problem.KeepOrder(position + shift)
	}
}

// admit adds an option to a problem, if the sentence allows it.
func (d *Decoder) admit(problem *decoder.Problem, option *decoder.Option, start, end, shift int) bool {
	if option.Length == 0 && !d.mayDrop || !keepsOrder(option.Phrase, d.sentence.Words[start:end]) || !d.sentence.allows(start, end, option.Words()) {
		return false
	}
	added := problem.Add(start+shift, end+shift, option.Phrase)
	added.Bonuses, added.Witness = option.Bonuses, option.Witness
	return true
}

// allowsDropping reports whether words of the sentence may be left untranslated. In a very
// short one every word matters, and in any one at least one word must remain.
func (d *Decoder) allowsDropping() bool {
	const fewestWords = 4
	for i := range d.sentence.Words {
		if !slices.ContainsFunc(d.fragments[spanIndex(i, i+1)].candidates, func(c candidate) bool { return c.Length == 0 }) {
			return len(d.sentence.Words) >= fewestWords
		}
	}
	return false
}

// keepsOrder reports whether a phrase has its ordered literals in source order.
func keepsOrder(p *decoder.Phrase, source []phrasal.Word) bool {
	last := int8(-1)
	for _, from := range p.From[:p.Length] {
		if from >= 0 && source[from].Ordered {
			if from < last {
				return false
			}
			last = from
		}
	}
	return true
}

// copyScale brings the weights of copying, which must outweigh whole translations,
// into the range of the others, where tuning can move them as freely.
const copyScale = 5

// copyOf returns the phrase that passes a token through.
func (d *Decoder) copyOf(start, end int, hasRivals bool) *decoder.Phrase {
	p := d.outsider(d.sentence.Words[start].Copy)
	if end-start > 1 {
		p.Scores[phrasal.CopiedCompound] = copyScale
	} else if hasRivals {
		p.Scores[phrasal.CopiedWord] = copyScale
	}
	return p
}

// outsider returns a phrase that does not come from the examples.
func (d *Decoder) outsider(words ...uint32) *decoder.Phrase {
	p := d.newPhrase()
	p.Length, p.Scores[phrasal.Phrases] = uint8(copy(p.Target[:], words)), 1
	entering, leaving := d.model.tendencies.Of(nil, p.Words())
	smooth(&p.Entering, &[decoder.Orientations]float32{}, entering)
	smooth(&p.Leaving, &[decoder.Orientations]float32{}, leaving)
	d.model.streams.Prepare(p)
	return p
}

// newPhrase returns a blank phrase that lasts until the next sentence is loaded.
func (d *Decoder) newPhrase() *decoder.Phrase { return &d.newCandidate().Phrase }

func (d *Decoder) newCandidate() *candidate {
	d.arena = append(d.arena, candidate{})
	return &d.arena[len(d.arena)-1]
}

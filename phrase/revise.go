package phrase

import (
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
)

// A Span is a run of the sentence's words with its translations, on their way to the
// search. Settings.Revise may delete Options, change them, and add others.
//
// What comes after holds whatever it does: options that would lose or repeat a literal,
// or go against a forced Supply, are passed over, and a word left with none is copied.
type Span struct {
	Start, End int
	Words      []Word // those from Start up to End
	// Options share their phrases with other sentences: change one only through Own. With
	// Settings.Bonuses at 0, their Bonuses are free to carry the caller's own features.
	Options []decoder.Option

	decoder *Decoder
}

// Add offers a translation from elsewhere, of up to decoder.MaxPhrase words. For each of
// them, from has the offset of its source word in the span, or -1; a word that stands
// for a literal must come from one. The probability serves as all four translation
// scores. The option's phrase is its own, and the option is valid until the next Add.
func (s *Span) Add(target []uint32, from []int8, probability float32) *decoder.Option {
	p := s.decoder.outsider(target...)
	copy(p.From[:], from)
	setProbability(p, probability)
	s.Options = append(s.Options, decoder.Option{Phrase: p})
	return &s.Options[len(s.Options)-1]
}

// Own gives the i-th option a copy of its phrase, whose scores and examples may be changed.
func (s *Span) Own(i int) *decoder.Phrase {
	p := s.decoder.newPhrase()
	*p, s.Options[i].Phrase = *s.Options[i].Phrase, p
	return p
}

// Options yields the translations that the examples give for a span of the loaded
// sentence, before any revision. Each option is valid until the next, and its phrase
// until the next Load. So one decoder can be a source for another.
func (d *Decoder) Options(start, end int) iter.Seq[*decoder.Option] {
	return d.booster.options(d, start, end)
}

// revised returns the options of a span as Settings.Revise leaves them.
func (d *Decoder) revised(start, end int) []decoder.Option {
	s := &d.span
	*s = Span{Start: start, End: end, Words: d.sentence.Words[start:end], Options: s.Options[:0], decoder: d}
	for option := range d.Options(start, end) {
		s.Options = append(s.Options, *option)
	}
	d.settings.Revise(s)
	return slices.DeleteFunc(s.Options, func(o decoder.Option) bool { return !keepsLiterals(o.Phrase, s.Words) })
}

// keepsLiterals reports whether a phrase has each literal of its source exactly once.
func keepsLiterals(p *decoder.Phrase, source []Word) bool {
	var uses [decoder.MaxPhrase]int
	for _, from := range p.From[:p.Length] {
		if int(from) >= len(source) {
			return false
		}
		if from >= 0 {
			uses[from]++
		}
	}
	for i := range source {
		if source[i].Literal && uses[i] != 1 {
			return false
		}
	}
	return true
}

package phrasal

import "github.com/precedent-mt/precedent/internal/decoder"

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

	Maker Maker
}

// A Maker makes phrases that last until the next sentence is loaded.
type Maker interface {
	// Blank returns a phrase with nothing set.
	Blank() *decoder.Phrase
	// Outsider returns a phrase that does not come from the examples, ready for the search.
	Outsider(target []uint32, probability float32) *decoder.Phrase
}

// Add offers a translation from elsewhere, of up to decoder.MaxPhrase words. For each of
// them, from has the offset of its source word in the span, or -1; a word that stands
// for a literal must come from one. The probability serves as all four translation
// scores. The option's phrase is its own, and the option is valid until the next Add.
func (s *Span) Add(target []uint32, from []int8, probability float32) *decoder.Option {
	p := s.Maker.Outsider(target, probability)
	copy(p.From[:], from)
	s.Options = append(s.Options, decoder.Option{Phrase: p})
	return &s.Options[len(s.Options)-1]
}

// Own gives the i-th option a copy of its phrase, whose scores and examples may be changed.
func (s *Span) Own(i int) *decoder.Phrase {
	p := s.Maker.Blank()
	*p, s.Options[i].Phrase = *s.Options[i].Phrase, p
	return p
}

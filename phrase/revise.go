package phrase

import (
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// Options yields the translations that the examples give for a span of the loaded
// sentence, before any revision. Each option is valid until the next, and its phrase
// until the next Load. So one decoder can be a source for another.
func (d *Decoder) Options(start, end int) iter.Seq[*decoder.Option] {
	return d.booster.options(d, start, end)
}

// revised returns the options of a span as Settings.Revise leaves them.
func (d *Decoder) revised(start, end int) []decoder.Option {
	s := &d.span
	*s = phrasal.Span{Start: start, End: end, Words: d.sentence.Words[start:end], Options: s.Options[:0], Maker: (*maker)(d)}
	for option := range d.Options(start, end) {
		s.Options = append(s.Options, *option)
	}
	d.settings.Revise(s)
	return slices.DeleteFunc(s.Options, func(o decoder.Option) bool { return !keepsLiterals(o.Phrase, s.Words) })
}

// keepsLiterals reports whether a phrase has each literal of its source exactly once.
func keepsLiterals(p *decoder.Phrase, source []phrasal.Word) bool {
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

package stem

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// A Search decodes a sentence as morphemes. Where a run of them is a run of whole words, the
// translations of those words and of their stems join in. It serves one goroutine.
type Search struct {
	// Settings may be changed between sentences. Their weights are those of Features.
	Settings phrasal.Settings

	model    *Model
	decoders [sources]*phrase.Decoder
	plain    phrasal.Settings // for the decoders that only give options
	in       *model.Input
	wordOf   []int  // per morpheme
	starts   []int  // per word, its first morpheme, and one more
	stemmed  []bool // per word, whether it has a suffix
	pool     pool
	support  support
	steps    []decoder.Option
	phrases  []decoder.Phrase
}

// NewSearch returns a search with no weights or limits yet.
func (m *Model) NewSearch() *Search {
	s := &Search{model: m, plain: phrasal.Settings{Streams: 1}}
	s.Settings = phrasal.Settings{Streams: 1, Revise: s.revise}
	s.decoders = [sources]*phrase.Decoder{
		fromWords: m.words.Phrases.NewDecoder(), fromStems: m.stemToWord.phrases.NewDecoder(), fromMorphemes: m.morphemeToWord.phrases.NewDecoder(),
	}
	return s
}

// Translate returns the n best distinct translations, which are valid until the next call.
// Their steps count morphemes: see InWords.
func (s *Search) Translate(in *model.Input, n int) []decoder.Derivation {
	s.in, s.pool.phrases = in, s.pool.phrases[:0]
	s.decoders[fromWords].Load(&in.Sentence, nil, &s.plain)
	s.decoders[fromStems].Load(&phrase.Sentence{Words: s.model.stemmed(in)}, nil, &s.plain)
	morphemes := s.segment()
	s.support.reset(s.model.morphemeToWord.corpus, morphemes.Words)
	s.decoders[fromMorphemes].Load(morphemes, nil, &s.Settings)
	return s.decoders[fromMorphemes].Translate(n)
}

// segment returns the input as morphemes.
func (s *Search) segment() *phrase.Sentence {
	sentence := &phrase.Sentence{Supplies: slices.Clone(s.in.Sentence.Supplies)}
	s.wordOf, s.starts, s.stemmed = s.wordOf[:0], s.starts[:0], s.stemmed[:0]
	for i, word := range s.in.Sentence.Words {
		key := s.in.Key(i)
		s.starts, s.stemmed = append(s.starts, len(s.wordOf)), append(s.stemmed, s.model.stemOf(key) != unstressed(key))
		morphemes := s.model.morphemesOf(key)
		if word.Supplied { // a supply must still fit in one phrase
			morphemes = []string{unstressed(key)}
		}
		for _, morpheme := range morphemes {
			word.ID, _ = s.model.morphemes.ID(morpheme)
			sentence.Words, s.wordOf = append(sentence.Words, word), append(s.wordOf, i)
			word = phrasal.Word{Copy: word.Copy}
		}
	}
	s.starts = append(s.starts, len(s.wordOf))
	for i, word := range s.in.Sentence.Words {
		sentence.Words[s.starts[i]].Parts = s.starts[min(i+word.Parts, len(s.starts)-1)] - s.starts[i]
	}
	for i := range sentence.Supplies {
		supply := &sentence.Supplies[i]
		supply.Start, supply.End = s.starts[supply.Start], s.starts[supply.End]
	}
	return sentence
}

// revise pools the translations of a run of morphemes.
func (s *Search) revise(span *phrasal.Span) {
	s.pool.reset(span.Words)
	first, last := s.wordOf[span.Start], s.wordOf[span.End-1]+1
	var unknown, stemmed float32
	if s.starts[first] == span.Start && s.starts[last] == span.End {
		for _, source := range [...]int{fromWords, fromStems} {
			for option := range s.decoders[source].Options(first, last) {
				p := *option.Phrase
				shift(&p, func(from int) int { return s.starts[first+from] - span.Start })
				s.pool.add(source, &p)
			}
		}
		for i := first; i < last; i++ {
			unknown += float32(numeric.OneIf(s.in.Sentence.Words[i].Unknown))
			stemmed += float32(numeric.OneIf(s.stemmed[i]))
		}
	}
	for i := range span.Options {
		s.pool.add(fromMorphemes, span.Options[i].Phrase)
	}
	span.Options = s.pool.appendOptions(span.Options[:0], unknown, stemmed)
	for i := range span.Options {
		for _, word := range span.Options[i].Words() {
			span.Options[i].Bonuses[supported] += s.support.of(word)
		}
	}
}

// shift renumbers the source positions that a phrase's words come from.
func shift(p *decoder.Phrase, position func(from int) int) {
	for j, from := range p.From[:p.Length] {
		if from >= 0 {
			p.From[j] = int8(position(int(from)))
		}
	}
}

// InWords returns the steps of a translation of the last input, over its words and not their
// morphemes. Several may then cover one word. They are valid until the next call.
func (s *Search) InWords(d *decoder.Derivation) []*decoder.Option {
	s.steps, s.phrases = slices.Grow(s.steps[:0], len(d.Steps))[:len(d.Steps)], slices.Grow(s.phrases[:0], len(d.Steps))[:len(d.Steps)]
	steps := make([]*decoder.Option, len(d.Steps))
	for i, old := range d.Steps {
		step, p, first := &s.steps[i], &s.phrases[i], s.wordOf[old.Start]
		*step, *p = *old, *old.Phrase
		step.Phrase, step.Start, step.End = p, int32(first), int32(s.wordOf[old.End-1]+1)
		shift(p, func(from int) int { return s.wordOf[int(old.Start)+from] - first })
		if old.Tag == phrasal.Copied && int(old.Start) != s.starts[first] {
			p.Length = 0 // a suffix with no translation is left out
		}
		steps[i] = step
	}
	return steps
}

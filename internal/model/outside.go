package model

import (
	"maps"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/phrase"
)

// WithSpellings readies for Render a derivation that may have words from outside the memory.
// The steps that are one such word are changed to write it as spell says, and the result takes
// the place of the input.
func (m *Model) WithSpellings(in *Input, steps []*decoder.Option, spell func(word uint32) string) *Input {
	out := &Input{
		Text: in.Text, Sentence: phrase.Sentence{Words: in.Sentence.Words, Supplies: in.Sentence.Supplies},
		Tokens: in.Tokens, keys: in.keys, elements: in.elements, given: map[int32][]string{}, written: in.written,
	}
	maps.Copy(out.given, in.given)
	for _, step := range steps {
		if step.Tag == phrasal.Extracted && step.Length == 1 && int64(step.Target[0]) >= int64(m.suffixes.Target.Len()) {
			texts := slices.Clip(out.given[step.Start])
			step.Tag, step.Choice, out.given[step.Start] = phrasal.Supplied, uint16(len(texts)), append(texts, spell(step.Target[0]))
		}
	}
	return out
}

// WithTexts readies for Render a derivation in which some steps are to be written as given, since
// their words may be from outside the memory. It returns what takes the place of its arguments.
func (m *Model) WithTexts(in *Input, steps []*decoder.Option, texts map[*decoder.Phrase]string) (*Input, []*decoder.Option) {
	out, steps := m.WithSpellings(in, nil, nil), slices.Clone(steps)
	for i, step := range steps {
		written, ok := texts[step.Phrase]
		if !ok {
			continue
		}
		if inCapitals(in.Text) {
			written = m.Target.Recase(written, text.Upper)
		}
		supplied, earlier := *step, slices.Clip(out.given[step.Start])
		supplied.Tag, supplied.Choice = phrasal.Supplied, uint16(len(earlier))
		steps[i], out.given[step.Start] = &supplied, append(earlier, written)
	}
	return out, steps
}

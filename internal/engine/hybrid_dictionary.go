package engine

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// mostSenses is the most translations offered for a span.
	mostSenses = 6
	// senseCredit scales a sense's weight, which stands for all its translation scores. It is
	// above 1 since the language model has seldom seen the word. On development text BLEU is
	// level from 0.5 to 8, and most of the gain is gone at 0.1.
	senseCredit = 2
	// leastRunTogether is the length from which a target may be two words. The vocabulary of a
	// small memory would make "car pet" of a shorter one.
	leastRunTogether = 8
)

// A wordFinder gives the decoder the dictionary's translations of words that no example has,
// and of the phrases that they are in. A nil one gives none.
type wordFinder struct {
	model      *model.Model
	dictionary *dictionary.Dictionary

	found []foundSense               // for the loaded sentence
	texts map[*decoder.Phrase]string // of the options made from those
}

// A foundSense translates the words from start up to end.
type foundSense struct {
	start, end  int
	text        string
	words       []uint32
	probability float32
}

// newWordFinder returns nil for a memory with no dictionary.
func newWordFinder(s *System) (*wordFinder, error) {
	if len(model.DictionaryNames(s.View, s.Memory.ID)) == 0 {
		return nil, nil
	}
	d, err := s.dictionary()
	return &wordFinder{model: s.Model, dictionary: d, texts: map[*decoder.Phrase]string{}}, err
}

// load looks up the words of a sentence, and has the search revised only if that finds any.
func (f *wordFinder) load(in *model.Input, settings *phrasal.Settings) {
	if f == nil {
		return
	}
	f.found, settings.Revise = f.found[:0], nil
	clear(f.texts)
	words := in.Sentence.Words
	for start := range words {
		if words[start].Parts != 1 && !f.model.KnowsSource(in.Key(start)) {
			f.add(in, start, start+1, f.dictionary.Guess(in.Key(start))) // a part of a compound
		}
		unknown := false
		for end := start; end < len(words) && words[end].Parts > 0 && !words[end].Literal; {
			unknown = unknown || words[end].Unknown
			if end += words[end].Parts; end-start > decoder.MaxPhrase {
				break
			}
			if unknown {
				f.lookUp(in, start, end)
			}
		}
	}
	if len(f.found) > 0 {
		settings.Revise = f.revise
	}
}

// lookUp finds the senses of a span of whole tokens.
func (f *wordFinder) lookUp(in *model.Input, start, end int) {
	// Pre-ordering may have changed their order, or brought them together from apart.
	tokens := slices.Compact(slices.Sorted(slices.Values(in.Tokens[start:end])))
	if tokens[len(tokens)-1]-tokens[0] >= len(tokens) {
		return
	}
	var keys []string
	for _, token := range tokens {
		keys = append(keys, in.Text.Tokens[token].Key)
	}
	switch {
	case len(keys) > 1:
		f.add(in, start, end, f.dictionary.Lookup(keys...))
	case in.Text.Tokens[tokens[0]].Kind == text.Word:
		f.add(in, start, end, f.dictionary.Guess(keys[0]))
	}
}

func (f *wordFinder) add(in *model.Input, start, end int, senses []dictionary.Sense) {
	senses = fitCapitals(in.Text, slices.Min(in.Tokens[start:end]), senses)
	for _, sense := range senses[:min(len(senses), mostSenses)] {
		if len(sense.Target) >= leastRunTogether {
			sense.Target = f.dictionary.Separate(sense.Target, f.model.KnowsTarget)
		}
		if words := f.model.TargetWords(sense.Target); len(words) > 0 && len(words) <= decoder.MaxPhrase && !f.hasPlaceholder(sense.Target) {
			f.found = append(f.found, foundSense{start, end, sense.Target, words, senseCredit * sense.Weight})
		}
	}
}

func (f *wordFinder) hasPlaceholder(target string) bool {
	return strings.ContainsAny(target, "%${<&") && slices.ContainsFunc(f.model.Target.Split(target).Tokens, func(t text.Token) bool { return t.Kind == text.Placeholder })
}

// fitCapitals returns the senses that suit the way in which a token is written. A word with a
// capital that the dictionary lacks is a name, and is not translated.
func fitCapitals(s text.Sentence, token int, senses []dictionary.Sense) []dictionary.Sense {
	shape := text.ShapeOf(s.Tokens[token].Text)
	capital := shape != text.Lower
	switch {
	case capital && (s.Initial(token) || shape == text.Upper):
	case capital || slices.ContainsFunc(senses, func(sense dictionary.Sense) bool { return !sense.Capital }):
		return slices.DeleteFunc(senses, func(sense dictionary.Sense) bool { return sense.Capital != capital })
	}
	return senses
}

func (f *wordFinder) revise(s *phrasal.Span) {
	var from [decoder.MaxPhrase]int8 // every word comes from the first
	for _, sense := range f.found {
		if sense.start == s.Start && sense.end == s.End {
			f.texts[s.Add(sense.words, from[:], sense.probability).Phrase] = sense.text
		}
	}
}

// translates reports whether a sense that was found for a source word has a target word.
func (f *wordFinder) translates(source int, target uint32) bool {
	return f != nil && slices.ContainsFunc(f.found, func(sense foundSense) bool {
		return sense.start <= source && source < sense.end && slices.Contains(sense.words, target)
	})
}

// render is [System.render] for a derivation that may have options from the dictionary.
func (f *wordFinder) render(s *System, in *Input, engine string, steps []*decoder.Option) Candidate {
	if f == nil || len(f.texts) == 0 {
		return s.render(in, engine, steps)
	}
	spelled := *in
	spelled.words, steps = f.model.WithTexts(in.words, steps, f.texts)
	c := s.render(&spelled, engine, steps)
	for _, step := range steps {
		if _, ok := f.texts[step.Phrase]; ok {
			start, end := in.words.Bytes(int(step.Start), int(step.End))
			for i := range c.Spans {
				span := &c.Spans[i]
				span.Dictionary = span.Dictionary || span.SourceStart == start && span.SourceEnd == end && len(span.Examples) == 0
			}
		}
	}
	return c
}

package nounphrase

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// listSize is the thesis's: longer lists seldom add an acceptable translation.
const listSize = 100

// A subsystem lists the translations of noun phrases. It serves one goroutine.
type subsystem struct {
	model    *Model
	decoder  *phrase.Decoder
	settings phrasal.Settings
	outer    *phrase.Decoder // has the sentence loaded
	offset   int             // of the noun phrase in it
	counter  counter
	tagged   tagged
}

// A list is the candidates for one noun phrase. Its derivations are valid until the next.
type list struct {
	derivations []decoder.Derivation
	words       [][]uint32
	features    [][]float32 // as RerankerFeatures names them
}

func (m *Model) newSubsystem(outer *phrase.Decoder, settings phrasal.Settings) *subsystem {
	s := &subsystem{model: m, decoder: m.phrases.NewDecoder(), settings: settings, outer: outer}
	s.settings.Revise = s.borrow
	s.counter.count = func(words []uint32) int {
		return m.sentences.Corpus.TargetCount(words...) + m.monolingual.Count(words...)
	}
	return s
}

// borrow gives a word that no pair of noun phrases has the translations that whole examples do.
func (s *subsystem) borrow(span *phrasal.Span) {
	if len(span.Options) > 0 || len(span.Words) > 1 {
		return
	}
	for option := range s.outer.Options(s.offset+span.Start, s.offset+span.End) {
		span.Options = append(span.Options, *option)
		s.model.streams.Prepare(span.Own(len(span.Options) - 1))
	}
}

// translate lists the candidates for the words from start up to end.
func (s *subsystem) translate(in *model.Input, f *finder, start, end int) (l list) {
	s.offset = start
	s.decoder.Load(&phrase.Sentence{Words: in.Sentence.Words[start:end]}, nil, &s.settings)
	l.derivations = slices.DeleteFunc(s.decoder.Translate(listSize), func(d decoder.Derivation) bool { return d.Features[decoder.Words] == 0 })
	s.tagSource(in.Tokens[start:end], f)
	s.counter.known.Reset(listSize)
	for i := range l.derivations {
		d := &l.derivations[i]
		words := s.tagTarget(d)
		features := append(make([]float32, 0, rerankerSize), d.Features[decoder.FirstScore:decoder.FirstBonus]...)
		features = append(features, d.Features[decoder.LanguageModel], d.Features[decoder.Words], s.order(d, end-start))
		features = s.counter.appendFeatures(append(features, s.fluency(words)), words)
		features = append(features, float32(s.tagged.changedNumbers()), float32(s.tagged.changedPrepositions()), float32(s.tagged.disagreements()))
		l.words, l.features = append(l.words, words), append(l.features, features)
	}
	return l
}

// tagSource tags a compound's last part as the whole is tagged, and the others as plain nouns.
func (s *subsystem) tagSource(tokens []int, f *finder) {
	t := &s.tagged
	t.source = t.source[:0]
	for i, token := range tokens {
		if t.source = append(t.source, tagOf(f.tree, token)); i > 0 && tokens[i-1] == token {
			t.source[i-1] = tag{class: noun}
		}
	}
}

// tagTarget also returns the derivation's words.
func (s *subsystem) tagTarget(d *decoder.Derivation) []uint32 {
	t, tags := &s.tagged, s.model.tags
	t.target, t.from = t.target[:0], t.from[:0]
	words := make([]uint32, 0, int(d.Features[decoder.Words]))
	for _, step := range d.Steps {
		for j, word := range step.Words() {
			var known tag
			if word < uint32(len(tags)) {
				known = tags[word]
			}
			words, t.target, t.from = append(words, word), append(t.target, known), append(t.from, step.Source(j))
		}
	}
	return words
}

// order returns the weighted score of the order of a derivation's steps. It leaves out how the
// first is entered and the last is left, which only the sentence can tell.
func (s *subsystem) order(d *decoder.Derivation, length int) float32 {
	edge := func(touches bool) decoder.Orientation {
		if touches {
			return decoder.Monotone
		}
		return decoder.JumpRight
	}
	inner, first, last := d.Features, d.Steps[0], d.Steps[len(d.Steps)-1]
	entered, left := edge(first.Start == 0), edge(int(last.End) == length)
	inner[decoder.Entering+entered] -= first.Entering[entered]
	inner[decoder.Leaving+left] -= last.Leaving[left]
	return numeric.Dot(inner[decoder.Distortion:], s.settings.Weights[decoder.Distortion:])
}

// fluency scores words by the language model of whole sentences, which has seen more text.
func (s *subsystem) fluency(words []uint32) (score float32) {
	var states [2]lm.State
	for i, word := range words {
		score += s.model.sentences.Streams[0].Step(&states[i%2], word, &states[1-i%2])
	}
	return score
}

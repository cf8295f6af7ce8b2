package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// A phraseVariant changes the phrase pairs that a search is offered. The zero value
// changes nothing.
type phraseVariant struct {
	cut       int // by how many words the longest phrase is shorter than usual
	noLexical bool
	first     *bitext.Listing // in place of the extracted pairs, or nil
	second    *bitext.Listing // beside them, or nil
}

// The features of a second source, which take the places of the context bonuses.
const (
	secondAgrees = iota // for a pair that both have, its probability there, for each source word
	secondOnly          // 1 for a pair that the first lacks
	secondFeatures
)

func (v phraseVariant) hasBonus(bonus int) bool { return v.second != nil && bonus < secondFeatures }

func (v phraseVariant) nameFeatures(names *[decoder.Features]string, weights *decoder.Vector) {
	if v.second != nil {
		names[decoder.FirstBonus+secondAgrees], weights[decoder.FirstBonus+secondAgrees] = "JointAgrees", 0.2
		names[decoder.FirstBonus+secondOnly], weights[decoder.FirstBonus+secondOnly] = "JointOnly", -1
	}
}

func (v phraseVariant) apply(e *searcher) {
	phrases := e.system.Model.Phrases
	if v.first != nil {
		e.Decoder = phrases.WithListing(v.first).NewDecoder()
	}
	if v.second != nil {
		e.second = phrases.WithListing(v.second).NewDecoder()
	}
	if v.cut == 0 && !v.noLexical && v.second == nil {
		return
	}
	score := func(name string) int { return slices.Index(e.names[:], name) - decoder.FirstScore }
	forward, lexicalForward, lexicalBackward := score("Forward"), score("LexicalForward"), score("LexicalBackward")
	e.settings.Revise = func(s *phrasal.Span) {
		if e.second != nil {
			mergeOptions(s, e.second, forward)
		}
		s.Options = slices.DeleteFunc(s.Options, func(o decoder.Option) bool {
			return max(len(s.Words), int(o.Length)) > decoder.MaxPhrase-v.cut
		})
		// Zero weights would not do, since tuning would move them.
		for i := 0; v.noLexical && i < len(s.Options); i++ {
			scores := &s.Own(i).Scores
			scores[lexicalForward], scores[lexicalBackward] = 0, 0
		}
	}
}

// mergeOptions adds a second decoder's options to a span. Its probabilities are the scores at forward.
func mergeOptions(s *phrasal.Span, second *phrase.Decoder, forward int) {
	own := len(s.Options)
	for option := range second.Options(s.Start, s.End) {
		if i := slices.IndexFunc(s.Options[:own], func(o decoder.Option) bool { return o.Target == option.Target }); i >= 0 {
			s.Options[i].Bonuses[secondAgrees] += float32(numeric.Exp(float64(option.Scores[forward])) * float64(len(s.Words)))
			continue
		}
		option.Bonuses[secondOnly] = 1
		s.Options = append(s.Options, *option)
	}
}

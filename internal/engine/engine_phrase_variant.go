package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/phrase"
)

// variantName lists the switches that differ from their defaults, as compare writes them.
func variantName(c *Config) string {
	name := phraseName
	if length := c.Value("length", decoder.MaxPhrase); length < decoder.MaxPhrase {
		name += fmt.Sprint(":length=", length)
	}
	if !c.on("lexical", true) {
		name += ":lexical=off"
	}
	for _, key := range []string{"weighting", "joint", "constituents"} {
		if c.Value(key, 0) > 0 {
			name += ":" + key + "=" + c.Chosen(key)
		}
	}
	return name
}

// variantSearch returns the search that the switches ask for. Until it has been tuned,
// it has the weights of the plain one.
func variantSearch(s *System, c *Config) (k searchKind, err error) {
	k = phraseSearch()
	k.name, k.simpler = variantName(c), phraseName
	v := &k.variant
	v.cut, v.noLexical = decoder.MaxPhrase-c.Value("length", decoder.MaxPhrase), !c.on("lexical", true)
	if c.Value("weighting", 0) > 0 {
		if v.first, err = listing(s, c, "weighting", weightingPart(c)); err != nil {
			return k, err
		}
	}
	if c.Value("constituents", 0) > 0 {
		if v.first, err = listing(s, c, "constituents", constituentsPart(c)); err != nil {
			return k, err
		}
	}
	switch c.Value("joint", jointOff) {
	case jointAdded:
		v.second, err = listing(s, c, "joint", jointPart)
	case jointAlone:
		v.first, err = listing(s, c, "joint", jointPart)
	}
	return k, err
}

// listing returns the part that a switch needs.
func listing(s *System, c *Config, key, name string) (*bitext.Listing, error) {
	if !s.Parts.has(name) {
		return nil, untrainedSwitch(key + "=" + c.Chosen(key))
	}
	return part(s, name, bitext.DecodeListing)
}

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
	e.settings.Revise = func(s *phrasal.Span) {
		if e.second != nil {
			mergeOptions(s, e.second)
		}
		s.Options = slices.DeleteFunc(s.Options, func(o decoder.Option) bool {
			return max(len(s.Words), int(o.Length)) > decoder.MaxPhrase-v.cut
		})
		// Zero weights would not do, since tuning would move them.
		for i := 0; v.noLexical && i < len(s.Options); i++ {
			scores := &s.Own(i).Scores
			scores[phrasal.LexicalForward], scores[phrasal.LexicalBackward] = 0, 0
		}
	}
}

// mergeOptions adds a second decoder's options to a span.
func mergeOptions(s *phrasal.Span, second *phrase.Decoder) {
	own := len(s.Options)
	for option := range second.Options(s.Start, s.End) {
		if i := slices.IndexFunc(s.Options[:own], func(o decoder.Option) bool { return o.Target == option.Target }); i >= 0 {
			s.Options[i].Bonuses[secondAgrees] += float32(numeric.Exp(float64(option.Scores[phrasal.Forward])) * float64(len(s.Words)))
			continue
		}
		option.Bonuses[secondOnly] = 1
		s.Options = append(s.Options, *option)
	}
}

func newVariant(s *System, c *Config) (Engine, error) {
	kind, err := variantSearch(s, c)
	if err != nil {
		return nil, err
	}
	return kind.engine(s, c)
}

func tuneVariant(ctx context.Context, t *Training) (before, after float64, err error) {
	kind, err := variantSearch(t.System, t.Config)
	if err != nil {
		return 0, 0, err
	}
	return t.Tuner.tuneSearch(ctx, kind, engineRounds)
}

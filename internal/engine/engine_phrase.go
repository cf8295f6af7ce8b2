package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasealign"
	"github.com/precedent-mt/precedent/internal/weighting"
)

// The uses of the joint model's phrases.
const (
	jointOff = iota
	jointAdded
	jointAlone
)

const jointPart = "phrase/joint"

func weightingPart(c *Config) string { return "phrase/weighting-" + c.Chosen("weighting") }

// variantSwitches choose the phrase pairs. In training they make the parts needed, and
// weights for just that choice.
func variantSwitches() []Switch {
	return []Switch{
		Whole("length", "the most words on either side of a phrase pair", decoder.MaxPhrase, 1, decoder.MaxPhrase),
		Toggle("lexical", "score phrase pairs word by word too", true),
		Choice("weighting", "how the occurrences of a pair are counted (needs training)", append([]string{"none"}, weighting.Names()...)...),
		Choice("joint", "phrases from a joint model, beside the extracted ones or alone (needs training)", "off", "added", "alone"),
		Choice("constituents", "phrase pairs limited to syntactic constituents, or weighted by them (needs parsers and training)", "off", "only", "weighted"),
	}
}

// variantName lists the switches that differ from their defaults, as compare writes them.
func variantName(c *Config) (string, error) {
	name := phraseSearch().name
	if length := c.Value("length", decoder.MaxPhrase); length < decoder.MaxPhrase {
		name += fmt.Sprint(":length=", length)
	}
	if c.Value("lexical", 1) == 0 {
		name += ":lexical=off"
	}
	for _, key := range []string{"weighting", "joint", "constituents"} {
		if c.Value(key, 0) > 0 {
			name += ":" + key + "=" + c.Chosen(key)
		}
	}
	if c.Value("joint", jointOff) == jointAlone && c.Value("weighting", 0) > 0 {
		return "", &UsageError{"a weighting applies to extracted phrases, and joint=alone uses none; choose joint=added, or no weighting"}
	}
	if c.Value("constituents", 0) > 0 && (c.Value("joint", jointOff) == jointAlone || c.Value("weighting", 0) > 0) {
		return "", &UsageError{"constituents, a weighting and joint=alone each decide how phrase pairs are counted; choose one of them"}
	}
	return name, nil
}

// variantSearch returns the search that the switches ask for. Until it has been tuned,
// it has the weights of the plain one.
func variantSearch(s *System, c *Config) (k searchKind, err error) {
	k = phraseSearch()
	k.simpler = k.name
	if k.name, err = variantName(c); err != nil {
		return k, err
	}
	v := &k.variant
	v.cut, v.noLexical = decoder.MaxPhrase-c.Value("length", decoder.MaxPhrase), c.Value("lexical", 1) == 0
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
		return nil, &MissingError{fmt.Sprintf(`%s needs a model of its own; run "precedent train --engine phrase --set %[1]s" first`, key+"="+c.Chosen(key))}
	}
	return part(s, name, bitext.DecodeListing)
}

func newPhrase(s *System, c *Config) (Engine, error) {
	kind, err := variantSearch(s, c)
	if err != nil {
		return nil, err
	}
	return kind.engine(s, c)
}

func learnPhrases(ctx context.Context, t *Training) error {
	if _, err := variantName(t.Config); err != nil {
		return err
	}
	if scheme := slices.Index(weighting.Names(), t.Config.Chosen("weighting")); scheme >= 0 {
		source, target := t.Model.Words()
		weighted, err := weighting.List(ctx, weighting.Scheme(scheme), t.Model.Corpus, source, target, t.Threads)
		if err != nil {
			return err
		}
		t.put(weightingPart(t.Config), weighted.Encode)
	}
	if t.Config.Value("constituents", 0) > 0 {
		if err := learnConstituents(ctx, t); err != nil {
			return err
		}
	}
	if t.Config.Value("joint", jointOff) == jointOff {
		return nil
	}
	concepts, err := phrasealign.Train(ctx, t.Model.Corpus, t.Threads)
	if err == nil {
		t.put(jointPart, concepts.Encode)
	}
	return err
}

func tunePhrases(ctx context.Context, t *Training) (before, after float64, err error) {
	const rounds = 3 // it starts from the plain decoder's weights
	kind, err := variantSearch(t.System, t.Config)
	if err != nil {
		return 0, 0, err
	}
	return t.Tuner.tuneSearch(ctx, kind, rounds)
}

package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/engine/nounphrase"
	"github.com/precedent-mt/precedent/internal/phrasealign"
	"github.com/precedent-mt/precedent/internal/weighting"
)

// The uses of the joint model's phrases.
const (
	jointOff = iota
	jointAdded
	jointAlone
)

const (
	phraseName = "phrase"
	jointPart  = phraseName + "/joint"
)

func weightingPart(c *Config) string { return phraseName + "/weighting-" + c.Chosen("weighting") }

func constituentsPart(c *Config) string {
	return phraseName + "/constituents-" + c.Chosen("constituents")
}

func phraseMethod() Method {
	// Reranking by tree-phrases goes with any of the variants.
	switches := append(variantSwitches(), toggle(treePhrasesKey, "rerank the translations by how much of them tree-phrases cover (needs training)", false))
	return Method{
		Name: phraseName, Summary: "the phrase decoder alone, with no context bonus: the statistical baseline",
		Switches: slices.Concat(searchSwitches(), switches), TrainSwitches: switches,
		Optional: true, build: newPhrase, learn: learnPhrases, tune: tunePhrases,
	}
}

func phraseSearch() searchKind { return searchKind{name: phraseName, streams: 1} }

// variantSwitches choose the phrase pairs. In training they make the parts needed, and
// weights for just that choice.
func variantSwitches() []Switch {
	joint := Choice("joint", "phrases from a joint model, beside the extracted ones or alone (needs training)", "off", "added", "alone")
	constituents := Choice("constituents", "phrase pairs limited to syntactic constituents, or weighted by them (needs parsers and training)", "off", "only", "weighted")
	joint.conflict, constituents.conflict = jointConflict, constituentsConflict
	return []Switch{
		wholeNumber("length", "the most words on either side of a phrase pair", decoder.MaxPhrase, 1, decoder.MaxPhrase),
		toggle("lexical", "score phrase pairs word by word too", true),
		Choice("weighting", "how the occurrences of a pair are counted (needs training)", append([]string{"none"}, weighting.Names()...)...),
		joint,
		constituents,
	}
}

func jointConflict(c *Config) error {
	if c.Value("joint", jointOff) == jointAlone && c.Value("weighting", 0) > 0 {
		return &UsageError{"a weighting applies to extracted phrases, and joint=alone uses none; choose joint=added, or no weighting"}
	}
	return nil
}

func constituentsConflict(c *Config) error {
	if c.Value("constituents", 0) > 0 && (c.Value("joint", jointOff) == jointAlone || c.Value("weighting", 0) > 0) {
		return &UsageError{"constituents, a weighting and joint=alone each decide how phrase pairs are counted; choose one of them"}
	}
	return nil
}

// untrainedSwitch returns the error for a setting, as key=value, that lacks its part.
func untrainedSwitch(setting string) error {
	return &MissingError{part: true, Message: fmt.Sprintf(`%s needs a model of its own; run "precedent train --engine phrase --set %[1]s" first`, setting)}
}

func newPhrase(s *System, c *Config) (Engine, error) {
	if c.on(treePhrasesKey, false) {
		return newCoverageRanker(s, c)
	}
	return newVariant(s, c)
}

func learnPhrases(ctx context.Context, t *Training) error {
	if t.Config.on(treePhrasesKey, false) {
		if err := learnTreePhrases(ctx, t); err != nil {
			return err
		}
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

func learnConstituents(ctx context.Context, t *Training) error {
	corpus, err := t.parsedCorpus(t.Threads, t.Progress)
	if err != nil {
		return err
	}
	others := map[string]float32{"only": 0, "weighted": 0.5}[t.Config.Chosen("constituents")] // the paper counts constituents twice
	pairs, err := nounphrase.ListConstituents(ctx, corpus, others)
	if err == nil {
		t.put(constituentsPart(t.Config), pairs.Encode)
	}
	return err
}

func tunePhrases(ctx context.Context, t *Training) (before, after float64, err error) {
	if t.Config.on(treePhrasesKey, false) {
		return tuneCoverage(ctx, t)
	}
	return tuneVariant(ctx, t)
}

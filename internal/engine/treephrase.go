package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/treephrase"
	"github.com/precedent-mt/precedent/internal/tune"
)

const (
	treePhrasesKey  = "tree-phrases"
	treePhrasesPart = "phrase/" + treePhrasesKey
	// coverageWeights names the weights of the reranking.
	coverageWeights = "phrase coverage"
)

// withTreePhrases gives the phrase engine the switch that reranks its translations by
// their coverage. It goes with any of the other switches.
func withTreePhrases(plain Method) Method {
	m := plain
	toggle := []Switch{Toggle(treePhrasesKey, "rerank the translations by how much of them tree-phrases cover (needs training)", false)}
	m.Switches, m.TrainSwitches = slices.Concat(m.Switches, toggle), slices.Concat(m.TrainSwitches, toggle)
	on := func(c *Config) bool { return c.Value(treePhrasesKey, 0) == 1 }
	m.build = func(s *System, c *Config) (Engine, error) {
		if !on(c) {
			return plain.build(s, c)
		}
		return newCoverageRanker(s, c, plain)
	}
	m.learn = func(ctx context.Context, t *Training) error {
		if on(t.Config) {
			table, err := t.extractTreePhrases(ctx, t.Threads, t.Progress)
			if err != nil {
				return err
			}
			t.put(treePhrasesPart, table.Encode)
		}
		return plain.learn(ctx, t)
	}
	m.tune = func(ctx context.Context, t *Training) (before, after float64, err error) {
		if !on(t.Config) {
			return plain.tune(ctx, t)
		}
		return tuneCoverage(ctx, t, plain)
	}
	return m
}

func (s *System) extractTreePhrases(ctx context.Context, threads int, progress func(done, total int)) (*treephrase.Table, error) {
	analyser, err := s.analyser(s.Memory.From)
	if err != nil {
		return nil, err
	}
	return treephrase.Extract(ctx, s.Model, analyser, s.View.Examples(s.Memory.ID, 0), threads, func(done int) {
		if progress != nil {
			progress(done, s.Memory.Examples)
		}
	})
}

// TreePhrases returns those that training has stored, or else extracts them now.
func (s *System) TreePhrases(ctx context.Context, threads int, progress func(done, total int)) (*treephrase.Table, error) {
	if s.Parts.has(treePhrasesPart) {
		return part(s, treePhrasesPart, treephrase.Decode)
	}
	return s.extractTreePhrases(ctx, threads, progress)
}

// tuneCoverage tunes the reranking, and before it the decoder, unless that is the plain one
// and has its weights already.
func tuneCoverage(ctx context.Context, t *Training, plain Method) (before, after float64, err error) {
	settings := &t.Model.Settings
	name, err := variantName(t.Config)
	if err == nil && (name != plain.Name || settings.Weights[name] == nil) {
		_, _, err = plain.tune(ctx, t)
	}
	if err != nil {
		return 0, 0, err
	}
	lists := make([][]tune.Candidate, len(t.Tuner.inputs))
	err = t.Tuner.each(ctx, func() func(int) error {
		e, err := newCoverageRanker(t.System, t.Config, plain)
		return func(sentence int) error {
			if err != nil {
				return err
			}
			list, err := e.list(t.Tuner.inputs[sentence], tuningList)
			for i := range list {
				lists[sentence] = append(lists[sentence], tune.Candidate{Features: list[i].features[:], Stats: t.Tuner.references[sentence].Stats(list[i].words)})
			}
			return err
		}
	})
	if err != nil {
		return 0, 0, err
	}
	names, start := coverageFeatures()
	result, err := t.Tuner.rerank(ctx, start[:], lists)
	if err == nil {
		settings.SetWeights(coverageWeights, names[:], result.Weights)
	}
	return result.Before, result.After, err
}

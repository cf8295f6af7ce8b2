package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/engine/treephrase"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/tune"
)

const (
	treePhrasesKey  = "tree-phrases"
	treePhrasesPart = phraseName + "/" + treePhrasesKey
	// coverageWeights names the weights of the reranking.
	coverageWeights = "phrase coverage"
)

// The reranking weighs the decoder's score, the length, which coverage would otherwise
// shift, and from firstCoverage on the paper's four features.
const (
	firstCoverage = 2
	rankFeatures  = firstCoverage + 4
)

// untunedCoverage is the weight of the source coverage until there is a tuning. On development
// text it gets about this much, whether coverage is raw or corrected, exact or relaxed.
const untunedCoverage = 0.25

// coverageFeatures returns their names, and the weights that leave the decoder's order as it is.
func coverageFeatures() ([rankFeatures]string, [rankFeatures]float32) {
	return [...]string{"Decoder", "Length", "SourceCoverage", "SourceContiguous", "TargetCoverage", "TargetContiguous"},
		[...]float32{1, 0, 0, 0, 0, 0}
}

// A coverageRanker reranks the decoder's best translations.
type coverageRanker struct {
	decoder Engine
	system  *System
	table   *treephrase.Table
	removed *roaring.Bitmap
	names   [rankFeatures]string
	weights [rankFeatures]float32
}

func newCoverageRanker(s *System, c *Config) (e *coverageRanker, err error) {
	if !s.Parts.has(treePhrasesPart) {
		return nil, untrainedSwitch(treePhrasesKey + "=on")
	}
	e = &coverageRanker{system: s}
	e.names, e.weights = coverageFeatures()
	e.weights[firstCoverage] = untunedCoverage
	s.Model.Settings.Weigh(coverageWeights, e.names[:], e.weights[:])
	if e.table, err = part(s, treePhrasesPart, treephrase.Decode); err != nil {
		return nil, err
	}
	if e.removed, err = s.View.Removed(s.Memory.ID); err != nil {
		return nil, err
	}
	e.decoder, err = newVariant(s, c)
	return e, err
}

// A matched is a translation with the tree-phrases that it matches.
type matched struct {
	Candidate
	words    []uint32
	units    []treephrase.Unit
	features [rankFeatures]float32
}

// list returns the decoder's translations, in its order. As in the paper, coverage is raw and
// both policies are exact. Shares are multiplied by the length of the source, so that they
// grow with a sentence as the decoder's score does.
func (e *coverageRanker) list(in *Input, n int) ([]matched, error) {
	candidates, err := e.decoder.Translate(in, n)
	source := e.system.Source.SourceKeys(in.words.Text)
	matches := e.table.Match(source, treephrase.Exact, e.removed)
	list := make([]matched, len(candidates))
	for i, candidate := range candidates {
		words := e.system.Model.TargetWords(candidate.Text)
		units := matches.Units(words, treephrase.Exact)
		c, scale := treephrase.Raw(units), float32(len(source))/float32(max(len(words), 1))
		list[i] = matched{candidate, words, units, [...]float32{
			candidate.Score, float32(len(words)),
			float32(c.Source), float32(c.SourceContiguous), scale * float32(c.Target), scale * float32(c.TargetContiguous),
		}}
	}
	return list, err
}

func (e *coverageRanker) Translate(in *Input, n int) ([]Candidate, error) {
	list, err := e.list(in, max(n, tuningList))
	for i := range list {
		list[i].Score = numeric.Dot(e.weights[:], list[i].features[:])
	}
	slices.SortStableFunc(list, func(a, b matched) int { return cmp.Compare(b.Score, a.Score) })
	candidates := make([]Candidate, min(n, len(list)))
	for i := range candidates {
		c := &list[i]
		c.Features = append(c.Features, named(e.names[firstCoverage:], c.features[firstCoverage:])...)
		e.cite(in, c)
		candidates[i] = c.Candidate
	}
	return candidates, err
}

// cite adds the example of each tree-phrase in the corrected coverage to the spans that hold
// some of it on both sides.
func (e *coverageRanker) cite(in *Input, c *matched) {
	sourceTokens, targetTokens := in.words.Text.Tokens, e.system.PlainTarget(c.Text).Tokens
	_, units := treephrase.Corrected(c.units)
	for _, unit := range units {
		source, target := unit.Places()
		for i := range c.Spans {
			span := &c.Spans[i]
			inSource := func(i int) bool {
				return span.SourceStart < sourceTokens[i].End && sourceTokens[i].Start < span.SourceEnd
			}
			inTarget := func(j int) bool { return span.Start < targetTokens[j].End && targetTokens[j].Start < span.End }
			if slices.ContainsFunc(source, inSource) && slices.ContainsFunc(target, inTarget) && !slices.Contains(span.Examples, unit.Example) {
				span.Examples = append(span.Examples, unit.Example)
			}
		}
	}
}

func learnTreePhrases(ctx context.Context, t *Training) error {
	table, err := t.extractTreePhrases(ctx, t.Threads, t.Progress)
	if err == nil {
		t.put(treePhrasesPart, table.Encode)
	}
	return err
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
func tuneCoverage(ctx context.Context, t *Training) (before, after float64, err error) {
	settings := &t.Model.Settings
	if name := variantName(t.Config); name != phraseName || settings.Weights[name] == nil {
		if _, _, err := tuneVariant(ctx, t); err != nil {
			return 0, 0, err
		}
	}
	lists := make([][]tune.Candidate, len(t.Tuner.inputs))
	open := func() (*coverageRanker, error) { return newCoverageRanker(t.System, t.Config) }
	err = eachSentence(ctx, t.Tuner, open, func(e *coverageRanker, sentence int) error {
		list, err := e.list(t.Tuner.inputs[sentence], tuningList)
		for i := range list {
			lists[sentence] = append(lists[sentence], t.Tuner.candidate(sentence, list[i].features[:], list[i].words))
		}
		return err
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

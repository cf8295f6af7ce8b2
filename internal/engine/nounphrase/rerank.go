package nounphrase

import (
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// The reranker's features come in three groups, which end at these places.
const (
	baseSize     = decoder.PhraseScores + 3
	countsSize   = baseSize + 2 + 4*(longestGram-1)
	rerankerSize = countsSize + 3

	orderFeature = baseSize - 1
)

// priorPrecision keeps a feature that few lists have from taking a large weight.
const priorPrecision = 3

// RerankerFeatures returns the names of the reranker's features, and untuned weights under
// which it follows a decoder with the weights given.
func RerankerFeatures(base *decoder.Vector) (names []string, weights []float32) {
	known, _ := phrasal.Features()
	names = slices.Concat(known[decoder.FirstScore:decoder.FirstBonus], []string{"LanguageModel", "Words", "Order", "SentenceModel"},
		countFeatures(), []string{"ChangedNumbers", "ChangedPrepositions", "Disagreements"})
	weights = make([]float32, rerankerSize)
	copy(weights, base[decoder.FirstScore:decoder.FirstBonus])
	copy(weights[decoder.PhraseScores:], []float32{base[decoder.LanguageModel], base[decoder.Words], 1})
	return names, weights
}

// A Sample is the list for a noun phrase whose translation is known. Its right candidates are
// those at the least edit distance from that.
type Sample struct {
	learn.Ranking
	exact bool
}

// Samples returns those of an input's noun phrases that have a counterpart in a reference.
func (s *Search) Samples(c *Corpus, in *model.Input, reference string) (samples []Sample) {
	layout, ok := c.Model.AlignUnseen(in, reference)
	if !ok {
		return nil
	}
	s.Load(in)
	p := c.parse(layout, in.Text, reference)
	matches, _ := p.matches()
	for _, box := range matches {
		if !delegable(in.Sentence.Words[box.Start:box.End]) {
			continue
		}
		l := s.subsystem.translate(in, p.source, box.Start, box.End)
		sample, least := Sample{Ranking: learn.Ranking{Features: l.features}}, math.MaxInt
		for i, words := range l.words {
			distance := edit.Distance(words, p.Target.Words[box.TargetStart:box.TargetEnd])
			if distance < least {
				sample.Right, least = nil, distance
			}
			if distance == least {
				sample.Right = append(sample.Right, i)
			}
		}
		if sample.exact = least == 0; len(l.words) > 0 {
			samples = append(samples, sample)
		}
	}
	return samples
}

// Fit returns the reranker's weights, for as many of the features as start has.
func Fit(ctx context.Context, samples []Sample, start []float32) ([]float32, error) {
	rankings := make([]learn.Ranking, len(samples))
	for i := range samples {
		rankings[i] = samples[i].Ranking
	}
	return learn.MaxEnt(ctx, rankings, start, priorPrecision)
}

// An Accuracy is the thesis's table 4.6: how many noun phrases get exactly the reference's
// translation, as each group of features joins the reranker.
type Accuracy struct {
	Phrases                                  int
	Base, Reweighted, WithCounts, WithSyntax int
	Oracle                                   int // have it somewhere in the list
}

// Measure fits rerankers on some samples, and tries them on others.
func Measure(ctx context.Context, dev, test []Sample, start []float32) (Accuracy, error) {
	a := Accuracy{Phrases: len(test)}
	test = slices.DeleteFunc(slices.Clone(test), func(s Sample) bool { return !s.exact })
	for _, s := range test {
		if a.Oracle++; s.Right[0] == 0 {
			a.Base++
		}
	}
	for size, correct := range map[int]*int{baseSize: &a.Reweighted, countsSize: &a.WithCounts, rerankerSize: &a.WithSyntax} {
		weights, err := Fit(ctx, dev, start[:size])
		if err != nil {
			return a, err
		}
		for _, s := range test {
			if shares := learn.LogShares(nil, s.Features, weights); slices.Contains(s.Right, slices.Index(shares, slices.Max(shares))) {
				*correct++
			}
		}
	}
	return a, nil
}

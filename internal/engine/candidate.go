package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A Candidate is a translation with its evidence.
type Candidate struct {
	Engine     string // the engine that proposed it
	Seed       string // the engine or system whose translation that one started from, if any
	Text       string
	Score      float32
	Confidence float64
	Features   []Feature
	Spans      []Span
	Unknown    []string // input words that no example has
}

// A Feature is one of the values that a candidate's score is a weighted sum of.
type Feature struct {
	Name  string
	Value float32
}

// named gives each name the value in its place.
func named(names []string, values []float32) []Feature {
	features := make([]Feature, len(names))
	for i, name := range names {
		features[i] = Feature{name, values[i]}
	}
	return features
}

// unzip returns the names in a table of features, and copies their values, which are the
// untuned weights.
func unzip(table []Feature, weights []float32) []string {
	names := make([]string, len(table))
	for i, f := range table {
		names[i], weights[i] = f.Name, f.Value
	}
	return names
}

// A Span is a stretch of a translation, with the stretch of the input that it
// translates, both in bytes, and the examples that it came from.
type Span struct {
	Start, End             int
	SourceStart, SourceEnd int
	Examples               []uint32
	Dictionary             bool // it came from a bilingual dictionary
}

// extend takes in the span that follows, which comes from the same example.
func (s *Span) extend(next Span) {
	s.End = next.End
	switch {
	case s.SourceEnd == 0:
		s.SourceStart, s.SourceEnd = next.SourceStart, next.SourceEnd
	case next.SourceEnd > 0:
		s.SourceStart, s.SourceEnd = min(s.SourceStart, next.SourceStart), max(s.SourceEnd, next.SourceEnd)
	}
}

// render writes out a derivation, with the examples behind each of its steps.
func (s *System) render(in *Input, engine string, steps []*decoder.Option) Candidate {
	translation, stretches := s.Model.Render(in.words, steps)
	c := Candidate{Engine: engine, Text: translation, Unknown: in.words.Unknown()}
	for _, stretch := range stretches {
		i, step := stretch.Step, steps[stretch.Step]
		span := Span{Start: stretch.Start, End: stretch.End, SourceStart: stretch.SourceStart, SourceEnd: stretch.SourceEnd}
		for _, id := range append([]uint32{step.Witness}, step.Examples[:]...) {
			if id != 0 && !slices.Contains(span.Examples, id) && len(span.Examples) < decoder.Witnesses {
				span.Examples = append(span.Examples, id)
			}
		}
		if i > 0 && step.Tag == phrasal.Given && steps[i-1].Tag == phrasal.Given {
			c.Spans[len(c.Spans)-1].extend(span)
		} else {
			c.Spans = append(c.Spans, span)
		}
	}
	return c
}

// plausibility is the confidence of an engine that has no calibration: the geometric
// mean, per word, of the phrase and language-model probabilities, flattened to
// spread over 0..1.
func plausibility(in *Input, d *decoder.Derivation) float64 {
	const flatten = 8
	words := d.Features[decoder.Words] + float32(len(in.words.Tokens))
	return numeric.Exp(float64(2*(d.Features[decoder.FirstScore]+d.Features[decoder.LanguageModel])/words) / flatten)
}

func appendWords(words []uint32, steps []*decoder.Option) []uint32 {
	for _, step := range steps {
		words = append(words, step.Words()...)
	}
	return words
}

func appendDistinct(candidates []Candidate, c Candidate) []Candidate {
	if slices.ContainsFunc(candidates, func(other Candidate) bool { return other.Text == c.Text }) {
		return candidates
	}
	return append(candidates, c)
}

// decodedCandidate writes out steps that a derivation of the decoder has given. The features
// that the engine has no use for are left out.
func (s *System) decodedCandidate(in *Input, engine string, d *decoder.Derivation, steps []*decoder.Option, names *[decoder.Features]string, unused func(feature int) bool) Candidate {
	c := s.render(in, engine, steps)
	c.Score, c.Confidence = d.Score, plausibility(in, d)
	for i, value := range d.Features {
		if !unused(i) {
			c.Features = append(c.Features, Feature{names[i], value})
		}
	}
	return c
}

// sentenceScore returns a language model's log probability of some words as a whole sentence.
func sentenceScore(stream *decoder.Stream, words []uint32) (score float32) {
	state := stream.Model.Start()
	for _, word := range append(slices.Clip(words), lm.End) {
		before := state
		score += stream.Step(&before, word, &state)
	}
	return score
}

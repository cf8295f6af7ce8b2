package precedent

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/store"
)

// A Translation is an engine's answer, with its evidence.
type Translation struct {
	Input string `json:"input"`
	Text  string `json:"text"`
	// Engine names the engine whose candidate won. It is "none", and Text is empty, if
	// the input is blank or the engine asked for has no answer.
	Engine string `json:"engine"`
	// Seed names the engine or outside system whose translation the engine "greedy" started from.
	Seed string `json:"seed,omitempty"`
	// Confidence lies in 0..1, and is 1 for an exact match.
	Confidence float64 `json:"confidence"`
	// Examples are those that the spans name, in order of first use.
	Examples []Example `json:"examples"`
	Spans    []Span    `json:"spans"`
	// Unknown lists the words of the input that no example has.
	Unknown []string `json:"unknown"`
	// Candidates are the winner and those that lost to it, if NBest asked for them.
	Candidates []Candidate `json:"candidates,omitempty"`
}

// A Span is a stretch of a translation.
type Span struct {
	// Text is the bytes of the translation from Start up to End.
	Text  string `json:"text"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	// Source is the bytes of the input that it translates.
	Source      string `json:"source"`
	SourceStart int    `json:"source_start"`
	SourceEnd   int    `json:"source_end"`
	// Examples holds the ids of some examples that it came from, the most telling
	// first. It is empty for a word that was copied from the input.
	Examples []uint32 `json:"examples"`
	// Dictionary says that it came from a bilingual dictionary.
	Dictionary bool `json:"dictionary,omitzero"`
	// Marks has one entry for each of Examples, if [TranslateOptions].Marks asked for them.
	Marks []Mark `json:"marks,omitempty"`
	// Analogy comes with Marks. If one equation gave the span, it has the ids of the
	// examples A, B and C, where A : B :: C : the span.
	Analogy []uint32 `json:"analogy,omitempty"`
}

// A Candidate is one of the translations that were weighed.
type Candidate struct {
	Text   string  `json:"text"`
	Engine string  `json:"engine"`
	Score  float32 `json:"score"`
	// Features are the values that Score is a weighted sum of.
	Features []Feature `json:"features"`
}

// A Feature is a named value.
type Feature struct {
	Name  string  `json:"name"`
	Value float32 `json:"value"`
}

func newTranslation(view *store.View, input string, candidates []engine.Candidate, o TranslateOptions) (Translation, error) {
	t := Translation{Input: input, Engine: "none", Examples: []Example{}, Spans: []Span{}, Unknown: []string{}}
	if len(candidates) == 0 {
		return t, nil
	}
	winner := &candidates[0]
	t.Engine, t.Seed = winner.Engine, winner.Seed
	t.Text, t.Confidence, t.Unknown = winner.Text, winner.Confidence, append(t.Unknown, winner.Unknown...)
	for _, c := range candidates[:min(len(candidates), max(0, o.NBest))] {
		features := make([]Feature, len(c.Features))
		for i, feature := range c.Features {
			features[i] = Feature(feature)
		}
		t.Candidates = append(t.Candidates, Candidate{c.Text, c.Engine, c.Score, features})
	}
	if o.TextOnly {
		return t, nil
	}
	for _, s := range winner.Spans {
		t.Spans = append(t.Spans, Span{
			Text: t.Text[s.Start:s.End], Start: s.Start, End: s.End,
			Source: input[s.SourceStart:s.SourceEnd], SourceStart: s.SourceStart, SourceEnd: s.SourceEnd,
			Examples: append([]uint32{}, s.Examples...), Dictionary: s.Dictionary,
		})
		for _, id := range s.Examples {
			if slices.ContainsFunc(t.Examples, func(e Example) bool { return e.ID == id }) {
				continue
			}
			example, err := view.Example(id)
			if err != nil {
				return Translation{}, err
			}
			t.Examples = append(t.Examples, Example(example))
		}
	}
	return t, nil
}

package engine

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// MachineOrigin begins the origin of an example that an engine made.
const MachineOrigin = "machine:"

// memoryMinScore lets the baseline answer whenever an example shares anything at all.
const memoryMinScore = 1

func minScoreSwitch(fallback int) Switch {
	return Whole("min-score", "the least match score of an example that is used", fallback, 0, 100)
}

// spareMatches are looked at in case the nearest cannot take the input's placeholders.
const spareMatches = 9

// memory answers with the translations of the nearest examples. Their words stay as they
// are; their numbers, placeholders and menu key become the input's.
type memory struct {
	system   *System
	minScore int
}

func newMemory(s *System, c *Config) (Engine, error) {
	return &memory{s, c.Value("min-score", memoryMinScore)}, nil
}

func (*memory) matchesExactly() {}

func (m *memory) Translate(in *Input, n int) ([]Candidate, error) {
	neighbours, err := m.system.nearest(in, n+spareMatches, m.minScore)
	if err != nil {
		return nil, err
	}
	var candidates []Candidate
	for _, neighbour := range neighbours {
		example, err := m.system.View.Example(neighbour.ID)
		if err != nil {
			return nil, err
		}
		var ok bool
		if example.Target, ok = m.system.CarryOver(in.Text, example.Source, example.Target); ok && len(candidates) < n {
			candidates = appendDistinct(candidates, verbatim(in, &example, neighbour.Similarity))
		}
	}
	return candidates, nil
}

func (s *System) nearest(in *Input, n, minScore int) ([]retrieve.Neighbor, error) {
	retriever, err := s.Retriever()
	if err != nil {
		return nil, err
	}
	return retriever.Nearest(in.Text, retrieve.Options{Top: n, MinScore: minScore, Exclude: s.HeldOut})
}

// exactMatches returns the translations of the very text of the input: the least penalised
// first, then those made in the same context, then the newest. A person's stands as it was
// written; a machine's must have the glossary's terms.
func (s *System) exactMatches(in *Input, n int) ([]Candidate, error) {
	examples, err := s.View.WithSource(s.Memory.ID, in.Text.Raw)
	var candidates []Candidate
	rank := func(e store.Example) int {
		if in.Context != "" && e.Context == in.Context {
			return 2 * s.Penalties.Of(e.ID)
		}
		return 2*s.Penalties.Of(e.ID) + 1
	}
	slices.SortStableFunc(examples, func(a, b store.Example) int { return rank(a) - rank(b) })
	for i := range examples {
		e := &examples[i]
		if (s.HeldOut == nil || !s.HeldOut.Contains(e.ID)) && (!strings.HasPrefix(e.Origin, MachineOrigin) || in.satisfiedBy(e.Target)) {
			candidates = appendDistinct(candidates, verbatim(in, e, 1-float64(s.Penalties.Of(e.ID))/100))
		}
	}
	return candidates[:min(n, len(candidates))], err
}

func verbatim(in *Input, e *store.Example, similarity float64) Candidate {
	return Candidate{
		Engine: "memory", Text: e.Target, Score: float32(similarity), Confidence: similarity,
		Features: []Feature{{"Similarity", float32(similarity)}},
		Spans:    []Span{{End: len(e.Target), SourceEnd: len(in.Text.Raw), Examples: []uint32{e.ID}}},
	}
}

func appendDistinct(candidates []Candidate, c Candidate) []Candidate {
	if slices.ContainsFunc(candidates, func(other Candidate) bool { return other.Text == c.Text }) {
		return candidates
	}
	return append(candidates, c)
}

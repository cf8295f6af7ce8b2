package engine

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// MachineOrigin begins the origin of an example that an engine made.
const MachineOrigin = "machine:"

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
		Engine: memoryName, Text: e.Target, Score: float32(similarity), Confidence: similarity,
		Features: []Feature{{"Similarity", float32(similarity)}},
		Spans:    []Span{{End: len(e.Target), SourceEnd: len(in.Text.Raw), Examples: []uint32{e.ID}}},
	}
}

func (s *System) nearest(in *Input, n, minScore int) ([]retrieve.Neighbor, error) {
	retriever, err := s.Retriever()
	if err != nil {
		return nil, err
	}
	return retriever.Nearest(in.Text, retrieve.Options{Top: n, MinScore: minScore, Exclude: s.HeldOut})
}

// A precedent is a near example with its alignment.
type precedent struct {
	retrieve.Neighbor
	pair    bitext.Pair
	learned bool
}

// tooFar reports whether more of the example would have to change than could be kept.
func (p *precedent) tooFar() bool { return 100*p.Similarity < exampleMinScore }

// precedents returns the nearest examples that are aligned, less those that an example
// added since training has corrected.
func (s *System) precedents(in *Input, n, minScore int) (found []precedent, err error) {
	neighbours, err := s.nearest(in, n, minScore)
	for _, neighbour := range neighbours {
		place, aligned := s.Model.Corpus.Find(neighbour.ID)
		if !aligned {
			continue
		}
		p := precedent{Neighbor: neighbour, learned: place.Learned()}
		s.Model.Corpus.Pair(place, &p.pair)
		if !slices.ContainsFunc(found, func(newer precedent) bool {
			return newer.learned && slices.Equal(newer.pair.Source.Words, p.pair.Source.Words)
		}) {
			found = append(found, p)
		}
	}
	return found, err
}

func minScoreSwitch(fallback int) Switch {
	return wholeNumber("min-score", "the least match score of an example that is used", fallback, 0, 100)
}

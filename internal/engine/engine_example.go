package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
	"github.com/precedent-mt/precedent/retrieve"
)

const (
	exampleName = "example"
	// exampleMinScore is where more of an example is kept than is changed.
	exampleMinScore = 50
	// exampleCount is how many examples are turned into patterns, and mostRepairs how
	// many of the patterns are filled.
	exampleCount = 8
	mostRepairs  = 6
	// supportSharpness is how quickly an example's say falls with its similarity.
	supportSharpness = 12
	// fillingWeight sets the decoder's score of a repair against the log of its support.
	fillingWeight = 0.3
)

func exampleMethod() Method {
	return Method{
		Name: exampleName, Summary: "the nearest examples, repaired where they differ",
		Switches: []Switch{minScoreSwitch(exampleMinScore)}, build: newExample,
	}
}

// example repairs the nearest examples (Doi, Yamamoto and Sumita 2005). The decoder
// only fills the gaps of their patterns; with no example near enough there is no answer.
type example struct {
	filler   *searcher
	minScore int
}

func newExample(s *System, c *Config) (Engine, error) {
	return &example{fragmentSearch().searcher(s, c), c.Value("min-score", exampleMinScore)}, nil
}

// A repair is a pattern, with what speaks for it.
type repair struct {
	decoder.Derivation
	pattern           []decoder.Part
	retrieve.Neighbor         // the nearest example that gives the pattern
	support           float64 // from all that do
	merit             float32
}

func (e *example) Translate(in *Input, n int) ([]Candidate, error) {
	neighbours, err := e.filler.system.precedents(in, exampleCount, e.minScore)
	if err != nil || len(neighbours) == 0 {
		return nil, err
	}
	e.filler.load(in)
	var candidates []Candidate
	for _, r := range e.filler.repairs(in, neighbours) {
		c := e.filler.system.render(in, exampleName, r.Steps)
		c.Score, c.Confidence = r.merit, r.Similarity
		c.Features = []Feature{{"Support", float32(numeric.Log(r.support))}, {"Filling", r.Score}}
		if candidates = appendDistinct(candidates, c); len(candidates) == n {
			break
		}
	}
	return candidates, nil
}

// repairs fills the patterns that most of the neighbours share, and returns them best
// first. The input must be loaded.
func (e *searcher) repairs(in *Input, neighbours []precedent) []repair {
	repairs := e.system.patterns(in, neighbours)
	slices.SortStableFunc(repairs, func(a, b repair) int { return cmp.Compare(b.support, a.support) })
	repairs = repairs[:min(len(repairs), mostRepairs)]
	for i := range repairs {
		r := &repairs[i]
		r.Derivation = e.Fill(r.pattern, r.ID)
		r.merit = float32(numeric.Log(r.support)) + float32(fillingWeight*r.Score)
	}
	slices.SortStableFunc(repairs, func(a, b repair) int { return cmp.Compare(b.merit, a.merit) })
	return repairs
}

func (s *System) patterns(in *Input, neighbours []precedent) (repairs []repair) {
	words := in.words.Sentence.Words
	input := make([]uint32, len(words))
	for i, word := range words {
		if input[i] = word.ID; word.Unknown && word.Parts == 1 || word.Supplied {
			input[i] = lm.Unknown // a borrowed id is no match, and what is supplied needs a gap
		}
	}
	for _, neighbour := range neighbours {
		for _, pattern := range retrieve.Patterns(&neighbour.pair, input) {
			if !keepsOrder(pattern, words) {
				continue
			}
			i := slices.IndexFunc(repairs, func(r repair) bool { return samePattern(r.pattern, pattern) })
			if i < 0 {
				i, repairs = len(repairs), append(repairs, repair{pattern: pattern, Neighbor: neighbour.Neighbor})
			}
			repairs[i].support += numeric.Exp(supportSharpness * (neighbour.Similarity - 1))
		}
	}
	return repairs
}

// samePattern overlooks the links of the given words.
func samePattern(a, b []decoder.Part) bool {
	return slices.EqualFunc(a, b, func(p, q decoder.Part) bool { return p.Word == q.Word && p.Start == q.Start && p.End == q.End })
}

// keepsOrder reports whether a pattern has the ordered literals in source order.
func keepsOrder(pattern []decoder.Part, words []phrasal.Word) bool {
	last := -1
	for _, part := range pattern {
		if !part.IsGap() && part.From >= 0 {
			part.Start, part.End = part.From, part.From+1
		}
		for i := part.Start; i < part.End; i++ {
			if words[i].Ordered {
				if i < last {
					return false
				}
				last = i
			}
		}
	}
	return true
}

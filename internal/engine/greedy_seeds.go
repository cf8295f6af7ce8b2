package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/greedy"
	"github.com/precedent-mt/precedent/internal/text"
)

// An OutsideSeed is another system's translation of a line.
type OutsideSeed struct{ System, Text string }

// A sower is an engine that gives seeds.
type sower struct {
	name string
	Engine
}

// newSowers returns the engines, those first that are to be credited with a seed that several give.
func newSowers(s *System, level effort) []sower {
	c := &Config{effort: level}
	fragments := fragmentSearch().searcher(s, c)
	return []sower{
		{"fragment", fragments},
		{"phrase", phraseSearch().searcher(s, c)},
		{"example", &example{fragments, exampleMinScore}},
		{"analogy", &analogist{s, c, [...]int{fast: 1000, normal: 6000, best: 60_000}[level]}}, // about as in the hybrid
		{"memory", &memory{s, exampleMinScore}},
	}
}

func sow(sowers []sower, in *Input) (proposals []Candidate, err error) {
	for _, s := range sowers {
		candidates, err := s.Translate(in, 1)
		if err != nil {
			return nil, err
		}
		for _, c := range candidates {
			c.Engine = s.name
			proposals = append(proposals, c)
		}
	}
	return proposals, nil
}

// A seed is a proposed translation, aligned with the input.
type seed struct {
	Candidate
	start greedy.Hypothesis
}

func starts(seeds []seed) []greedy.Hypothesis {
	hypotheses := make([]greedy.Hypothesis, len(seeds))
	for i := range seeds {
		hypotheses[i] = seeds[i].start
	}
	return hypotheses
}

// align loads an input, and returns the proposals that can be searched from, or else the gloss.
func (e *climber) align(in *Input, proposals []Candidate) (seeds []seed) {
	// A seed longer than this is no translation of the input, and would cost time.
	const mostRatio, mostExtra = 4, 12
	e.Load(&in.words.Sentence)
	for _, c := range proposals {
		if i := slices.IndexFunc(seeds, func(s seed) bool { return s.Text == c.Text }); i >= 0 {
			seeds = append(seeds, seed{c, seeds[i].start})
			continue
		}
		tokens := e.system.Model.TargetTokens(c.Text)
		if len(tokens) > mostRatio*len(in.Text.Tokens)+mostExtra {
			continue
		}
		if start, ok := e.Align(greedy.Seed{Words: e.system.Model.TargetWords(c.Text), Twins: twinsIn(in, tokens)}); ok {
			seeds = append(seeds, seed{c, start})
		}
	}
	if seeds == nil {
		return []seed{{Candidate{Engine: "gloss"}, e.Gloss()}}
	}
	return seeds
}

// twinsIn pairs the numbers and placeholders of a translation with those of the input, in order.
func twinsIn(in *Input, tokens []text.Token) []int {
	twins := slices.Repeat([]int{greedy.NoLiteral}, len(tokens))
	for i, token := range tokens {
		if !token.Literal() {
			continue
		}
		twins[i] = greedy.NoTwin
		for position, word := range in.words.Sentence.Words {
			if word.Literal && !word.Supplied && text.SameLiteral(in.words.Text.Tokens[in.words.Tokens[position]], token) && !slices.Contains(twins, position) {
				twins[i] = position
				break
			}
		}
	}
	return twins
}

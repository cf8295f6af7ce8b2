package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/greedy"
	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	greedyName = "greedy"
	treePart   = greedyName + "/tree"
)

func greedyMethod() Method {
	return Method{
		Name: greedyName, Summary: "greedy search under IBM Model 4, from one selected translation of other engines or systems",
		Switches: slices.Concat(seedSwitches(), climbSwitches()), TrainSwitches: []Switch{channelSwitch(), classSwitch()},
		build: newGreedy, learn: learnChannel(greedyName), tune: tuneGreedy,
	}
}

func seedSwitches() []Switch {
	return []Switch{
		Choice("select", "which seed to search from: by the tree and the score, by the score alone, or every one", "tree", "score", "all"),
		toggle("engines", "take seeds from the engines fragment, phrase, example, analogy and memory", true),
	}
}

// selector searches from one of several seeds (Paul, Sumita and Yamamoto 2005).
type selector struct {
	*climber
	sowers []sower
	tree   *learn.Tree // nil to select by score
	all    bool
}

func newGreedy(s *System, c *Config) (Engine, error) {
	climber, err := newClimber(s, c, greedyName, climbWeights(s, greedyName))
	if err != nil {
		return nil, err
	}
	e := &selector{climber: climber, all: c.Chosen("select") == "all"}
	if c.on("engines", true) {
		e.sowers = newSowers(s, c.effort)
	}
	if c.Chosen("select") != "score" && !e.all && s.Parts.has(treePart) { // there is none without tuning
		e.tree, err = part(s, treePart, greedy.DecodeTree)
	}
	return e, err
}

// An outcome is a translation, with the seed that the search for it began at.
type outcome struct {
	greedy.Hypothesis
	seed *seed
}

func (e *selector) Translate(in *Input, n int) (candidates []Candidate, err error) {
	proposals, err := sow(e.sowers, in)
	if err != nil {
		return nil, err
	}
	for _, s := range in.Seeds {
		proposals = append(proposals, Candidate{Engine: s.System, Text: s.Text})
	}
	seeds := e.align(in, proposals)
	switch {
	case e.all:
	case e.tree != nil:
		seeds = seeds[e.Select(starts(seeds), e.tree):][:1]
	default:
		seeds = seeds[greedy.Best(starts(seeds)):][:1]
	}
	for _, o := range e.searchEach(seeds, n) {
		if candidates = appendDistinct(candidates, e.write(in, &o)); len(candidates) == n {
			break
		}
	}
	return candidates, nil
}

// searchEach returns the outcomes of the searches from each distinct seed, the best first.
func (e *climber) searchEach(seeds []seed, n int) (outcomes []outcome) {
	for i := range seeds {
		if slices.ContainsFunc(seeds[:i], func(other seed) bool { return slices.Equal(other.start.Words, seeds[i].start.Words) }) {
			continue
		}
		for _, h := range e.Search(&seeds[i].start, n) {
			outcomes = append(outcomes, outcome{h, &seeds[i]})
		}
	}
	slices.SortStableFunc(outcomes, func(a, b outcome) int { return cmp.Compare(b.Score, a.Score) })
	return outcomes
}

// write turns an outcome into a candidate. An engine's seed that the search has left alone
// keeps its own text and evidence.
func (e *climber) write(in *Input, o *outcome) Candidate {
	c, m := o.seed.Candidate, e.system.Model
	if c.Spans == nil || !slices.Equal(o.Words, o.seed.start.Words) {
		steps, spelled := e.Steps(&o.Hypothesis), *in
		spelled.words = m.WithSpellings(in.words, steps, func(word uint32) string {
			return m.TargetTokens(c.Text)[slices.Index(m.TargetWords(c.Text), word)].Text
		})
		c = e.system.render(&spelled, "", steps)
	}
	c.Engine, c.Seed, c.Unknown = e.engine, o.seed.Engine, in.words.Unknown()
	return e.scored(c, &o.Hypothesis)
}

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
		{fragmentName, fragments},
		{phraseName, phraseSearch().searcher(s, c)},
		{exampleName, &example{fragments, exampleMinScore}},
		{analogyName, &analogist{s, c, [...]int{fast: 1000, normal: 6000, best: 60_000}[level]}}, // about as in the hybrid
		{memoryName, &memory{s, exampleMinScore}},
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

package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/greedy"
	"github.com/precedent-mt/precedent/internal/learn"
)

const treePart = "greedy/tree"

func seedSwitches() []Switch {
	return []Switch{
		Choice("select", "which seed to search from: by the tree and the score, by the score alone, or every one", "tree", "score", "all"),
		Toggle("engines", "take seeds from the engines fragment, phrase, example, analogy and memory", true),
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
	climber, err := newClimber(s, c, "greedy", climbWeights(s, "greedy"))
	if err != nil {
		return nil, err
	}
	e := &selector{climber: climber, all: c.Chosen("select") == "all"}
	if c.Value("engines", 1) == 1 {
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

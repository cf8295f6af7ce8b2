package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/analogy"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	analogyName = "analogy"
	// analogyFluency sets the language model's score of a candidate against the log of
	// its votes, and analogyLength offsets that model's liking for short sentences.
	analogyFluency = 0.3
	analogyLength  = 0.3
	// leastVotes is what some candidate must have for the engine to answer. Those with
	// fewer come from long chains of single equations, and are mostly garbled.
	leastVotes = 0.005
	// analogyRecursion is as deep as the paper ever needed to go.
	analogyRecursion = 2
	// evenVotes is the number of votes at which a candidate is as often right as wrong.
	evenVotes = 0.3
)

func analogyMethod() Method {
	return Method{
		Name: analogyName, Summary: "proportional analogy alone",
		Switches: analogySwitches(), Untrained: true, WelcomesModel: true, build: newAnalogy,
	}
}

func analogySwitches() []Switch {
	return []Switch{
		byEffort("budget", "the most work on a sentence, counted in look-ups", 1, 10_000_000),
		wholeNumber("recursion", "how many sentences on the way may themselves be translated by analogy", analogyRecursion, 0, 3),
		toggle("word-pairs", "draw dictionary entries from the word alignment, if trained", true),
		toggle("paraphrases", "start from sources that share a target with a near example too, if trained", true),
		toggle("characters", "solve among targets in characters where words give no solution, if trained", false),
		toggle("fluency", "let the language model weigh in, if trained", true),
	}
}

// analogist translates by proportional analogy (Lepage and Denoual 2005). It needs no
// model, but draws on one that is there.
type analogist struct {
	system *System
	config *Config
	budget int
}

func newAnalogy(s *System, c *Config) (Engine, error) {
	return &analogist{s, c, c.Value("budget", [...]int{fast: 20_000, normal: 250_000, best: 1_000_000}[c.effort])}, nil
}

func (a *analogist) Translate(in *Input, n int) ([]Candidate, error) {
	// An example is its own analogy, A : A :: D : D, and stays as it was written.
	candidates, err := a.system.exactMatches(in, n)
	if err == nil && (len(candidates) == 0 || in.marked) {
		candidates, err = a.derive(in)
		candidates = slices.DeleteFunc(candidates, func(c Candidate) bool { return !in.satisfiedBy(c.Text) })
	}
	for i := range candidates {
		candidates[i].Engine = analogyName
	}
	return candidates[:min(n, len(candidates))], err
}

// analogies returns what analogies produce for an input within a budget, the best first.
// The features of each are "Productions", "Votes" (a logarithm) and "Fluency". A budget
// of 6,000 takes about half a millisecond.
func (s *System) analogies(in *Input, budget int) ([]Candidate, error) {
	return (&analogist{s, defaults(), budget}).derive(in)
}

// on reports whether an aid that needs a model is wanted, and has one.
func (a *analogist) on(key string) bool { return a.system.Model != nil && a.config.on(key, true) }

func (a *analogist) translator() (*analogy.Translator, error) {
	s := a.system
	retriever, err := s.Retriever()
	t := &analogy.Translator{
		View: s.View, Retriever: retriever, Source: s.Source, Target: s.Target, Exclude: s.HeldOut,
		Budget: a.budget, Recursion: a.config.Value("recursion", analogyRecursion),
	}
	if a.on("word-pairs") {
		t.Glosses = s.glosses
	}
	if a.on("paraphrases") {
		t.Paraphrases = s.paraphrases
	}
	if s.Model != nil {
		t.Corrects = s.corrects
	}
	if s.Model != nil && a.config.on("characters", false) {
		t.Known = s.knowsTarget
	}
	return t, err
}

func (a *analogist) derive(in *Input) ([]Candidate, error) {
	translator, err := a.translator()
	if err != nil {
		return nil, err
	}
	products, err := translator.Translate(in.Text)
	if len(products) == 0 || products[0].Votes < leastVotes {
		return nil, err
	}
	total := evenVotes
	for _, p := range products {
		total += p.Votes
	}
	candidates := make([]Candidate, len(products))
	for i, p := range products {
		votes, fluency := float32(numeric.Log(p.Votes)), a.fluency(p.Text)
		candidates[i] = Candidate{
			Engine: analogyName, Text: p.Text, Score: votes + fluency, Confidence: p.Votes / total,
			Features: []Feature{{"Productions", float32(p.Count)}, {"Votes", votes}, {"Fluency", fluency}},
			Spans:    []Span{{End: len(p.Text), SourceEnd: len(in.Text.Raw), Examples: p.Examples}},
		}
	}
	slices.SortStableFunc(candidates, func(a, b Candidate) int { return cmp.Compare(b.Score, a.Score) })
	return candidates, nil
}

// fluency marks down a candidate whose pieces do not fit together.
func (a *analogist) fluency(translation string) float32 {
	if !a.on("fluency") {
		return 0
	}
	words := a.system.Model.TargetWords(translation)
	score := sentenceScore(&a.system.Model.Streams[0], words)
	return float32(analogyFluency*score) + float32(analogyLength*float32(len(words)))
}

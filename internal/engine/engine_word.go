package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/engine/greedy"
	"github.com/precedent-mt/precedent/internal/tune"
)

const wordName = "word"

func wordMethod() Method {
	return Method{
		Name: wordName, Summary: "IBM Model 4, with greedy search from a word-by-word gloss",
		Switches: climbSwitches(), TrainSwitches: []Switch{channelSwitch()}, build: newWord, learn: learnChannel(wordName), tune: tuneWord,
	}
}

func climbSwitches() []Switch {
	return []Switch{
		byEffort("options", "translations tried for each word", 1, 100),
		byEffort("insertions", "words tried that translate nothing", 0, 100),
		byEffort("segment", "the most words in a segment that is swapped", 0, 8),
		byEffort("reach", "the most words between the two places of a change", 0, 12),
	}
}

func climbLimits(c *Config) greedy.Limits {
	l := [...]greedy.Limits{
		fast:   {Translations: 6, Paired: 2, Insertions: 8, Segment: 2, Reach: 2},
		normal: {Translations: 10, Paired: 5, Insertions: 24, Segment: 2, Reach: 4},
		best:   {Translations: 20, Paired: 10, Insertions: 64, Segment: 4, Reach: 6},
	}[c.effort]
	l.Translations, l.Insertions = c.Value("options", l.Translations), c.Value("insertions", l.Insertions)
	l.Segment, l.Reach = c.Value("segment", l.Segment), c.Value("reach", l.Reach)
	return l
}

func channelSwitch() Switch {
	return Choice("start", "learn Model 4 from the memory's word links, or afresh by way of Models 1 to 3", "links", "model1")
}

func channelPart(engine string) string { return engine + "/model4" }

func learnChannel(engine string) func(context.Context, *Training) error {
	return func(ctx context.Context, t *Training) error {
		channel, err := greedy.Train(ctx, t.Model.Corpus, t.Config.Chosen("start") == "model1", ibm.Options{Threads: t.Threads, Progress: t.Progress})
		if err == nil {
			t.put(channelPart(engine), channel.Encode)
		}
		return err
	}
}

// A climber is the greedy decoder with the models of one engine. By itself it is the engine word.
type climber struct {
	*greedy.Decoder
	engine string
	system *System
}

func newWord(s *System, c *Config) (Engine, error) {
	return newClimber(s, c, wordName, climbWeights(s, wordName))
}

func climbWeights(s *System, engine string) []float32 {
	names, weights := greedy.Features()
	if engine == greedyName {
		weights = greedy.SeededWeights()
	}
	s.Model.Settings.Weigh(engine, names[:], weights[:])
	return weights[:]
}

func newClimber(s *System, c *Config, engine string, weights []float32) (*climber, error) {
	channel, err := part(s, channelPart(engine), ibm.Decode)
	if err != nil {
		return nil, err
	}
	m := &greedy.Model{Channel: channel, Language: &s.Model.Streams[0], Corpus: s.Model.Corpus}
	return &climber{m.NewDecoder(greedy.Vector(weights), climbLimits(c)), engine, s}, nil
}

func (e *climber) fromGloss(in *Input, n int) []greedy.Hypothesis {
	e.Load(&in.words.Sentence)
	gloss := e.Gloss()
	return e.Search(&gloss, n)
}

func (e *climber) Translate(in *Input, n int) (candidates []Candidate, err error) {
	for _, h := range e.fromGloss(in, n) {
		candidates = appendDistinct(candidates, e.scored(e.system.render(in, e.engine, e.Steps(&h)), &h))
	}
	return candidates, nil
}

func (e *climber) scored(c Candidate, h *greedy.Hypothesis) Candidate {
	names, _ := greedy.Features()
	c.Score, c.Confidence, c.Features = h.Score, e.Plausibility(h), named(names[:], h.Features[:])
	return c
}

func tuneWord(ctx context.Context, t *Training) (before, after float64, err error) {
	return t.Tuner.tuneClimb(ctx, wordName, func(e *climber, sentence int) []greedy.Hypothesis {
		return e.fromGloss(t.Tuner.inputs[sentence], tuningList/2)
	})
}

// tuneClimb sets an engine's weights, given how it searches for the translations of a development sentence.
func (t *Tuner) tuneClimb(ctx context.Context, engine string, search func(e *climber, sentence int) []greedy.Hypothesis) (before, after float64, err error) {
	decode := decoding(ctx, t, func(weights []float32) (*climber, error) {
		return newClimber(t.system, defaults(), engine, weights)
	}, func(e *climber, sentence int) (list []tune.Candidate) {
		for _, h := range search(e, sentence) {
			list = append(list, t.candidate(sentence, h.Features[:], h.Words))
		}
		return list
	})
	t.forget(engine)
	names, _ := greedy.Features()
	return t.tune(ctx, weightSet{engine, names[:], climbWeights(t.system, engine)}, decode, t.options(engineRounds, lightPrior))
}

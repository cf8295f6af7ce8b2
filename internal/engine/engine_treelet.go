package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/engine/treelet"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/tune"
	"github.com/precedent-mt/precedent/store"
)

const (
	treeletName = "treelet"
	treeletPart = treeletName + "/model"
	// treeletSize is the paper's. Larger treelets gain little, and there are many more of them.
	treeletSize = 4
	// A pair is passed over if its relative frequency is under one in treeletThreshold, or
	// treeletRatio times less than the best pair's.
	treeletThreshold = 1000
	treeletRatio     = 300
)

func treeletMethod() Method {
	const most = 1_000_000
	return Method{
		Name: treeletName, Summary: "pairs of dependency treelets, put in order by a model of the source tree",
		Switches: []Switch{
			wholeNumber("threshold", "pass over a pair whose probability is under one in this many", treeletThreshold, 1, most),
			wholeNumber("ratio", "pass over a pair that is this many times rarer than the best for its source", treeletRatio, 1, most),
			byEffort("treelets", "pairs tried at each word", 1, 1000),
			Choice("rank", "what those are chosen by", "score", "size"),
			byEffort("list", "translations kept for each subtree", 1, 200),
			byEffort("pops", "combinations improved upon at each word", 0, 2000),
			byEffort("budget", "thousands of steps spent on trying all orders, before ordering turns greedy", 0, 100_000),
		},
		TrainSwitches: []Switch{wholeNumber("size", "the most source words in a treelet", treeletSize, 1, treelet.MaxSize)},
		Guest:         true, build: newTreelets, learn: learnTreelets, tune: tuneTreelets,
	}
}

func treeletLimits(c *Config) treelet.Limits {
	l := [...]treelet.Limits{
		fast:   {Treelets: 20, List: 12, Pops: 60, Budget: 100},
		normal: {Treelets: 40, List: 30, Pops: 250, Budget: 1000},
		best:   {Treelets: 100, List: 80, Pops: 1200, Budget: 10_000},
	}[c.effort]
	return treelet.Limits{
		Threshold: 1 / float32(c.Value("threshold", treeletThreshold)), Ratio: float32(c.Value("ratio", treeletRatio)),
		Treelets: c.Value("treelets", l.Treelets), BySize: c.Chosen("rank") == "size",
		List: c.Value("list", l.List), Pops: c.Value("pops", l.Pops), Budget: 1000 * c.Value("budget", l.Budget),
	}
}

// learnTreelets parses the examples that the model has learned from, and trains on them.
func learnTreelets(ctx context.Context, t *Training) error {
	analyser, err := t.analyser(t.Memory.From)
	if err != nil {
		return err
	}
	var parsed []treelet.Parsed
	total := t.Model.Corpus.Len()
	parse := func(e *store.Example) (treelet.Parsed, bool) { return t.parseExample(analyser, e) }
	err = model.ParseEach(ctx, t.Threads, t.View.Examples(t.Memory.ID, 0), parse, func(batch []treelet.Parsed) {
		parsed = append(parsed, batch...)
		t.Progress(len(parsed), total)
	})
	if err != nil {
		return err
	}
	trained, err := treelet.Train(ctx, t.Model.Corpus, parsed, t.Config.Value("size", treeletSize), t.Threads)
	if err == nil {
		t.put(treeletPart, trained.Encode)
	}
	return err
}

// parseExample returns false for an example that the model was built without.
func (t *Training) parseExample(analyser *syntax.Analyser, e *store.Example) (treelet.Parsed, bool) {
	layout, ok := t.Model.Layout(e)
	if !ok {
		return treelet.Parsed{}, false
	}
	s := t.PlainSource(e.Source)
	pair := layout.Pair // a copy, which does not keep the tokens alive
	return treelet.Parsed{Pair: &pair, Tree: treelet.NewTree(s, analyser.Tree(s), pair.Source.Words, layout.SourceIndexes(s), nil)}, true
}

// treelets is the engine treelet.
type treelets struct {
	*treelet.Decoder
	system   *System
	analyser *syntax.Analyser
}

func newTreelets(s *System, c *Config) (Engine, error) {
	names, weights := treelet.Features()
	s.Model.Settings.Weigh(treeletName, names[:], weights[:])
	return openTreelets(s, c, weights)
}

func openTreelets(s *System, c *Config, weights treelet.Vector) (*treelets, error) {
	analyser, err := s.analyser(s.Memory.From)
	if err != nil {
		return nil, err
	}
	trained, err := part(s, treeletPart, treelet.Decode)
	if err != nil {
		return nil, err
	}
	return &treelets{trained.NewDecoder(s.Model.Corpus, s.Model.Streams[0].Model, weights, treeletLimits(c)), s, analyser}, nil
}

func (e *treelets) parse(in *Input) []treelet.Piece {
	return treelet.Cut(in.words, e.analyser.Tree(in.words.Text))
}

func (e *treelets) Translate(in *Input, n int) (candidates []Candidate, err error) {
	names, _ := treelet.Features()
	for _, t := range e.Decoder.Translate(e.parse(in), n) {
		c := e.system.render(in, treeletName, e.Steps(&t))
		c.Score, c.Confidence, c.Features = t.Score, t.Plausibility(), named(names[:], t.Features[:])
		candidates = appendDistinct(candidates, c)
	}
	return candidates, nil
}

func tuneTreelets(ctx context.Context, t *Training) (before, after float64, err error) {
	parsed := make([][]treelet.Piece, len(t.Tuner.inputs)) // once for all rounds
	decode := decoding(ctx, t.Tuner, func(weights []float32) (*treelets, error) {
		return openTreelets(t.System, defaults(), treelet.Vector(weights))
	}, func(e *treelets, sentence int) (list []tune.Candidate) {
		if parsed[sentence] == nil {
			parsed[sentence] = e.parse(t.Tuner.inputs[sentence])
		}
		translations := e.Decoder.Translate(parsed[sentence], tuningList)
		for i := range translations {
			list = append(list, t.Tuner.candidate(sentence, translations[i].Features[:], translations[i].Words))
		}
		return list
	})
	names, start := treelet.Features()
	return t.Tuner.tune(ctx, weightSet{treeletName, names[:], start[:]}, decode, t.Tuner.options(engineRounds, tuningPrior))
}

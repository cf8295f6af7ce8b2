package engine

import (
	"context"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/engine/stem"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/tune"
)

const (
	stemName = "stem"
	stemPart = stemName + "/model"
	// intersectionWeights names the weights of the two systems' scores.
	intersectionWeights = "stem intersection"

	// On development text in Greek and Turkish, the search gained nothing from filtering its
	// stems, nor from cutting more words into morphemes, or fewer.
	stemLength, stemPercent = 0, 100
	commonWord              = 100
)

func stemMethod() Method {
	return Method{
		Name: stemName, Summary: "word-level and stem-level systems combined",
		Switches: append(searchSwitches(), Choice("combine", "phrases of words, stems and morphemes in one search, or the translations that two systems share", "search", "intersection")),
		TrainSwitches: []Switch{
			wholeNumber("length", "only words of more letters are stemmed", stemLength, 0, 100),
			wholeNumber("ratio", "and only if the suffix is less than this percentage of them", stemPercent, 0, 100),
			wholeNumber("common", "the count from which a word is not cut into morphemes", commonWord, 1, 1_000_000_000),
		},
		Guest: true, build: newStem, learn: learnStems, tune: tuneStems,
	}
}

func learnStems(ctx context.Context, t *Training) error {
	filter := morph.Filter{Length: int32(t.Config.Value("length", stemLength)), Percent: int32(t.Config.Value("ratio", stemPercent))}
	m, err := stem.Train(ctx, t.Model, stem.Options{Filter: filter, Common: t.Config.Value("common", commonWord), Threads: t.Threads, Progress: t.Progress})
	if err == nil {
		t.put(stemPart, m.Encode)
	}
	return err
}

func (s *System) stemModel() (*stem.Model, error) { return attachedPart(s, stemPart, stem.Decode) }

func newStem(s *System, c *Config) (Engine, error) {
	m, err := s.stemModel()
	switch {
	case err != nil:
		return nil, err
	case c.Chosen("combine") == "intersection":
		return newStemIntersection(s, c, m), nil
	}
	return newStemSearch(s, c, m), nil
}

type stemSearch struct {
	*stem.Search
	system *System
	names  [decoder.Features]string
}

func newStemSearch(s *System, c *Config, m *stem.Model) *stemSearch {
	e, words := &stemSearch{Search: m.NewSearch(), system: s}, phraseSearch().searcher(s, c).settings
	e.Settings.Limits = words.Limits
	e.names, e.Settings.Weights = stem.Features(words.Weights)
	s.Model.Settings.Weigh(stemName, e.names[:], e.Settings.Weights[:])
	return e
}

func (e *stemSearch) Translate(in *Input, n int) (candidates []Candidate, _ error) {
	unused := func(feature int) bool { return feature == classModel }
	for _, d := range e.Search.Translate(in.words, n) {
		candidates = appendDistinct(candidates, e.system.decodedCandidate(in, stemName, &d, e.InWords(&d), &e.names, unused))
	}
	return candidates, nil
}

type stemIntersection struct {
	*stem.Intersection
	system *System
}

func intersectionFeatures() []string { return []string{"WordSystem", "StemSystem"} }

func newStemIntersection(s *System, c *Config, m *stem.Model) *stemIntersection {
	e := &stemIntersection{m.NewIntersection(phraseSearch().searcher(s, c).settings), s}
	s.Model.Settings.Weigh(intersectionWeights, intersectionFeatures(), e.Weights[:])
	return e
}

func (e *stemIntersection) Translate(in *Input, n int) (candidates []Candidate, _ error) {
	agreed := e.Intersection.Translate(in.words)
	for _, a := range agreed[:min(n, len(agreed))] {
		c := e.system.render(in, stemName, a.Steps)
		c.Score, c.Confidence, c.Features = a.Combined, plausibility(in, a.Derivation), named(intersectionFeatures(), a.Scores[:])
		candidates = appendDistinct(candidates, c)
	}
	return candidates, nil
}

// tuneStems tunes both ways of combining, and returns the BLEU of the default one.
func tuneStems(ctx context.Context, t *Training) (before, after float64, err error) {
	m, err := t.stemModel()
	if err == nil {
		err = t.Tuner.tuneIntersection(ctx, m)
	}
	if err != nil {
		return 0, 0, err
	}
	return t.Tuner.tuneStemSearch(ctx, m)
}

func (t *Tuner) tuneStemSearch(ctx context.Context, m *stem.Model) (before, after float64, err error) {
	t.forget(stemName)
	start := newStemSearch(t.system, defaults(), m)
	decode := decoding(ctx, t, func(weights []float32) (*stemSearch, error) {
		e := newStemSearch(t.system, defaults(), m)
		copy(e.Settings.Weights[:], weights)
		return e, nil
	}, func(e *stemSearch, sentence int) (list []tune.Candidate) {
		for _, d := range e.Search.Translate(t.inputs[sentence].words, tuningList) {
			list = append(list, t.candidate(sentence, d.Features[:], appendWords(nil, e.InWords(&d))))
		}
		return list
	})
	return t.tune(ctx, weightSet{stemName, start.names[:], start.Settings.Weights[:]}, decode, t.options(engineRounds, tuningPrior))
}

// tuneIntersection tries the stem system's weight against the word system's 1, as the paper
// does. The translations that they share do not depend on it, so one pass serves all.
func (t *Tuner) tuneIntersection(ctx context.Context, m *stem.Model) error {
	lists := make([][]tune.Candidate, len(t.inputs))
	open := func() (*stemIntersection, error) { return newStemIntersection(t.system, defaults(), m), nil }
	err := eachSentence(ctx, t, open, func(e *stemIntersection, sentence int) error {
		for _, a := range e.Intersection.Translate(t.inputs[sentence].words) {
			lists[sentence] = append(lists[sentence], t.candidate(sentence, a.Scores[:], appendWords(nil, a.Steps)))
		}
		return nil
	})
	if err != nil {
		return err
	}
	var chosen []float32
	highest := -1.0
	for _, weight := range []float32{1, 0.5, 2, 0.25, 4} {
		weights := []float32{1, weight}
		if stats := statsOfTop(weights, lists); stats.Score() > highest {
			chosen, highest = weights, stats.Score()
		}
	}
	t.system.Model.Settings.SetWeights(intersectionWeights, intersectionFeatures(), chosen)
	return nil
}

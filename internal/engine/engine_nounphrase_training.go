package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/nounphrase"
	"github.com/precedent-mt/precedent/internal/tune"
)

// parsedCorpus returns the model's examples with the parsers of both languages.
func (s *System) parsedCorpus(threads int, progress func(done, total int)) (c *nounphrase.Corpus, err error) {
	c = &nounphrase.Corpus{Model: s.Model, Examples: s.View.Examples(s.Memory.ID, 0), Threads: threads, Progress: progress}
	if c.Source, err = s.parser(s.Memory.From); err == nil {
		c.Target, err = s.parser(s.Memory.To)
	}
	return c, err
}

func learnNounphrases(ctx context.Context, t *Training) error {
	corpus, err := t.parsedCorpus(t.Threads, t.Progress)
	if err != nil {
		return err
	}
	m, err := nounphrase.Train(ctx, corpus, t.Monolingual)
	if err == nil {
		t.put(nounphrasePart, m.Encode)
	}
	return err
}

// tuneNounphrases fits the reranker and then tunes each mode. It returns the BLEU of the default one.
func tuneNounphrases(ctx context.Context, t *Training) (before, after float64, err error) {
	n, err := t.nounphrases()
	if err != nil {
		return 0, 0, err
	}
	if err := t.Tuner.fitReranker(ctx, n); err != nil {
		return 0, 0, err
	}
	delegations := make([]*nounphrase.Delegation, len(t.Tuner.inputs))
	for _, mode := range []nounphrase.Mode{nounphrase.Best, nounphrase.Distribution, nounphrase.Competing} {
		if before, after, err = t.Tuner.tuneMode(ctx, n, mode, delegations); err != nil {
			break
		}
	}
	return before, after, err
}

func (t *Tuner) fitReranker(ctx context.Context, n nounphraseSystem) error {
	t.forget(rerankerWeights)
	samples, err := t.nounphraseSamples(ctx, n)
	if err != nil {
		return err
	}
	start := n.search(defaults(), nounphrase.Competing)
	weights, err := nounphrase.Fit(ctx, samples, start.Reranker)
	if err == nil {
		n.Model.Settings.SetWeights(rerankerWeights, start.rerankerNames, weights)
	}
	return err
}

// nounphraseSamples lists translations for the noun phrases of the sentences, judged by their first reference.
func (t *Tuner) nounphraseSamples(ctx context.Context, n nounphraseSystem) ([]nounphrase.Sample, error) {
	corpus, err := n.parsedCorpus(t.threads, nil)
	if err != nil {
		return nil, err
	}
	samples := make([][]nounphrase.Sample, len(t.inputs))
	open := func() (*nounphraseSearch, error) { return n.search(defaults(), nounphrase.Competing), nil }
	err = eachSentence(ctx, t, open, func(e *nounphraseSearch, sentence int) error {
		samples[sentence] = e.Samples(corpus, t.inputs[sentence].words, t.texts[sentence][0])
		return nil
	})
	return slices.Concat(samples...), err
}

// tuneMode fills in the delegations that are nil, for the passes and the modes that follow.
func (t *Tuner) tuneMode(ctx context.Context, n nounphraseSystem, mode nounphrase.Mode, delegations []*nounphrase.Delegation) (before, after float64, err error) {
	t.forget(modeWeights(mode))
	start := n.search(defaults(), mode)
	decode := decoding(ctx, t, func(weights []float32) (*nounphraseSearch, error) {
		e := n.search(defaults(), mode)
		copy(e.Settings.Weights[:], weights)
		return e, nil
	}, func(e *nounphraseSearch, sentence int) []tune.Candidate {
		if e.Load(t.inputs[sentence].words); delegations[sentence] == nil {
			delegations[sentence] = e.Delegate()
		}
		return t.decoded(sentence, e.Search.Translate(delegations[sentence], tuningList))
	})
	return t.tune(ctx, weightSet{modeWeights(mode), start.names[:], start.Settings.Weights[:]}, decode, t.options(engineRounds, tuningPrior))
}

// MeasureNounphrases returns what the trained subsystem made of the examples, and its accuracy on
// test sentences with rerankers fitted on dev. The model must come from model.Reopen.
func (s *System) MeasureNounphrases(ctx context.Context, dev, test []DevSentence, threads int) (yield nounphrase.Yield, accuracy nounphrase.Accuracy, err error) {
	n, err := s.nounphrases()
	var samples [2][]nounphrase.Sample
	for i, sentences := range [...][]DevSentence{dev, test} {
		if err == nil {
			samples[i], err = NewTuner(s, sentences, threads).nounphraseSamples(ctx, n)
		}
	}
	if err != nil {
		return yield, accuracy, err
	}
	_, start := nounphrase.RerankerFeatures(&phraseSearch().searcher(s, defaults()).settings.Weights)
	accuracy, err = nounphrase.Measure(ctx, samples[0], samples[1], start)
	return n.subsystem.Yield, accuracy, err
}

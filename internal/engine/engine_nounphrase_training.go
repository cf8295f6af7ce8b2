package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/nounphrase"
	"github.com/precedent-mt/precedent/internal/tune"
)

// nounphraseRounds is few, because each mode starts from the plain decoder's tuned weights.
const nounphraseRounds = 3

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
	delete(n.Model.Settings.Weights, rerankerWeights) // those of an earlier training
	samples, err := t.nounphraseSamples(ctx, n)
	if err != nil {
		return err
	}
	start := n.search(&Config{effort: normal}, nounphrase.Competing)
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
	err = t.each(ctx, func() func(int) error {
		e := n.search(&Config{effort: normal}, nounphrase.Competing)
		return func(sentence int) error {
			samples[sentence] = e.Samples(corpus, t.inputs[sentence].words, t.texts[sentence][0])
			return nil
		}
	})
	return slices.Concat(samples...), err
}

// tuneMode fills in the delegations that are nil, for the passes and the modes that follow.
func (t *Tuner) tuneMode(ctx context.Context, n nounphraseSystem, mode nounphrase.Mode, delegations []*nounphrase.Delegation) (before, after float64, err error) {
	delete(n.Model.Settings.Weights, modeWeights(mode))
	start := n.search(&Config{effort: normal}, mode)
	result, err := tune.Tune(ctx, start.Settings.Weights[:], func(weights []float32, add func(int, []tune.Candidate)) error {
		return t.each(ctx, func() func(int) error {
			e := n.search(&Config{effort: normal}, mode)
			copy(e.Settings.Weights[:], weights)
			var words []uint32
			return func(sentence int) error {
				if e.Load(t.inputs[sentence].words); delegations[sentence] == nil {
					delegations[sentence] = e.Delegate()
				}
				derivations := e.Search.Translate(delegations[sentence], tuningList)
				candidates := make([]tune.Candidate, len(derivations))
				for i := range derivations {
					words = appendWords(words[:0], derivations[i].Steps)
					candidates[i] = tune.Candidate{Features: derivations[i].Features[:], Stats: t.references[sentence].Stats(words)}
				}
				add(sentence, candidates)
				return nil
			}
		})
	}, t.options(nounphraseRounds))
	if err == nil {
		n.Model.Settings.SetWeights(modeWeights(mode), start.names[:], result.Weights)
	}
	return result.Before, result.After, err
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
	_, start := nounphrase.RerankerFeatures(&phraseSearch().searcher(s, &Config{effort: normal}).settings.Weights)
	accuracy, err = nounphrase.Measure(ctx, samples[0], samples[1], start)
	return n.subsystem.Yield, accuracy, err
}

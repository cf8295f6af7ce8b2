package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/tune"
)

// tuneChoice tunes the hybrid's choice among its candidates. Those do not depend on
// the weights, so one pass serves all rounds; a second calibrates the confidence.
func (t *Tuner) tuneChoice(ctx context.Context) (before, after float64, err error) {
	lists, err := t.draftLists(ctx)
	if err != nil {
		return 0, 0, err
	}
	result, err := t.setChoice(ctx, lists)
	if err != nil {
		return 0, 0, err
	}
	return result.Before, result.After, t.calibrate(ctx)
}

// draftLists returns the hybrid's candidates for each sentence.
func (t *Tuner) draftLists(ctx context.Context) ([][]tune.Candidate, error) {
	lists := make([][]tune.Candidate, len(t.inputs))
	if t.Spread != nil {
		return lists, t.elsewhere(ctx, Pass{Task: draftTask}, func(sentence int, o Outcome) { lists[sentence] = o.Candidates })
	}
	return lists, t.eachDrafted(ctx, func(h *hybrid, sentence int) {
		for _, d := range h.drafts {
			features := slices.Clone(d.features[:len(h.names)])
			lists[sentence] = append(lists[sentence], t.candidate(sentence, features, d.words))
		}
	})
}

func (t *Tuner) setChoice(ctx context.Context, lists [][]tune.Candidate) (tune.Result, error) {
	result, err := t.fitChoice(ctx, lists)
	if err == nil {
		names, _ := verdictFeatures(t.system.Model.Settings.Guests...)
		t.system.Model.Settings.SetWeights(choiceWeights, names, result.Weights)
	}
	return result, err
}

func (t *Tuner) fitChoice(ctx context.Context, lists [][]tune.Candidate) (tune.Result, error) {
	names, start := verdictFeatures(t.system.Model.Settings.Guests...)
	return t.rerank(ctx, start[:len(names)], lists)
}

// eachDrafted visits each sentence with a hybrid that holds its drafts.
func (t *Tuner) eachDrafted(ctx context.Context, visit func(h *hybrid, sentence int)) error {
	open := func() (*hybrid, error) { return buildHybrid(t.system, defaults()) }
	return eachSentence(ctx, t, open, func(h *hybrid, sentence int) error {
		if err := h.draft(t.inputs[sentence], h.size); err != nil {
			return err
		}
		visit(h, sentence)
		return nil
	})
}

// calibrate fits the confidence. It has few coefficients, so half of a large set will do.
func (t *Tuner) calibrate(ctx context.Context) error {
	const enough = 500
	if half := len(t.inputs) / 2; half >= enough {
		rest := *t
		rest.places, rest.inputs, rest.texts, rest.references = t.places[half:], t.inputs[half:], t.texts[half:], t.references[half:]
		t = &rest
	}
	observed, translations := make([]signs, len(t.inputs)), make([]string, len(t.inputs))
	err := t.observe(ctx, func(sentence int, o Outcome) { observed[sentence], translations[sentence] = o.Signs, o.Text })
	if err != nil {
		return err
	}
	qualities, err := sentenceChrF(ctx, translations, t.texts, t.threads)
	if err != nil {
		return err
	}
	fitted, err := fitConfidence(observed, qualities)
	if err != nil {
		return err
	}
	names, _ := confidenceSigns()
	t.system.Model.Settings.SetWeights(confidenceWeights, names, fitted[:])
	return nil
}

// observe visits the hybrid's translation of each sentence, with the signs of its quality.
func (t *Tuner) observe(ctx context.Context, visit func(sentence int, o Outcome)) error {
	if t.Spread != nil {
		return t.elsewhere(ctx, Pass{Task: observeTask}, visit)
	}
	return t.eachDrafted(ctx, func(h *hybrid, sentence int) {
		in, winner := t.inputs[sentence], &h.drafts[0]
		visit(sentence, Outcome{Signs: h.signs(in, winner), Text: h.write(in, winner).Text})
	})
}

func sentenceChrF(ctx context.Context, translations []string, texts [][]string, threads int) ([]float64, error) {
	references, err := metric.NewReferences(ctx, texts, metric.Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	stats, err := references.Compare(ctx, translations)
	qualities := make([]float64, len(stats))
	for i := range stats {
		qualities[i] = stats[i].Score(metric.ChrF) / 100
	}
	return qualities, err
}

package train

import (
	"cmp"
	"context"
	"errors"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
)

const (
	// leastCrossing is the share of word pairs that must cross for pre-ordering to be tried. German
	// captions have 0.05 against English, Turkish has 0.24, and Japanese 0.38.
	leastCrossing = 0.2
	// leastGain is the BLEU that pre-ordering must gain to be worth its time.
	leastGain = 0.3
	// wideDistortion is the limit that tuning would give such languages without it.
	wideDistortion = 14
)

func reorderSwitch() engine.Switch {
	return engine.Choice("reorder", "how source words are put into the target's order first", "auto", "none", model.ReorderLearned, model.ReorderClause)
}

// restructure applies the clause rules, if they were asked for. They need no alignment.
func (j *job) restructure(ctx context.Context) error {
	if j.config.Chosen("reorder") != model.ReorderClause {
		return nil
	}
	orderer, err := model.ClauseOrderer(j.view, j.memory.From)
	if errors.Is(err, model.ErrNoParser) {
		return &engine.MissingError{Message: "reorder=clause: " + err.Error()}
	}
	if err != nil {
		return err
	}
	return j.step("restructuring clauses", func(*Step) (err error) {
		j.text, err = j.text.Reordered(ctx, j.view, orderer, j.Threads)
		return err
	})
}

// preorder learns an order from the alignment, if that was asked for or may gain.
func (j *job) preorder(ctx context.Context) (err error) {
	method := j.config.Chosen("reorder")
	crossing, _ := j.aligned.Crossing()
	switch {
	case method == model.ReorderLearned:
		j.aligned, err = j.learnOrder(ctx)
	case method == "auto" && crossing >= leastCrossing && j.report.DevSentences > 0:
		err = j.tryOrder(ctx)
	}
	if err != nil {
		return err
	}
	j.report.Reorder = j.aligned.Reorder()
	j.report.CrossingBefore, j.report.CrossingAfter = j.aligned.Crossing()
	return nil
}

// learnOrder returns the text pre-ordered and aligned again.
func (j *job) learnOrder(ctx context.Context) (aligned *model.Aligned, err error) {
	const learning, aligning = "learning word order", "aligning words again"
	var reordered *model.Text
	err = j.step(learning, func(*Step) error {
		orderer, err := j.text.LearnOrder(ctx, j.aligned, j.heldOut, j.Threads, j.progress(learning))
		if err == nil {
			reordered, err = j.text.Reordered(ctx, j.view, orderer, j.Threads)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	err = j.step(aligning, func(*Step) (err error) {
		options := j.alignOptions()
		options.Progress = j.progress(aligning)
		if aligned, err = reordered.Align(ctx, j.splitter, options); err == nil {
			aligned.Classes = j.aligned.Classes
		}
		return err
	})
	return aligned, err
}

// tryOrder keeps the learned order if the untuned decoder gains from it.
func (j *job) tryOrder(ctx context.Context) error {
	reordered, err := j.learnOrder(ctx)
	if err != nil {
		return err
	}
	return j.step("tuning: word order", func(s *Step) (err error) {
		if s.Before, err = j.trial(ctx, *j.aligned, j.Dev, wideDistortion); err != nil {
			return err
		}
		if s.After, err = j.trial(ctx, *reordered, j.Dev, 0); s.After >= s.Before+leastGain {
			j.aligned = reordered
		}
		return err
	})
}

// trial returns the BLEU of the plain decoder, untuned. A distortion of 0 is the usual one.
func (j *job) trial(ctx context.Context, aligned model.Aligned, dev []engine.DevSentence, distortion int) (bleu float64, err error) {
	aligned.Classes = nil // it has no use for their language model
	system := &engine.System{Languages: j.text.Languages}
	if system.Model, err = aligned.Build(ctx, j.heldOut, j.Threads); err != nil {
		return 0, err
	}
	system.Model.Settings.Distortion = cmp.Or(distortion, system.Model.Settings.Distortion)
	return engine.NewTuner(system, dev, j.Threads).Baseline(ctx)
}

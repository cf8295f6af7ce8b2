package train

import (
	"context"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/morph"
)

const (
	// Splitting is tried only if it touches one source word in compoundShare.
	compoundShare = 200
	// trialWords bounds the text on which the two trial systems are trained.
	trialWords = 200_000
	// trialNoise is how much BLEU splitting may seem to lose by chance alone.
	trialNoise = 0.2
)

// chooseSplitting decides whether source compounds are split. With a development set,
// two small systems are trained and compared on it; without, they are split if common.
func (j *job) chooseSplitting(ctx context.Context) error {
	splitter := j.text.Splitter()
	words := j.text.Words()
	if !j.text.HasCompounds(splitter, (words+compoundShare-1)/compoundShare) {
		return nil
	}
	j.splitter, j.report.SplitCompounds = splitter, true
	if j.report.DevSentences == 0 {
		return nil
	}
	every := (words + trialWords - 1) / trialWords
	sample := j.text.Select(func(i int) bool { return i%every == 0 })
	return j.step("tuning: compound splitting", func(s *Step) error {
		var scores [2]float64
		for i, splitter := range []*morph.Splitter{nil, splitter} {
			aligned, err := sample.Align(ctx, splitter, align.Options{Threads: j.Threads})
			if err != nil {
				return err
			}
			system := &engine.System{Languages: j.text.Languages}
			if system.Model, err = aligned.Build(ctx, j.heldOut, j.Threads); err != nil {
				return err
			}
			if scores[i], err = engine.NewTuner(system, j.Dev[:(len(j.Dev)+1)/2], j.Threads).Baseline(ctx); err != nil {
				return err
			}
		}
		if s.Before, s.After = scores[0], scores[1]; s.After < s.Before-trialNoise {
			j.splitter, j.report.SplitCompounds = nil, false
		}
		return nil
	})
}

func splittingSwitches() []engine.Switch { return nil }

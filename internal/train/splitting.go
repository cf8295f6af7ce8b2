package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/model"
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

func splittingSwitches() []engine.Switch {
	return []engine.Switch{
		engine.Choice("compounds", "how source compounds are split", "auto", "none", "eager", "frequency", "parallel", "pos"),
		engine.File("tags", "source-language text in CoNLL-U, for compounds=pos in place of the store's tagger"),
	}
}

// checkSplitting reports switches that do not go together.
func checkSplitting(set map[string]string) error {
	if set["tags"] != "" && set["compounds"] != "pos" {
		return &engine.UsageError{Message: "tags=FILE is only for --set compounds=pos"}
	}
	return nil
}

// chooseSplitting makes the splitter that was asked for.
func (j *job) chooseSplitting(ctx context.Context) error {
	method := j.config.Chosen("compounds")
	switch method {
	case "auto":
		return j.trySplitting(ctx)
	case "none":
		return nil
	}
	j.report.SplitCompounds = true
	return j.step("splitting compounds", func(*Step) (err error) {
		j.splitter = j.text.Splitter()
		switch method {
		case "eager":
			j.splitter = j.splitter.Eager()
		case "parallel":
			j.splitter, err = j.text.Guide(ctx, j.splitter, j.Threads)
		case "pos":
			var tags morph.Tags
			if tags, err = j.sourceTags(ctx); err == nil {
				j.splitter, err = j.text.Guide(ctx, j.splitter.Limited(tags.Content), j.Threads)
			}
		}
		return err
	})
}

// sourceTags reads the file of tags, or else tags the examples.
func (j *job) sourceTags(ctx context.Context) (morph.Tags, error) {
	if path := j.config.File("tags"); path != "" {
		return morph.ReadTags(path, format.Options{})
	}
	analyser, err := model.OpenAnalyser(j.view, j.memory.From)
	if errors.Is(err, model.ErrNoParser) {
		return nil, fmt.Errorf("compounds=pos needs parts of speech, but %w, or name a CoNLL-U file with --set tags=FILE", err)
	} else if err != nil {
		return nil, err
	}
	tags := morph.Tags{}
	for example, err := range j.view.Examples(j.memory.ID, 0) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		tags.AddTree(analyser.Tags(j.text.PlainSource(example.Source)))
	}
	return tags, nil
}

// trySplitting decides whether compounds are split by frequency. With a development set,
// two small systems are trained and compared on it; without, they are split if common.
func (j *job) trySplitting(ctx context.Context) error {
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
			if scores[i], err = j.trial(ctx, *aligned, j.Dev[:(len(j.Dev)+1)/2], 0); err != nil {
				return err
			}
		}
		if s.Before, s.After = scores[0], scores[1]; s.After < s.Before-trialNoise {
			j.splitter, j.report.SplitCompounds = nil, false
		}
		return nil
	})
}

package engine

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/metric"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/tune"
	"github.com/precedent-mt/precedent/phrase"
)

// A DevSentence is a source text with its reference translations. One with no source
// marks the end of a document.
type DevSentence struct {
	Source     string
	References []string
}

const (
	// tuningList is how many translations of each sentence a round adds to the pool.
	tuningList = 100
	// tuningPrior holds weights near their start as firmly as this many sentences would.
	tuningPrior = 5
)

// A Tuner sets the weights in a system's model, which must not have seen the
// development sentences, and must not be in use elsewhere.
type Tuner struct {
	system     *System
	threads    int
	inputs     []*Input
	texts      [][]string
	references []*metric.BLEUReference
	last       float64 // the BLEU that the last decoder tuned has reached
	// Progress, if set, is called after each pass over the sentences.
	Progress func()
}

// NewTuner prepares the sentences.
func NewTuner(s *System, dev []DevSentence, threads int) *Tuner {
	t := &Tuner{system: s, threads: threads}
	document := s.NewDocument()
	for _, sentence := range dev {
		in := document.Next(sentence.Source)
		if in.words == nil || len(sentence.References) == 0 {
			continue
		}
		words := make([][]uint32, len(sentence.References))
		for i, reference := range sentence.References {
			words[i] = s.Model.TargetWords(reference)
		}
		t.inputs, t.texts = append(t.inputs, in), append(t.texts, sentence.References)
		t.references = append(t.references, metric.NewBLEUReference(words...))
	}
	return t
}

// A Stage is one set of weights to tune. It returns the BLEU, over the model's own
// words, before and after.
type Stage struct {
	Name   string
	Passes int // over the sentences, at most
	Run    func(context.Context) (before, after float64, err error)
}

// Stages returns the stages in the order in which they must run. Each decoder starts
// from the weights of the simpler one, and so needs fewer rounds. Unless all are asked
// for, they end after the plain decoder.
func (t *Tuner) Stages(all bool) []Stage {
	search := func(kind searchKind, rounds int) Stage {
		return Stage{kind.name, rounds + 1, func(ctx context.Context) (float64, float64, error) { return t.tuneSearch(ctx, kind, rounds) }}
	}
	stages := []Stage{search(phraseSearch(), 4), {"distortion limit", len(otherDistortions), t.tuneDistortion}}
	if all {
		stages = append(stages, search(fragmentSearch(), 2), search(hybridSearch(), 3), Stage{choiceWeights, 2, t.tuneChoice})
	}
	return stages
}

// each calls the functions that newWorker returns, one per goroutine, for every sentence.
func (t *Tuner) each(ctx context.Context, newWorker func() func(sentence int) error) error {
	workers := make([]func(int) error, parallel.Threads(t.threads))
	err := parallel.For(ctx, t.threads, len(t.inputs), func(worker, sentence int) error {
		if workers[worker] == nil {
			workers[worker] = newWorker()
		}
		return workers[worker](sentence)
	})
	if t.Progress != nil {
		t.Progress()
	}
	return err
}

// searchLists returns the decoding pass of one kind of search.
func (t *Tuner) searchLists(ctx context.Context, kind searchKind, n int) tune.Decoder {
	return func(weights []float32, add func(int, []tune.Candidate)) error {
		return t.each(ctx, func() func(int) error {
			e := kind.searcher(t.system, &Config{effort: normal})
			copy(e.settings.Weights[:], weights)
			var candidates []tune.Candidate
			var words []uint32
			return func(sentence int) error {
				e.load(t.inputs[sentence])
				derivations := e.Decoder.Translate(n)
				candidates = candidates[:0]
				for i := range derivations {
					words = appendWords(words[:0], derivations[i].Steps)
					candidates = append(candidates, tune.Candidate{Features: derivations[i].Features[:], Stats: t.references[sentence].Stats(words)})
				}
				add(sentence, candidates)
				return nil
			}
		})
	}
}

func (t *Tuner) tuneSearch(ctx context.Context, kind searchKind, rounds int) (before, after float64, err error) {
	settings := &t.system.Model.Settings
	names, start := kind.start(settings)
	result, err := tune.Tune(ctx, start[:], t.searchLists(ctx, kind, tuningList), t.options(rounds))
	if err == nil {
		settings.SetWeights(kind.name, names[:], result.Weights)
		t.last = result.After
	}
	return result.Before, result.After, err
}

func (t *Tuner) options(rounds int) tune.Options {
	return tune.Options{Sentences: len(t.inputs), Rounds: rounds, Threads: t.threads, Prior: tuningPrior}
}

// otherDistortions are the limits tried beside the untuned one.
var otherDistortions = [...]int{6, 14}

// tuneDistortion tries a narrower and a wider limit. A wider one is slower, so it must
// gain more than chance would give it.
func (t *Tuner) tuneDistortion(ctx context.Context) (before, after float64, err error) {
	const costPerWord = 0.025 // BLEU
	settings := &t.system.Model.Settings
	chosen := settings.Distortion
	before, after = t.last, t.last
	for _, settings.Distortion = range otherDistortions {
		score, err := t.Baseline(ctx)
		if err != nil {
			return 0, 0, err
		}
		if score >= before && score-after > costPerWord*float64(settings.Distortion-chosen) {
			chosen, after = settings.Distortion, score
		}
	}
	settings.Distortion = chosen
	return before, after, nil
}

// Baseline returns the BLEU of the plain decoder as it stands.
func (t *Tuner) Baseline(ctx context.Context) (float64, error) {
	names, weights := phrase.Features()
	t.system.Model.Settings.Weigh(phraseSearch().name, names[:], weights[:])
	result, err := tune.Tune(ctx, weights[:], t.searchLists(ctx, phraseSearch(), 1), t.options(0))
	return result.After, err
}

// tuneChoice tunes the hybrid's choice among its candidates. Those do not depend on
// the weights, so one pass serves all rounds; a second calibrates the confidence.
func (t *Tuner) tuneChoice(ctx context.Context) (before, after float64, err error) {
	lists := make([][]tune.Candidate, len(t.inputs))
	err = t.eachDrafted(ctx, func(h *hybrid, sentence int) {
		for _, d := range h.drafts {
			features := d.features
			lists[sentence] = append(lists[sentence], tune.Candidate{Features: features[:], Stats: t.references[sentence].Stats(d.words)})
		}
	})
	if err != nil {
		return 0, 0, err
	}
	names, start := verdictFeatures()
	result, err := tune.Tune(ctx, start[:], func(weights []float32, add func(int, []tune.Candidate)) error {
		for sentence, list := range lists {
			top := 0
			for i := range list {
				if numeric.Dot(weights, list[i].Features) > numeric.Dot(weights, list[top].Features) {
					top = i
				}
			}
			add(sentence, slices.Concat(list[top:], list[:top]))
		}
		return nil
	}, t.options(4))
	if err != nil {
		return 0, 0, err
	}
	t.system.Model.Settings.SetWeights(choiceWeights, names, result.Weights)
	return result.Before, result.After, t.calibrate(ctx)
}

func (t *Tuner) eachDrafted(ctx context.Context, visit func(h *hybrid, sentence int)) error {
	return t.each(ctx, func() func(int) error {
		h := buildHybrid(t.system, &Config{effort: normal})
		return func(sentence int) error {
			err := h.draft(t.inputs[sentence], h.size)
			if err == nil {
				visit(h, sentence)
			}
			return err
		}
	})
}

// calibrate fits the confidence. It has few coefficients, so half of a large set will do.
func (t *Tuner) calibrate(ctx context.Context) error {
	const enough = 500
	if half := len(t.inputs) / 2; half >= enough {
		t = &Tuner{system: t.system, threads: t.threads, inputs: t.inputs[half:], texts: t.texts[half:], Progress: t.Progress}
	}
	observed, translations := make([]signs, len(t.inputs)), make([]string, len(t.inputs))
	err := t.eachDrafted(ctx, func(h *hybrid, sentence int) {
		in, winner := t.inputs[sentence], &h.drafts[0]
		observed[sentence], translations[sentence] = h.signs(in, winner), h.write(in, winner).Text
	})
	if err != nil {
		return err
	}
	qualities, err := sentenceChrF(ctx, translations, t.texts, t.threads)
	if err != nil {
		return err
	}
	fitted, err := fitConfidence(observed, qualities)
	names, _ := confidenceSigns()
	t.system.Model.Settings.SetWeights(confidenceWeights, names, fitted[:])
	return err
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

package precedent

import (
	"context"
	"errors"
	"io"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/train"
)

// TrainOptions are the settings of [Memory.Train]. With the zero value, some examples
// are held out to tune on, and are put back afterwards.
type TrainOptions struct {
	// DevSource and DevReferences name the files of a development set to tune on: one
	// text per line, and one or more files of their translations.
	DevSource     string
	DevReferences []string
	// NoTune keeps the untuned weights, which is several times quicker.
	NoTune bool
	// Engines names engines that need models of their own, or holds "all". The default
	// models are then kept, unless there are none or another option bears on them. Whenever
	// they are made anew, so are those of the engines that were trained before.
	Engines []string
	// Set holds values for the switches in [TrainSwitches], and for those of the engines.
	Set map[string]string
	// Monolingual names files of further text in the target language.
	Monolingual []string
	// ARPA names a language model to use in place of the memory's own, and WriteARPA a
	// file to write the memory's own to.
	ARPA, WriteARPA string
	// Encoding names the encoding of files that are neither UTF-8 nor UTF-16.
	Encoding string
	Progress Progress
	// Cluster, if not nil, has its workers make the default aligner's passes, and decode the
	// development set while the default engines are tuned.
	Cluster *Cluster
}

// Check reports an engine, a switch or a value that does not exist.
func (o TrainOptions) Check() error {
	return (&train.Options{Engines: o.Engines, Set: o.Set}).Check()
}

// TrainSwitches lists the keys of [TrainOptions].Set that bear on the default models.
func TrainSwitches() []SwitchInfo { return describeSwitches(train.Switches()) }

// A TrainReport says what training did.
type TrainReport struct {
	// Pairs is the number of examples learned from. Skipped counts the others by
	// reason; they can still be looked up.
	Pairs   int            `json:"pairs"`
	Skipped map[string]int `json:"skipped"`
	// DevSentences is the number of sentences tuned on, 0 if there was no tuning.
	DevSentences   int         `json:"dev_sentences"`
	SplitCompounds bool        `json:"split_compounds"`
	Steps          []TrainStep `json:"steps"`
	// Reorder is "learned" or "clause" if source words are put into the target's order before
	// they are translated. Of the pairs of linked source words in the examples, CrossingBefore
	// is the share that the target has the other way round, and CrossingAfter that share then.
	Reorder        string  `json:"reorder,omitempty"`
	CrossingBefore float64 `json:"crossing_before,omitzero"`
	CrossingAfter  float64 `json:"crossing_after,omitzero"`
	// Guests names the engines that were tried in the hybrid, and gained.
	Guests []string `json:"guests,omitempty"`
	// LeftOut says why an engine that was not asked for by name could not be trained.
	LeftOut map[string]string `json:"left_out,omitempty"`
}

// A TrainStep is one stage of training.
type TrainStep struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	// Before and After are the development set's BLEU without and with what a tuning
	// step tried. It is counted over the model's own tokens.
	Before float64 `json:"before,omitzero"`
	After  float64 `json:"after,omitzero"`
}

// Train builds the models that translation needs, and replaces any earlier ones all
// at once. Examples added later are used at once; training again only sharpens the
// models. Others may read and write meanwhile.
func (m *Memory) Train(ctx context.Context, o TrainOptions) (TrainReport, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return TrainReport{}, err
	}
	defer release()
	options := train.Options{NoTune: o.NoTune, Engines: o.Engines, Set: o.Set, ARPAName: o.ARPA, Threads: m.store.threads, Progress: o.Progress}
	reading := format.Options{Encoding: o.Encoding}
	if options.Dev, err = readDev(o.DevSource, o.DevReferences, reading); err != nil {
		return TrainReport{}, err
	}
	for _, path := range o.Monolingual {
		options.Monolingual = append(options.Monolingual, format.Lines(path, reading))
	}
	if o.ARPA != "" {
		input, err := format.Open(o.ARPA)
		if err != nil {
			return TrainReport{}, err
		}
		defer input.Close()
		options.ReadARPA = input
	}
	if o.WriteARPA != "" {
		output, err := format.Create(o.WriteARPA)
		if err != nil {
			return TrainReport{}, err
		}
		defer output.Close()
		options.WriteARPA = func(write func(io.Writer) error) error {
			if err := write(output); err != nil {
				return err
			}
			return output.Commit()
		}
	}
	var end func(finished bool)
	if options.Remote, end, err = loaded.spreadTraining(ctx, o); err != nil {
		return TrainReport{}, err
	}
	done, err := train.Train(ctx, m.store.store, loaded.view, loaded.Memory, options)
	if end(err == nil); err != nil {
		return TrainReport{}, err
	}
	report := TrainReport{Pairs: done.Pairs, Skipped: done.Skipped, DevSentences: done.DevSentences, SplitCompounds: done.SplitCompounds, Guests: done.Guests, LeftOut: done.LeftOut}
	report.Reorder, report.CrossingBefore, report.CrossingAfter = done.Reorder, done.CrossingBefore, done.CrossingAfter
	for _, step := range done.Steps {
		report.Steps = append(report.Steps, TrainStep{step.Name, step.Duration.Seconds(), step.Before, step.After})
	}
	return report, nil
}

func readDev(sourcePath string, referencePaths []string, o format.Options) ([]engine.DevSentence, error) {
	if sourcePath == "" && len(referencePaths) == 0 {
		return nil, nil
	}
	if sourcePath == "" || len(referencePaths) == 0 {
		return nil, errors.New("a development set needs both a source and a reference")
	}
	sources, err := format.ReadLines(sourcePath, o)
	if err != nil {
		return nil, err
	}
	references, err := format.ReadReferences(referencePaths, o)
	if err != nil {
		return nil, err
	}
	if err := format.SameLength(sourcePath, len(sources), referencePaths[0], len(references)); err != nil {
		return nil, err
	}
	dev := make([]engine.DevSentence, len(sources))
	for i := range dev {
		dev[i] = engine.DevSentence{Source: sources[i], References: references[i]}
	}
	return dev, nil
}

// Package train makes a memory's model: it reads the examples, aligns them, builds
// the models and tunes their weights.
//
// It works on a snapshot, so writers are held up only while the result is stored.
// Weights are tuned on sentences that the suffix index and the language model have
// not seen; otherwise they would learn to trust long matches that new text lacks.
package train

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"runtime"
	"time"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/store"
)

// Options say how to train. The zero value tunes on held-out examples.
type Options struct {
	Dev    []engine.DevSentence
	NoTune bool
	// Engines names those whose own models are wanted. If nothing else asks for new default
	// models, the memory keeps those that it has.
	Engines []string
	Set     map[string]string // by the key of a switch, of the default models or of those engines
	// Monolingual is further text in the target language.
	Monolingual []iter.Seq2[string, error]
	// ReadARPA, if not nil, is a language model to use in place of the memory's own.
	// ARPAName names it in errors. WriteARPA, if not nil, is given a function that
	// writes the memory's own.
	ReadARPA  io.Reader
	ARPAName  string
	WriteARPA func(write func(io.Writer) error) error
	Threads   int
	Remote    Remote
	Progress  func(step string, done, total int64)
}

// A Report says what training did.
type Report struct {
	Pairs          int
	Skipped        map[string]int
	DevSentences   int // 0 if it did not tune
	SplitCompounds bool
	// Reorder names the way of pre-ordering, if any. The shares of word pairs whose links
	// cross are those without it and with it.
	Reorder                       string
	CrossingBefore, CrossingAfter float64
	Steps                         []Step
	Guests                        []string          // the engines that hybrid was found to gain from
	LeftOut                       map[string]string // by engine, why it could not be trained
}

// A Step is one stage of training. One that tunes has a BLEU before and after.
type Step struct {
	Name          string
	Duration      time.Duration
	Before, After float64
}

type job struct {
	Options
	view   *store.View
	memory store.Memory
	report Report
	config *engine.Config // of the default models
	aligns bool           // and makes the default models anew
	pupils []pupil
	parts  *engine.Parts

	text     *model.Text
	heldOut  *roaring.Bitmap // nil with a development set of the user's
	splitter *morph.Splitter
	aligned  *model.Aligned
	model    *model.Model
	unseeing *model.Model // the same, but without the examples held out
}

// Train trains a memory as it is in view, and stores the model. Examples that were
// added meanwhile are then learned as if added afterwards.
func Train(ctx context.Context, s *store.Store, view *store.View, memory store.Memory, o Options) (Report, error) {
	if o.Progress == nil {
		o.Progress = func(string, int64, int64) {}
	}
	j := &job{Options: o, view: view, memory: memory, parts: engine.OpenParts(view, memory.ID), report: Report{LeftOut: map[string]string{}}}
	var err error
	if j.config, j.pupils, err = o.plan(); err != nil {
		return Report{}, err
	}
	j.assumeDictionary()
	if err := index.CheckTokenizer(view, memory.ID); err != nil { // storing would, but only after the work
		return Report{}, err
	}
	steps, save := j.steps()
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return Report{}, err
		}
		j.collectGarbage()
	}
	err = j.step("storing", func(*Step) error {
		return s.Update(ctx, func(tx *store.Tx) error { return save(ctx, tx) })
	})
	return j.report, err
}

// steps returns the steps that the job takes, and how their result is stored.
func (j *job) steps() ([]func(context.Context) error, func(context.Context, *store.Tx) error) {
	type steps = []func(context.Context) error
	switch {
	case j.memory.Examples == 0 && j.needsNoModel():
		return steps{j.chooseDev, j.trainEngines}, j.storeEngines
	case j.keepsModel() && model.Trained(j.view, j.memory.ID):
		return steps{j.read, j.chooseDev, j.reopen, j.holdBack, j.trainEngines}, j.storeEngines
	}
	// Other engines' models are made of the default ones' word ids, and cannot outlive them.
	j.recall(func(engine.Method) bool { return true })
	j.aligns = true
	return steps{j.read, j.chooseDev, j.restructure, j.chooseSplitting, j.align, j.preorder, j.build, j.holdBack, j.trainJoint, j.tune, j.trainEngines}, j.storeAll
}

func (j *job) storeAll(ctx context.Context, tx *store.Tx) error {
	// An engine that another command has trained meanwhile would not fit the new model.
	meanwhile := engine.OpenParts(tx.View, j.memory.ID)
	for _, method := range engine.Methods() {
		if !method.Standalone && method.Trained(meanwhile) && !method.Trained(j.parts) {
			j.parts.Drop(method.Name)
		}
	}
	if err := errors.Join(j.model.Save(tx, j.memory.ID, j.text.Last), j.parts.Save(tx)); err != nil {
		return err
	}
	if err := index.Compact(ctx, tx, j.memory, j.Threads); err != nil {
		return err
	}
	return model.Learn(ctx, tx, j.memory, j.Threads)
}

// collectGarbage frees what a step of a large job has left. The collector would
// otherwise wait until the next step has taken as much again.
func (j *job) collectGarbage() {
	const large = 250_000 // pairs
	if j.report.Pairs >= large {
		runtime.GC()
	}
}

// step runs and times one step.
func (j *job) step(name string, run func(*Step) error) error {
	j.Progress(name, 0, 0)
	step, start := Step{Name: name}, time.Now()
	err := run(&step)
	step.Duration = time.Since(start)
	j.report.Steps = append(j.report.Steps, step)
	return err
}

func (j *job) read(ctx context.Context) error {
	return j.step("reading", func(*Step) (err error) {
		if j.text, err = model.Read(ctx, model.LanguagesOf(j.memory), j.view.Examples(j.memory.ID, 0), j.Threads); err != nil {
			return err
		}
		j.report.Pairs, j.report.Skipped = j.text.Len(), j.text.Skipped
		if j.text.Len() == 0 {
			return j.noExamples()
		}
		for _, lines := range j.Monolingual {
			if err := j.text.AddMonolingual(ctx, lines, j.Threads); err != nil {
				return err
			}
		}
		return nil
	})
}

func (j *job) noExamples() error {
	return fmt.Errorf("the memory from %s to %s has no example to learn from; import some first", j.memory.From, j.memory.To)
}

func (j *job) align(ctx context.Context) error {
	const name = "aligning words"
	return j.step(name, func(*Step) error {
		// Classes are learned on one core, so they are best learned while others are busy.
		var classes []uint32
		err := parallel.Do(ctx, j.Threads,
			func() (err error) { classes, err = j.text.Classes(ctx); return err },
			func() (err error) {
				options := j.alignOptions()
				options.Progress = j.progress(name)
				j.aligned, err = j.text.Align(ctx, j.splitter, options)
				return err
			})
		if err == nil {
			j.aligned.Classes = classes
		}
		return err
	})
}

func (j *job) build(ctx context.Context) error {
	return j.step("building models", func(*Step) (err error) {
		if j.WriteARPA != nil {
			err = j.WriteARPA(func(w io.Writer) error { return j.aligned.WriteARPA(ctx, w, j.Threads) })
		}
		if j.ReadARPA != nil && err == nil {
			err = j.aligned.UseARPA(j.ReadARPA, j.ARPAName)
		}
		if err == nil {
			j.model, err = j.aligned.Build(ctx, nil, j.Threads)
		}
		return err
	})
}

func (j *job) holdBack(ctx context.Context) error {
	if j.unseeing = j.model; j.heldOut == nil {
		return nil
	}
	return j.step("tuning: holding examples out", func(*Step) (err error) {
		j.unseeing, err = j.aligned.Build(ctx, j.heldOut, j.Threads)
		return err
	})
}

// trainJoint trains the joint models once, without the examples held out. They would
// gain too little from those to be worth training again. Only tuning can say how far
// to trust them, so an untuned model has none.
func (j *job) trainJoint(ctx context.Context) error {
	const name = "tuning: training joint models"
	j.aligned = nil // no longer needed, and large
	if j.report.DevSentences == 0 || !j.tunesAll() || !joint.Suits(j.unseeing.Corpus) {
		return nil
	}
	return j.step(name, func(*Step) error {
		err := j.unseeing.TrainJoint(ctx, j.Threads, j.progress(name))
		j.model.Joint = j.unseeing.Joint
		return err
	})
}

func (j *job) progress(step string) func(done, total int) {
	return func(done, total int) { j.Progress(step, int64(done), int64(total)) }
}

func (j *job) tune(ctx context.Context) (err error) {
	if j.report.DevSentences == 0 {
		return nil
	}
	tuner := engine.NewTuner(j.system(j.unseeing, j.parts), j.Dev, j.Threads)
	if tuner.Spread, err = j.spreadTuning(ctx); err != nil {
		return err
	}
	for _, stage := range tuner.Stages(j.tunesAll()) {
		name, passes := "tuning: "+stage.Name, int64(0)
		tuner.Progress = func() { passes++; j.Progress(name, passes, int64(stage.Passes)) }
		if err := j.step(name, func(s *Step) (err error) { s.Before, s.After, err = stage.Run(ctx); return err }); err != nil {
			return err
		}
	}
	return nil
}

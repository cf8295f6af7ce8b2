// Package trial runs the engines of a memory on a test set, and hands what they gave to
// package compare. It lies here because it works through the public API, as a user's program would.
package trial

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A Contender is an engine with its settings, under the name that the user gave it.
type Contender struct {
	Name    string
	Options precedent.TranslateOptions
	// Optional is true for one that is there only because all were asked for.
	Optional bool
}

// Ready parts the contenders that can run from the optional ones that lack their own models.
func Ready(ctx context.Context, memory *precedent.Memory, contenders []Contender) (ready []Contender, lacking []string) {
	for _, c := range contenders {
		if c.Optional && LacksModels(ctx, memory, c.Options) {
			lacking = append(lacking, c.Name)
		} else {
			ready = append(ready, c)
		}
	}
	return ready, lacking
}

// LacksModels reports whether an engine needs models of its own that the memory does not have.
func LacksModels(ctx context.Context, memory *precedent.Memory, o precedent.TranslateOptions) bool {
	_, err := memory.Translate(ctx, "", o)
	return errors.As(err, new(*engine.MissingError))
}

// A Trial is some engines and the sources of a test set.
type Trial struct {
	Contenders []Contender
	Sources    []string
	// Sizes are the numbers of examples for a learning curve, whose stores are tuned unless NoTune is set.
	Sizes    []int
	NoTune   bool
	Threads  int
	Progress precedent.Progress // must not be nil
}

// Run adds to an experiment all that needs the memory. The engines' outputs go before those that it has.
func (t Trial) Run(ctx context.Context, memory *precedent.Memory, e *compare.Experiment) error {
	outputs, err := t.runAll(ctx, memory)
	if err != nil {
		return err
	}
	e.Outputs = slices.Concat(outputs, e.Outputs)
	if e.Memory, err = t.nearest(ctx, memory, outputs); err != nil {
		return err
	}
	if e.Matches, err = t.matches(ctx, memory); err != nil {
		return err
	}
	e.Curve, err = t.curve(ctx, memory)
	return err
}

func (t Trial) runAll(ctx context.Context, memory *precedent.Memory) ([]compare.Output, error) {
	// A missing model shows before any work, and loading counts in no engine's time.
	for _, engine := range t.Contenders {
		if _, err := memory.Translate(ctx, "", engine.Options); err != nil {
			return nil, err
		}
	}
	var outputs []compare.Output
	for _, engine := range t.Contenders {
		output, err := t.run(ctx, memory, engine)
		if err != nil {
			return nil, err
		}
		outputs = append(outputs, output)
	}
	return outputs, nil
}

func (t Trial) run(ctx context.Context, memory *precedent.Memory, engine Contender) (compare.Output, error) {
	output, start := compare.Output{Name: engine.Name}, time.Now()
	err := memory.TranslateLines(ctx, parallel.Items(t.Sources), engine.Options, func(translation precedent.Translation, _ bool) error {
		output.Texts = append(output.Texts, OneLine(translation.Text))
		output.Confidences = append(output.Confidences, translation.Confidence)
		output.Winners = append(output.Winners, translation.Engine)
		t.Progress(engine.Name, int64(len(output.Texts)), int64(len(t.Sources)))
		return nil
	})
	output.Elapsed = time.Since(start)
	return output, err
}

// nearest returns the translations of the memory engine, which may have run already.
func (t Trial) nearest(ctx context.Context, memory *precedent.Memory, outputs []compare.Output) ([]string, error) {
	const name = "memory"
	if i := slices.IndexFunc(t.Contenders, func(e Contender) bool { return e.Name == name && len(e.Options.Set) == 0 }); i >= 0 {
		return outputs[i].Texts, nil
	}
	output, err := t.run(ctx, memory, Contender{Name: name, Options: precedent.TranslateOptions{Engine: name, TextOnly: true}})
	return output.Texts, err
}

// matches returns the score of each source's best match.
func (t Trial) matches(ctx context.Context, memory *precedent.Memory) ([]int, error) {
	t.Progress("matching", 0, 0)
	scores := make([]int, len(t.Sources))
	return scores, parallel.For(ctx, t.Threads, len(scores), func(_, i int) error {
		matches, err := memory.Lookup(t.Sources[i], precedent.LookupOptions{Top: 1, MinScore: compare.LeastMatch})
		if len(matches) > 0 {
			scores[i] = matches[0].Score
		}
		return err
	})
}

// OneLine keeps the output aligned with the input when an example's target has line breaks.
func OneLine(text string) string {
	if !strings.ContainsAny(text, "\r\n") {
		return text
	}
	return strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ").Replace(text)
}

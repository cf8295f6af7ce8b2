package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/compare"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// A contender is an engine with its settings, under the name that the user gave it.
type contender struct {
	name    string
	options precedent.TranslateOptions
	// named is false for one that is there only because all were asked for.
	named bool
}

// contenders returns the engines that the flags ask for. A switch given with --set goes
// to each engine that has it.
func contenders(c *cli.Context) ([]contender, error) {
	shared, err := engineOptions(c)
	if err != nil {
		return nil, err
	}
	var engines []contender
	for _, entry := range engineList(c) {
		for _, name := range expand(entry) {
			engine, err := newContender(name, shared)
			if err != nil {
				return nil, usageError{err}
			}
			engine.named = name == entry
			engines = append(engines, engine)
		}
	}
	for _, setting := range c.StringSlice("set") {
		key, _, _ := strings.Cut(setting, "=")
		if !slices.ContainsFunc(engines, func(e contender) bool { return hasSwitch(e.options.Engine, key) }) {
			return nil, usagef(`none of the engines compared has a switch %q; "precedent engines" lists them`, key)
		}
	}
	return engines, nil
}

func engineList(c *cli.Context) (entries []string) {
	if !c.IsSet("engines") && c.IsSet("system") && !c.IsSet("sizes") && !c.Bool("sample") {
		return nil
	}
	list := "all"
	if c.IsSet("engines") {
		list = strings.Join(c.StringSlice("engines"), ",")
	}
	for entry := range strings.SplitSeq(list, ",") {
		entries = append(entries, strings.TrimSpace(entry))
	}
	return entries
}

func expand(entry string) (names []string) {
	if entry != "all" {
		return []string{entry}
	}
	for _, engine := range precedent.Engines() {
		names = append(names, engine.Name)
	}
	return names
}

// newContender reads a name of the form ENGINE[:KEY=VALUE]...
func newContender(name string, shared precedent.TranslateOptions) (contender, error) {
	parts := strings.Split(name, ":")
	o := precedent.TranslateOptions{Engine: parts[0], Effort: shared.Effort, Set: map[string]string{}, TextOnly: true}
	if o.Engine == "" {
		return contender{}, fmt.Errorf("--engines has an entry with no engine's name: %q", name)
	}
	for key, value := range shared.Set {
		if hasSwitch(o.Engine, key) {
			o.Set[key] = value
		}
	}
	for _, setting := range parts[1:] {
		switch key, value, ok := strings.Cut(setting, "="); {
		case !ok:
			return contender{}, fmt.Errorf("write an engine's switches as in fragment:local=off, not as %q", name)
		case key == "effort":
			o.Effort = value
		default:
			o.Set[key] = value
		}
	}
	return contender{name: name, options: o}, o.Check()
}

func hasSwitch(engine, key string) bool {
	return slices.ContainsFunc(precedent.Engines(), func(e precedent.EngineInfo) bool {
		return e.Name == engine && slices.ContainsFunc(e.Switches, func(s precedent.SwitchInfo) bool { return s.Key == key })
	})
}

// runEngines adds to an experiment all that needs the store.
func (plan comparison) runEngines(c *cli.Context, e *compare.Experiment) error {
	if len(plan.engines) == 0 {
		return nil
	}
	store, memory, err := openMemory(c, false)
	if err != nil {
		return err
	}
	defer store.Close()
	t := trial{engines: ready(c.Context, memory, plan.engines), sources: e.Sources, bar: newProgress()}
	defer t.bar.clear()
	outputs, err := t.runAll(c.Context, memory)
	if err != nil {
		return err
	}
	e.Outputs = append(outputs, e.Outputs...)
	if e.Memory, err = t.nearest(c.Context, memory, outputs); err != nil {
		return err
	}
	if e.Matches, err = t.matches(c.Context, memory, c.Int("threads")); err != nil {
		return err
	}
	e.Curve, err = t.curve(c.Context, memory, plan.sizes, c.Bool("no-tune"))
	return err
}

// ready leaves out the engines that lack their own models and were not asked for by name.
func ready(ctx context.Context, memory *precedent.Memory, engines []contender) []contender {
	var lacking []string
	engines = slices.DeleteFunc(slices.Clone(engines), func(e contender) bool {
		_, err := memory.Translate(ctx, "", e.options)
		if e.named || !errors.As(err, new(*engine.MissingError)) {
			return false
		}
		lacking = append(lacking, e.name)
		return true
	})
	if len(lacking) > 0 {
		fmt.Fprintf(os.Stderr, "precedent: leaving out %s; \"precedent train --engine all\" makes their models\n", strings.Join(lacking, ", "))
	}
	return engines
}

// A trial runs engines on the sources of a test set.
type trial struct {
	engines []contender
	sources []string
	bar     *progress
}

func (t trial) runAll(ctx context.Context, memory *precedent.Memory) ([]compare.Output, error) {
	// A missing model shows before any work, and loading counts in no engine's time.
	for _, engine := range t.engines {
		if _, err := memory.Translate(ctx, "", engine.options); err != nil {
			return nil, err
		}
	}
	var outputs []compare.Output
	for _, engine := range t.engines {
		output, err := t.run(ctx, memory, engine)
		if err != nil {
			return nil, err
		}
		outputs = append(outputs, output)
	}
	return outputs, nil
}

func (t trial) run(ctx context.Context, memory *precedent.Memory, engine contender) (compare.Output, error) {
	lines := func(yield func(string, error) bool) {
		for _, source := range t.sources {
			if !yield(source, nil) {
				return
			}
		}
	}
	output, start := compare.Output{Name: engine.name}, time.Now()
	err := memory.TranslateLines(ctx, lines, engine.options, func(translation precedent.Translation, _ bool) error {
		output.Texts = append(output.Texts, oneLine(translation.Text))
		output.Confidences = append(output.Confidences, translation.Confidence)
		output.Winners = append(output.Winners, translation.Engine)
		t.bar.update(engine.name, int64(len(output.Texts)), int64(len(t.sources)))
		return nil
	})
	output.Elapsed = time.Since(start)
	return output, err
}

// nearest returns the translations of the memory engine, which may have run already.
func (t trial) nearest(ctx context.Context, memory *precedent.Memory, outputs []compare.Output) ([]string, error) {
	const name = "memory"
	if i := slices.IndexFunc(t.engines, func(e contender) bool { return e.name == name && len(e.options.Set) == 0 }); i >= 0 {
		return outputs[i].Texts, nil
	}
	output, err := t.run(ctx, memory, contender{name: name, options: precedent.TranslateOptions{Engine: name, TextOnly: true}})
	return output.Texts, err
}

// matches returns the score of each source's best match.
func (t trial) matches(ctx context.Context, memory *precedent.Memory, threads int) ([]int, error) {
	t.bar.update("matching", 0, 0)
	scores := make([]int, len(t.sources))
	return scores, parallel.For(ctx, threads, len(scores), func(_, i int) error {
		matches, err := memory.Lookup(t.sources[i], precedent.LookupOptions{Top: 1, MinScore: compare.LeastMatch})
		if len(matches) > 0 {
			scores[i] = matches[0].Score
		}
		return err
	})
}

package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/cmd/precedent/internal/trial"
	"github.com/precedent-mt/precedent/internal/compare"
)

// contenders returns the engines that the flags ask for. A switch given with --set goes
// to each engine that has it.
func contenders(c *cli.Context) ([]trial.Contender, error) {
	shared, err := engineOptions(c)
	if err != nil {
		return nil, err
	}
	var engines []trial.Contender
	for _, entry := range engineList(c) {
		for _, name := range expand(entry) {
			engine, err := newContender(name, shared)
			if err != nil {
				return nil, usageError{err}
			}
			engine.Optional = name != entry && name != c.String("baseline")
			engines = append(engines, engine)
		}
	}
	for _, setting := range c.StringSlice("set") {
		key, _, _ := strings.Cut(setting, "=")
		if !slices.ContainsFunc(engines, func(e trial.Contender) bool { return hasSwitch(e.Options.Engine, key) }) {
			return nil, usagef(`none of the engines compared has a switch %q; "precedent engines" lists them`, key)
		}
	}
	return engines, nil
}

// engineList returns the entries of --engines, or its default.
func engineList(c *cli.Context) []string {
	if !c.IsSet("engines") && c.IsSet("system") && !c.IsSet("sizes") && !c.Bool("sample") {
		return nil
	}
	if c.IsSet("engines") {
		return commaList(c.StringSlice("engines"))
	}
	return []string{"all"}
}

func expand(entry string) []string {
	if entry == "all" {
		return engineNames()
	}
	return []string{entry}
}

// newContender reads a name of the form ENGINE[:KEY=VALUE]...
func newContender(name string, shared precedent.TranslateOptions) (trial.Contender, error) {
	parts := strings.Split(name, ":")
	o := precedent.TranslateOptions{Engine: parts[0], Effort: shared.Effort, Set: map[string]string{}, TextOnly: true}
	if o.Engine == "" {
		return trial.Contender{}, fmt.Errorf("--engines has an entry with no engine's name: %q", name)
	}
	for key, value := range shared.Set {
		if hasSwitch(o.Engine, key) {
			o.Set[key] = value
		}
	}
	for _, setting := range parts[1:] {
		switch key, value, ok := strings.Cut(setting, "="); {
		case !ok:
			return trial.Contender{}, fmt.Errorf("write an engine's switches as in fragment:local=off, not as %q", name)
		case key == "effort":
			o.Effort = value
		default:
			o.Set[key] = value
		}
	}
	return trial.Contender{Name: name, Options: o}, o.Check()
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
	info, err := memory.Info()
	if err != nil {
		return err
	}
	ready, lacking := trial.Ready(c.Context, memory, plan.engines)
	if len(lacking) > 0 {
		fmt.Fprintf(os.Stderr, "precedent: leaving out %s; \"precedent train --engine all\" makes their models\n", strings.Join(lacking, ", "))
	}
	bar := newProgress()
	defer bar.clear()
	t := trial.Trial{Contenders: ready, Sources: e.Sources, NoTune: c.Bool("no-tune"), Threads: c.Int("threads"), Progress: bar.update}
	for _, size := range plan.sizes {
		t.Sizes = append(t.Sizes, min(int(math.Ceil(size.of(info.Examples))), info.Examples))
	}
	return t.Run(c.Context, memory, e)
}

package train

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
)

// AllEngines stands for every engine whose needs the store meets.
const AllEngines = "all"

// A pupil is an engine that is to make models of its own.
type pupil struct {
	engine.Method
	config *engine.Config
	// insisted says that it was asked for by name, so that training fails if it does.
	insisted bool
	// onTrial says that nobody asked for it, so that it is kept only as a guest of the hybrid.
	onTrial bool
}

func (p pupil) usesDev() bool { return p.Tunes() || p.Guest }

// Check reports an engine, a switch or a value that does not exist.
func (o *Options) Check() error {
	_, _, err := o.plan()
	return err
}

// plan returns the switches of the default models, and the engines that were asked for.
func (o *Options) plan() (config *engine.Config, pupils []pupil, err error) {
	if err := checkSplitting(o.Set); err != nil {
		return nil, nil, err
	}
	for _, name := range o.Engines {
		if _, err := engine.Find(name); err != nil && name != AllEngines {
			return nil, nil, err
		}
	}
	switches := Switches()
	for _, method := range engine.Methods() {
		p := pupil{Method: method, insisted: slices.Contains(o.Engines, method.Name)}
		if !p.insisted && (!slices.Contains(o.Engines, AllEngines) || method.Optional) {
			continue
		}
		if p.config, err = engine.Configure(method.TrainSwitches, o.Set); err != nil {
			return nil, nil, err
		}
		// Models that an engine can do without are made only when a switch asks for them.
		if switches = append(switches, method.TrainSwitches...); method.Learns() && (!method.Optional || p.config.IsSet()) {
			pupils = append(pupils, p)
		}
	}
	if err := engine.CheckKeys("this training", switches, o.Set); err != nil {
		return nil, nil, err
	}
	config, err = engine.Configure(Switches(), o.Set)
	return config, pupils, err
}

// keepsModel reports whether only engines were asked for, and nothing that bears on the
// default models.
func (j *job) keepsModel() bool {
	return len(j.pupils) > 0 && !j.config.IsSet() && j.Monolingual == nil && j.ReadARPA == nil && j.WriteARPA == nil
}

// assumeDictionary takes a plain training of a memory that has a dictionary and no examples to
// be for the one engine that can use it.
func (j *job) assumeDictionary() {
	if j.memory.Examples > 0 || len(j.Engines) > 0 || len(model.DictionaryNames(j.view, j.memory.ID)) == 0 {
		return
	}
	_, j.pupils, _ = (&Options{Engines: []string{engine.Dictionary}}).plan() // it has no switch to get wrong
}

// needsNoModel reports whether all that was asked for can be made with no examples.
func (j *job) needsNoModel() bool {
	return slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.Standalone }) &&
		!slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.insisted && !p.Standalone })
}

// recall adds to the pupils the engines trained before, for which again is true, with the
// switches that they had then.
func (j *job) recall(again func(engine.Method) bool) {
	for _, method := range engine.Methods() {
		asked := slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.Name == method.Name })
		if asked || method.Standalone || !method.Trained(j.parts) || !again(method) {
			continue
		}
		config, err := method.TrainedWith(j.parts)
		if err != nil {
			j.leaveOut(method, err)
			continue
		}
		j.pupils = append(j.pupils, pupil{Method: method, config: config})
	}
}

package train

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/engine"
)

// manyUnknown is the share of the development set's words that the examples must lack for the
// engine stem to be tried unasked. Below it, stems gain too little for the time that they take.
const manyUnknown = 0.03

// volunteerStems makes the engine stem a pupil on trial, where the hybrid may well gain from it.
func (j *job) volunteerStems(system *engine.System) error {
	stem, err := engine.Find("stem")
	if err != nil || !j.aligns || !system.Hosts() || slices.ContainsFunc(j.pupils, func(p pupil) bool { return p.Name == stem.Name }) ||
		engine.NewTuner(system, j.Dev, j.Threads).UnknownShare() < manyUnknown {
		return err
	}
	config, err := engine.Configure(stem.TrainSwitches, nil)
	j.pupils = append(j.pupils, pupil{Method: stem, config: config, onTrial: true})
	return err
}

// endTrials drops the pupils on trial that the hybrid has no use for.
func (j *job) endTrials() {
	j.pupils = slices.DeleteFunc(j.pupils, func(p pupil) bool {
		failed := p.onTrial && !slices.Contains(j.report.Guests, p.Name)
		if failed {
			j.parts.Drop(p.Name)
		}
		return failed
	})
}

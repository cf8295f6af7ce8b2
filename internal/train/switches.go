package train

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/engine"
)

// Switches returns those of the default models.
func Switches() []engine.Switch {
	return slices.Concat([]engine.Switch{
		engine.Choice("aligner", "the model that aligns words", align.KindNames()...),
		engine.Choice("symmetrize", "how its two directions are merged", align.HeuristicNames()...),
		engine.Choice("tune", "the engines that are tuned", "all", "phrase"),
		reorderSwitch(),
	}, splittingSwitches())
}

func (j *job) alignOptions() align.Options {
	return align.Options{
		Model: align.Kind(j.config.Value("aligner", 0)), Heuristic: align.Heuristic(j.config.Value("symmetrize", 0)),
		Threads: j.Threads, Spread: j.Remote.Align,
	}
}

func (j *job) tunesAll() bool { return j.config.Chosen("tune") == "all" }

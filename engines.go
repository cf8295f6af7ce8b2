package precedent

import "github.com/precedent-mt/precedent/internal/engine"

// EngineInfo describes an engine.
type EngineInfo struct {
	Name     string       `json:"name"`
	Summary  string       `json:"summary"`
	Switches []SwitchInfo `json:"switches"`
	// OwnModels says that it must be named in [TrainOptions].Engines before it can be used.
	OwnModels     bool         `json:"own_models"`
	TrainSwitches []SwitchInfo `json:"train_switches"`
}

// SwitchInfo describes a key of [TranslateOptions].Set or [TrainOptions].Set.
type SwitchInfo struct {
	Key     string `json:"key"`
	Summary string `json:"summary"`
	Default string `json:"default"`
}

// Engines lists the ways of translating, the default first.
func Engines() []EngineInfo {
	var engines []EngineInfo
	for _, m := range engine.Methods() {
		engines = append(engines, EngineInfo{
			Name: m.Name, Summary: m.Summary, Switches: describeSwitches(m.Switches),
			OwnModels: m.Learns() && !m.Optional, TrainSwitches: describeSwitches(m.TrainSwitches),
		})
	}
	return engines
}

func describeSwitches(switches []engine.Switch) []SwitchInfo {
	described := []SwitchInfo{}
	for _, s := range switches {
		described = append(described, SwitchInfo{s.Key, s.Summary, s.Default})
	}
	return described
}

package engine

const memoryName = "memory"

// memoryMinScore lets the baseline answer whenever an example shares anything at all.
const memoryMinScore = 1

// spareMatches are looked at in case the nearest cannot take the input's placeholders.
const spareMatches = 9

func memoryMethod() Method {
	return Method{
		Name: memoryName, Summary: "the nearest example's translation, unchanged: the translation-memory baseline",
		Switches: []Switch{minScoreSwitch(memoryMinScore)}, Untrained: true, exact: true, build: newMemory,
	}
}

// memory answers with the translations of the nearest examples. Their words stay as they
// are; their numbers, placeholders and menu key become the input's.
type memory struct {
	system   *System
	minScore int
}

func newMemory(s *System, c *Config) (Engine, error) {
	return &memory{s, c.Value("min-score", memoryMinScore)}, nil
}

func (m *memory) Translate(in *Input, n int) ([]Candidate, error) {
	neighbours, err := m.system.nearest(in, n+spareMatches, m.minScore)
	if err != nil {
		return nil, err
	}
	var candidates []Candidate
	for _, neighbour := range neighbours {
		if len(candidates) == n {
			break
		}
		example, err := m.system.View.Example(neighbour.ID)
		if err != nil {
			return nil, err
		}
		var ok bool
		if example.Target, ok = m.system.CarryOver(in.Text, example.Source, example.Target); ok {
			candidates = appendDistinct(candidates, verbatim(in, &example, neighbour.Similarity))
		}
	}
	return candidates, nil
}

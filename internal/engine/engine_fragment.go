package engine

import "github.com/precedent-mt/precedent/internal/phrasal"

func fragmentSearch() searchKind {
	return searchKind{name: "fragment", simpler: "phrase", bonuses: phrasal.AllBonuses, streams: 1}
}

func bonusSwitches() []Switch {
	return []Switch{
		Toggle("local", "bonus for examples that match more of the sentence", true),
		Toggle("neighbour", "bonus for examples near those that matched the sentence before", true),
		Toggle("origin", "bonus for the origins most like the input", true),
		Toggle("recency", "bonus for newer examples", true),
	}
}

package engine

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/phrasal"
)

const fragmentName = "fragment"

func fragmentMethod() Method {
	return Method{
		Name: fragmentName, Summary: "the decoder over context-boosted fragments",
		Switches: slices.Concat(searchSwitches(), bonusSwitches()), build: fragmentSearch().engine,
	}
}

func fragmentSearch() searchKind {
	return searchKind{name: fragmentName, simpler: phraseName, bonuses: phrasal.AllBonuses, streams: 1}
}

func bonusSwitches() []Switch {
	return []Switch{
		toggle("local", "bonus for examples that match more of the sentence", true),
		toggle("neighbour", "bonus for examples near those that matched the sentence before", true),
		toggle("origin", "bonus for the origins most like the input", true),
		toggle("recency", "bonus for newer examples", true),
	}
}

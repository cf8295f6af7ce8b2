package pairing

import "github.com/precedent-mt/precedent/internal/numeric"

const (
	// Documents of n beads must reach odds of n^caution against chance, since a mistake
	// would invent n pairs.
	caution = 1.5
	// flattery is the most evidence that a chance pair gains, on average, from models that
	// were fitted to it. A true pair has several times as much, or far more.
	flattery = 0.2
)

// neededEvidence returns the log odds at which a chain shows its documents to be related.
func neededEvidence(beads []Bead) float64 {
	pairs := 0.0
	for _, b := range beads {
		if b.Paired() {
			pairs++
		}
	}
	return max(caution*numeric.Log(float64(len(beads))), flattery*pairs)
}

// excuse gives back what long untranslated passages have cost a chain, less the price of
// saying where each lies, so that one chapter is still found related to its book. It covers
// no more sentences than one document has over the other.
func excuse(beads []Bead) (credit float64) {
	const longPassage = 20
	last := beads[len(beads)-1]
	surplus, gap := last.Source.End-last.Target.End, shape{1, 0}
	if surplus < 0 {
		surplus, gap = -surplus, shape{0, 1}
	}
	run := 0
	for i, b := range beads {
		if b.shape() != gap {
			continue
		}
		if run++; i+1 < len(beads) && beads[i+1].shape() == gap {
			continue
		}
		if run = min(run, surplus); run >= longPassage {
			credit -= float64(float64(run)*numeric.Log(gapGoesOn)) + numeric.Log(float64(len(beads)))
			surplus -= run
		}
		run = 0
	}
	return credit
}

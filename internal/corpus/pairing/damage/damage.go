// Package damage makes two documents out of parallel text by merging and dropping
// sentences, so that the right beads are known. It serves tests and benchmarks.
package damage

import (
	"math/rand/v2"
	"strings"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
)

// Rates are the shares of beads that are not one to one, on both sides together.
type Rates struct{ Merged, Dropped float64 }

// Thesis returns the rates of table 2.2 in Klasinas (2005).
func Thesis() Rates { return Rates{Merged: 0.089, Dropped: 0.01} }

// A Text is two lists of sentences and how they correspond.
type Text struct {
	Source, Target []string
	Beads          []pairing.Bead
}

// Apply damages parallel lines. A merged sentence loses the stop in its middle, which
// would give it away.
func Apply(source, target []string, rates Rates, seed uint64) Text {
	var t Text
	random := rand.New(rand.NewPCG(seed, 0))
	for i := 0; i < len(source); i++ {
		sides, side := [...][]string{source[i : i+1], target[i : i+1]}, random.IntN(2)
		switch draw := random.Float64(); {
		case draw < rates.Dropped:
			sides[side] = nil
		case draw < rates.Dropped+rates.Merged && i+1 < len(source):
			sides = [...][]string{source[i : i+2], target[i : i+2]}
			sides[side] = []string{withoutStop(sides[side][0]) + ", " + sides[side][1]}
			i++
		}
		t.Add(sides[0], sides[1])
	}
	return t
}

// Add appends one bead.
func (t *Text) Add(source, target []string) {
	t.Beads = append(t.Beads, pairing.Bead{
		Source: pairing.Span{Start: len(t.Source), End: len(t.Source) + len(source)},
		Target: pairing.Span{Start: len(t.Target), End: len(t.Target) + len(target)},
	})
	t.Source, t.Target = append(t.Source, source...), append(t.Target, target...)
}

// Documents returns both sides.
func (t Text) Documents(from, to string) (source, target *pairing.Document) {
	return pairing.FromSentences("source", from, t.Source), pairing.FromSentences("target", to, t.Target)
}

// A Score has percentages.
type Score struct {
	Wrong     float64 // of the true beads, gaps included, those that were not found exactly
	WrongKept float64 // of the pairs that have the default confidence, those that are not true
	Kept      float64 // of the true pairs, those that were found with that confidence
}

// Score compares beads with the true ones.
func (t Text) Score(found []pairing.Bead) Score {
	truth, truePairs := map[pairing.Bead]bool{}, 0.0
	for _, b := range t.Beads {
		if truth[sentencesOf(b)] = true; b.Paired() {
			truePairs++
		}
	}
	var right, kept, rightKept float64
	for _, b := range found {
		sure := b.Confidence >= pairing.DefaultConfidence
		if sure {
			kept++
		}
		if truth[sentencesOf(b)] {
			if right++; sure {
				rightKept++
			}
		}
	}
	return Score{100 * (1 - right/float64(len(t.Beads))), 100 * (kept - rightKept) / max(kept, 1), 100 * rightKept / max(truePairs, 1)}
}

// sentencesOf leaves only which sentences a bead has. An empty side has no place.
func sentencesOf(b pairing.Bead) (bare pairing.Bead) {
	if b.Source.Len() > 0 {
		bare.Source = b.Source
	}
	if b.Target.Len() > 0 {
		bare.Target = b.Target
	}
	return bare
}

func withoutStop(sentence string) string { return strings.TrimRight(sentence, ".!?。 ") }

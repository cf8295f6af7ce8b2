package decoder

// Sizes of the two groups of features whose meaning is up to the caller.
const (
	PhraseScores = 14 // belong to a phrase pair wherever it is used
	Bonuses      = 8  // belong to its use in one sentence
)

// Places in a Vector.
const (
	FirstScore    = 0
	FirstBonus    = FirstScore + PhraseScores
	LanguageModel = FirstBonus + Bonuses // one per model
	Words         = LanguageModel + MaxModels
	Distortion    = Words + 1               // minus the sum of all jumps
	Swaps         = Distortion + 1          // the number of swaps
	Jumps         = Swaps + 1               // the number of discontinuities
	Entering      = Jumps + 1               // per orientation, the log probability of a phrase following the last
	Leaving       = Entering + Orientations // and of a phrase being followed by the next
	Features      = Leaving + Orientations
)

// A Vector holds the feature values of a derivation, or their weights.
type Vector [Features]float32

// An Orientation says where a phrase lies in the source, relative to the phrase
// that is translated before it.
type Orientation uint8

// The orientations. With Model.Adjacent, JumpRight stands for any jump.
const (
	Monotone Orientation = iota
	Swap
	JumpRight
	JumpLeft
	Orientations = 4
)

// counter returns the feature that counts steps in an orientation other than
// Monotone.
func (o Orientation) counter() int {
	if o == Swap {
		return Swaps
	}
	return Jumps
}

// features sums what a sequence of steps scores. The search works with weighted
// sums alone, so the values are gathered only for the derivations returned.
func (d *Decoder) features(arcs []int32, values *Vector) {
	*values = Vector{}
	var last *Option
	for _, index := range arcs {
		a := &d.arcs[index]
		option := d.choices[a.choice].option
		for i, score := range &option.Scores {
			values[FirstScore+i] += score
		}
		for i, bonus := range &option.Bonuses {
			values[FirstBonus+i] += bonus
		}
		for i, score := range a.fluency {
			values[LanguageModel+i] += score
		}
		values[Words] += float32(option.Length + option.Beyond)
		values[Distortion] -= float32(abs(option.Start - d.hypotheses[a.from].end))
		if a.orientation != Monotone {
			values[a.orientation.counter()]++
		}
		values[Entering+a.orientation] += option.Entering[a.orientation]
		if last != nil {
			values[Leaving+a.orientation] += last.Leaving[a.orientation]
		}
		last = option
	}
	if o, scored := d.finalOrientation(last.End); scored {
		values[Leaving+o] += last.Leaving[o]
	}
}

// finalOrientation treats the end of the sentence as one more phrase.
func (d *Decoder) finalOrientation(end int32) (o Orientation, scored bool) {
	if int(end) != d.problem.length {
		o = JumpRight
	}
	return o, !d.model.Adjacent
}

func abs(n int32) int32 { return max(n, -n) }

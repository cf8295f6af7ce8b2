package engine

// The features on which the hybrid chooses.
const (
	margin        = iota // the decoder's score, less that of its best
	wordFluency          // by the language model
	classFluency         // by that of word classes
	length               // in words
	explained            // log p(target words | source words), in any order (IBM Model 1)
	covered              // log p(source words | target words)
	lost                 // source words that are nearly always translated, and here are not
	invented             // target words that nearly always translate something, and here do not
	forwardJoint         // log p(target), by the joint model
	backwardJoint        // log p(source), by the other
	consensus            // n-grams shared with the decoder's other candidates
	attested             // 1 if it is the whole target of some example
	precedented          // n-grams shared with the targets of the nearest examples
	targetNear           // its similarity to those targets, weighted by that of their sources
	disproportion        // how far the two similarities differ, for the nearest example
	repaired             // its merit as a repair, relative to the best repair
	repairedNear         // the same, times the similarity of the example
	onlyRepaired         // 1 if it is a repair that the decoder did not propose
	verbatimNear         // the similarity of an example that has it as its target
	onlyVerbatim         // 1 if that is all that speaks for it
	analogous            // its share of the votes among the products of analogy
	onlyAnalogous        // 1 if nothing else proposed it
	firstGuest
	verdictSize = firstGuest + mostGuests*perGuest
)

// The features that each guest brings.
const (
	agreed             = iota // n-grams shared with its translation
	proposed                  // 1 if it is that translation
	onlyProposed              // 1 if nothing else proposed it
	proposedForUnknown        // 1 if it is that translation, and the examples lack a word of the input
	perGuest
)

func guestFeature(guest, feature int) int { return firstGuest + guest*perGuest + feature }

// A verdict holds those features, or their weights.
type verdict [verdictSize]float32

// choiceWeights is the name under which a verdict's weights are stored.
const choiceWeights = "choice"

// verdictFeatures returns the names of the features in use with some guests, and their untuned weights.
func verdictFeatures(guests ...string) (names []string, weights verdict) {
	names = make([]string, guestFeature(len(guests), 0))
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	set(margin, "Margin", 1)
	set(wordFluency, "LanguageModel", 0)
	set(classFluency, "ClassModel", 0)
	set(length, "Words", -0.25)
	set(explained, "Explained", 0)
	set(covered, "Covered", 0)
	set(lost, "Lost", -2)
	set(invented, "Invented", -2)
	set(forwardJoint, "JointForward", 0.3)
	set(backwardJoint, "JointBackward", 0.3)
	set(consensus, "Consensus", 0.5)
	set(attested, "Attested", 0.5)
	set(precedented, "Precedented", 0.4)
	set(targetNear, "TargetNear", 0.5)
	set(disproportion, "Disproportion", -0.5)
	set(repaired, "Repaired", 0)
	set(repairedNear, "RepairedNear", 0.5)
	set(onlyRepaired, "OnlyRepaired", 0)
	set(verbatimNear, "VerbatimNear", 0)
	set(onlyVerbatim, "OnlyVerbatim", -3)
	set(analogous, "Analogous", 1)
	set(onlyAnalogous, "OnlyAnalogous", -1)
	for i, name := range guests {
		set(guestFeature(i, agreed), "Agreed:"+name, 0)
		set(guestFeature(i, proposed), "Proposed:"+name, 0)
		set(guestFeature(i, onlyProposed), "OnlyProposed:"+name, -1)
		set(guestFeature(i, proposedForUnknown), "ProposedForUnknown:"+name, 0)
	}
	return names, weights
}

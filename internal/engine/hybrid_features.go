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
	table := []Feature{
		margin:        {"Margin", 1},
		wordFluency:   {"LanguageModel", 0},
		classFluency:  {"ClassModel", 0},
		length:        {"Words", -0.25},
		explained:     {"Explained", 0},
		covered:       {"Covered", 0},
		lost:          {"Lost", -2},
		invented:      {"Invented", -2},
		forwardJoint:  {"JointForward", 0.3},
		backwardJoint: {"JointBackward", 0.3},
		consensus:     {"Consensus", 0.5},
		attested:      {"Attested", 0.5},
		precedented:   {"Precedented", 0.4},
		targetNear:    {"TargetNear", 0.5},
		disproportion: {"Disproportion", -0.5},
		repaired:      {"Repaired", 0},
		repairedNear:  {"RepairedNear", 0.5},
		onlyRepaired:  {"OnlyRepaired", 0},
		verbatimNear:  {"VerbatimNear", 0},
		onlyVerbatim:  {"OnlyVerbatim", -3},
		analogous:     {"Analogous", 1},
		onlyAnalogous: {"OnlyAnalogous", -1},
	}
	for _, name := range guests {
		table = append(table, []Feature{
			agreed:             {"Agreed:" + name, 0},
			proposed:           {"Proposed:" + name, 0},
			onlyProposed:       {"OnlyProposed:" + name, -1},
			proposedForUnknown: {"ProposedForUnknown:" + name, 0},
		}...)
	}
	names = unzip(table, weights[:])
	return names, weights
}

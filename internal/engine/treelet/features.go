package treelet

import (
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// A treelet pair has the scores of a phrase pair, as package phrasal numbers them, and then these.
const (
	wildcards  = decoder.PhraseScores + iota // 1 if the root is one
	insertions                               // 1 if that is all of the source
	gaps                                     // between the source words
	targetWords

	linkedContexts // the scores of the context model
	looseContexts  = linkedContexts + linkedKinds
	pairFeatures   = looseContexts + 2
)

// The features of putting the pieces together. What a treelet has fixed is scored apart,
// since the examples vouch for it.
const (
	freePlaces  = pairFeatures + iota // log probabilities under the paper's order model
	fixedPlaces                       //
	freeSwaps                         // for each two of a family in the less likely order, its log odds
	fixedSwaps                        //
	inversions                        // the number of those that leave the source order
	fluency                           // the language model's log probability
	features
)

// A Vector holds the feature values of a translation, or their weights.
type Vector [features]float32

// Features returns the name and the untuned weight of each place in a Vector.
func Features() (names [features]string, weights Vector) {
	known, _ := phrasal.Features()
	copy(names[:], known[decoder.FirstScore:decoder.FirstBonus])
	names[phrasal.LexicalForward], names[phrasal.LexicalBackward], names[phrasal.Phrases] = "Model1Forward", "Model1Backward", "Treelets"
	weights = Vector{
		phrasal.Forward: 0.95, phrasal.Backward: 0.2, phrasal.LexicalForward: 0.35, phrasal.LexicalBackward: 0.5, phrasal.Phrases: -0.1,
		phrasal.PairRarity: -1, phrasal.SourceRarity: -0.5, phrasal.TargetRarity: -0.7, phrasal.UsableShare: 0.35,
		phrasal.LooseTarget: 0.3, phrasal.Dropped: -0.7, phrasal.CopiedWord: -1.2, phrasal.CopiedCompound: -2.8,
	}
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	set(wildcards, "Wildcards", -0.1)
	set(insertions, "Insertions", -0.55)
	set(gaps, "Gaps", -0.15)
	set(targetWords, "Words", 2.35)
	set(linkedContexts+wordAlone, "WordAlone", 0.4)
	set(linkedContexts+inRole, "InRole", 0.5)
	set(linkedContexts+underHead, "UnderHead", 0.45)
	set(linkedContexts+afterWord, "AfterWord", 0.8)
	set(linkedContexts+beforeWord, "BeforeWord", 0.65)
	set(looseContexts, "LooseByHead", 0.4)
	set(looseContexts+1, "LooseByWord", -0.1)
	set(freePlaces, "Places", 0.65)
	set(fixedPlaces, "FixedPlaces", 0.3)
	set(freeSwaps, "Swaps", 0.55)
	set(fixedSwaps, "FixedSwaps", 0.45)
	set(inversions, "Inversions", -0.3)
	set(fluency, "LanguageModel", 0.95)
	return names, weights
}

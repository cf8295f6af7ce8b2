package treelet

// The features of a treelet pair where it matches.
const (
	forward        = iota // log p(target | source), by relative frequency
	backward              // log p(source | target)
	model1Forward         // the same two, word by word
	model1Backward        //
	treelets              // 1
	pairRarity            // 1 / the count of the pair
	sourceRarity          // and of its source
	targetRarity          // and of its target
	usableShare           // log of the share of the source's occurrences that give any pair
	looseSource           // words with no link
	looseTarget           //
	dropped               // 1 if the target is empty
	copiedWord            // if a word is copied that has translations, or borrows some
	copiedCompound        // if a compound is copied whole
	wildcards             // 1 if the root is one
	insertions            // 1 if that is all of the source
	gaps                  // between the source words
	targetWords           //

	linkedContexts // the scores of the context model
	looseContexts  = linkedContexts + looseByRole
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
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	set(forward, "Forward", 0.95)
	set(backward, "Backward", 0.2)
	set(model1Forward, "Model1Forward", 0.35)
	set(model1Backward, "Model1Backward", 0.5)
	set(treelets, "Treelets", -0.1)
	set(pairRarity, "PairRarity", -1)
	set(sourceRarity, "SourceRarity", -0.5)
	set(targetRarity, "TargetRarity", -0.7)
	set(usableShare, "UsableShare", 0.35)
	set(looseSource, "LooseSource", 0)
	set(looseTarget, "LooseTarget", 0.3)
	set(dropped, "Dropped", -0.7)
	set(copiedWord, "CopiedWord", -1.2)
	set(copiedCompound, "CopiedCompound", -2.8)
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

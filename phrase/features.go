package phrase

import "github.com/precedent-mt/precedent/internal/decoder"

// The scores of a phrase pair.
const (
	forward         = iota // log p(target | source)
	backward               // log p(source | target)
	lexicalForward         // the same two, word by word
	lexicalBackward        //
	phrases                // 1
	pairRarity             // 1 / the count of the pair
	sourceRarity           // and of its source
	targetRarity           // and of its target
	usableShare            // log of the share of the source's occurrences that give any pair
	looseSource            // words with no link
	looseTarget            //
	dropped                // 1 if the target is empty
	copiedWord             // if a word is copied that has translations, or borrows some
	copiedCompound         // if a compound is copied whole
)

// The bonuses of a phrase pair in one sentence. Those not in logarithms are per
// source word, so that they do not favour one segmentation over another.
const (
	localBonus        = iota // log of the change in p(target | source) by Brown's local weights
	nearestBonus             // the similarity of the nearest example that has the pair
	voteBonus                // the share of the similar examples that have it
	contradictedBonus        // the similarity of the nearest example that translates the source otherwise
	neighbourBonus           // like localBonus, by the weights from the sentences before
	originBonus              // how much the pair's origins resemble the input
	recencyBonus             // like localBonus, by the weights for newer examples
	learnedBonus             // for pairs from examples added since training, and against what these correct
)

// Features returns the name and the untuned weight of each place in a
// decoder.Vector. Stored weights are keyed by these names.
func Features() (names [decoder.Features]string, weights decoder.Vector) {
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	score := func(index int, name string, weight float32) { set(decoder.FirstScore+index, name, weight) }
	bonus := func(index int, name string, weight float32) { set(decoder.FirstBonus+index, name, weight) }

	score(forward, "Forward", 1)
	score(backward, "Backward", 0.25)
	score(lexicalForward, "LexicalForward", 0.15)
	score(lexicalBackward, "LexicalBackward", 0.45)
	score(phrases, "Phrases", -0.1)
	score(pairRarity, "PairRarity", -1.2)
	score(sourceRarity, "SourceRarity", -0.5)
	score(targetRarity, "TargetRarity", -0.8)
	score(usableShare, "UsableShare", 0.35)
	score(looseSource, "LooseSource", 0)
	score(looseTarget, "LooseTarget", 0)
	score(dropped, "Dropped", -2)
	score(copiedWord, "CopiedWord", -1.2)
	score(copiedCompound, "CopiedCompound", -2.8)

	bonus(localBonus, "Local", 0.4)
	bonus(nearestBonus, "Nearest", 0.8)
	bonus(voteBonus, "Vote", 0.7)
	bonus(contradictedBonus, "Contradicted", -0.7)
	bonus(neighbourBonus, "Neighbour", 0.05)
	bonus(originBonus, "Origin", 0.4)
	bonus(recencyBonus, "Recency", 0.1)
	bonus(learnedBonus, "Learned", 5)

	set(decoder.LanguageModel, "LanguageModel", 0.9)
	set(decoder.LanguageModel+1, "ClassModel", 0.4)
	set(decoder.Words, "Words", 2.3)
	set(decoder.Distortion, "Distortion", 0.05)
	set(decoder.Swaps, "Swaps", 0.2)
	set(decoder.Jumps, "Jumps", 0)
	for o, name := range [decoder.Orientations]string{"Monotone", "Swap", "JumpRight", "JumpLeft"} {
		set(decoder.Entering+o, "Entering"+name, 0.8)
		set(decoder.Leaving+o, "Leaving"+name, 0.6)
	}
	return names, weights
}

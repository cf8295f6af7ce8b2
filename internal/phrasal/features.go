package phrasal

import "github.com/precedent-mt/precedent/internal/decoder"

// The scores of a phrase pair.
const (
	Forward         = iota // log p(target | source)
	Backward               // log p(source | target)
	LexicalForward         // Forward, word by word
	LexicalBackward        // Backward, word by word
	Phrases                // 1
	PairRarity             // 1 / the count of the pair
	SourceRarity           // and of its source
	TargetRarity           // and of its target
	UsableShare            // log of the share of the source's occurrences that give any pair
	LooseSource            // source words with no link
	LooseTarget            // target words with no link
	Dropped                // 1 if the target is empty
	CopiedWord             // if a word is copied that has translations, or borrows some
	CopiedCompound         // if a compound is copied whole
)

// The bonuses of a phrase pair in one sentence. Those not in logarithms are per
// source word, so that they do not favour one segmentation over another.
const (
	LocalBonus        = iota // log of the change in p(target | source) by Brown's local weights
	NearestBonus             // the similarity of the nearest example that has the pair
	VoteBonus                // the share of the similar examples that have it
	ContradictedBonus        // the similarity of the nearest example that translates the source otherwise
	NeighbourBonus           // like LocalBonus, by the weights from the sentences before
	OriginBonus              // how much the pair's origins resemble the input
	RecencyBonus             // like LocalBonus, by the weights for newer examples
	LearnedBonus             // for pairs from examples added since training, and against what these correct
)

// Features returns the name and the untuned weight of each place in a
// decoder.Vector. Stored weights are keyed by these names.
func Features() (names [decoder.Features]string, weights decoder.Vector) {
	set := func(index int, name string, weight float32) { names[index], weights[index] = name, weight }
	score := func(index int, name string, weight float32) { set(decoder.FirstScore+index, name, weight) }
	bonus := func(index int, name string, weight float32) { set(decoder.FirstBonus+index, name, weight) }

	score(Forward, "Forward", 1)
	score(Backward, "Backward", 0.25)
	score(LexicalForward, "LexicalForward", 0.15)
	score(LexicalBackward, "LexicalBackward", 0.45)
	score(Phrases, "Phrases", -0.1)
	score(PairRarity, "PairRarity", -1.2)
	score(SourceRarity, "SourceRarity", -0.5)
	score(TargetRarity, "TargetRarity", -0.8)
	score(UsableShare, "UsableShare", 0.35)
	score(LooseSource, "LooseSource", 0)
	score(LooseTarget, "LooseTarget", 0)
	score(Dropped, "Dropped", -2)
	score(CopiedWord, "CopiedWord", -1.2)
	score(CopiedCompound, "CopiedCompound", -2.8)

	bonus(LocalBonus, "Local", 0.4)
	bonus(NearestBonus, "Nearest", 0.8)
	bonus(VoteBonus, "Vote", 0.7)
	bonus(ContradictedBonus, "Contradicted", -0.7)
	bonus(NeighbourBonus, "Neighbour", 0.05)
	bonus(OriginBonus, "Origin", 0.4)
	bonus(RecencyBonus, "Recency", 0.1)
	bonus(LearnedBonus, "Learned", 5)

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

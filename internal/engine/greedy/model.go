// Package greedy translates word by word under IBM Model 4 (Brown et al. 1993) and a
// language model. Its decoder (Germann et al. 2001) starts from a whole translation, and
// makes the best small change for as long as one gains. The start is a gloss, or a seed
// that another system wrote; [Select] picks one of several (Paul, Sumita and Yamamoto 2005).
//
// A change is scored only as far as it bears on the words after it, and reaches a bounded
// distance (Germann 2003). So a look at all changes costs time linear in the sentence.
//
// Beyond the papers, the models have weights, and are joined by the inverse lexicon, counts of
// words and a price for each change. Several infertile words can be inserted at once. Examples
// added since training count by their word links.
package greedy

import (
	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Model is all that a decoder draws on. It is safe for concurrent use.
type Model struct {
	Channel  *ibm.Model4 // of the source, given the target
	Language *decoder.Stream
	Corpus   *bitext.Corpus
}

// Places in a Vector.
const (
	languageModel = iota
	lexicon
	inverse // the lexicon in the other direction
	fertility
	distortion
	generation // of the source words that translate nothing
	length
	inserted // target words that translate nothing
	dropped  // source words that nothing translates
	copies   // unknown words that are passed through
	changes  // operations since the start
	features
)

// A Vector holds the feature values of a translation, or their weights.
type Vector [features]float32

// Features returns the name and the untuned weight of each place in a Vector.
func Features() ([features]string, Vector) {
	return [...]string{"LM", "Lexicon", "Inverse", "Fertility", "Distortion", "Generation", "Words", "Infertile", "Spurious", "Copies", "Changes"},
		Vector{languageModel: 2, lexicon: 1.5, inverse: 1, fertility: 2, distortion: 0.75, generation: 1.25, length: 1.25, copies: -2}
}

// SeededWeights returns the untuned weights for a search from other systems' translations.
// Those are mostly better than Model 4 can tell, so a change must gain much.
func SeededWeights() Vector {
	_, weights := Features()
	weights[changes] = -12
	return weights
}

// Limits bound the changes that are tried.
type Limits struct {
	Translations int // of a source word
	Paired       int // of those, the ones tried together with a second change
	Insertions   int // infertile words
	Segment      int // words in either segment of a swap
	Reach        int // words between the two places of a change
}

// leastProbability keeps a logarithm finite.
const leastProbability = 1e-7

func logOf(p float32) float32 { return numeric.Log32(max(p, leastProbability)) }

package lm

import "github.com/precedent-mt/precedent/internal/vocab"

// The reserved word ids. Any id that a model has not seen scores as Unknown.
const (
	Unknown uint32 = 0
	Begin   uint32 = 1
	End     uint32 = 2

	// ReservedWords is how many there are, and so the id of the first real word.
	ReservedWords = 3
)

// NewVocabulary returns a vocabulary with the reserved ids set aside. Their names hold a
// space, so no token is mistaken for one.
func NewVocabulary() *vocab.Vocabulary { return vocab.New(" unknown", " begin", " end") }

// MaxOrder is the length of the longest n-grams that a model can hold.
const MaxOrder = 5

// NGrams is a back-off model at full precision. With each n-gram it holds the
// two shorter ones that lie within it.
type NGrams struct {
	// levels[k] has the n-grams of k+1 words. Unigrams are indexed by word id.
	levels [][]gram
	// known tells which unigrams are part of the model; the reserved ones always are.
	known []bool
}

// A gram is an n-gram. Its words are first, and then those of its suffix.
type gram struct {
	first   uint32
	suffix  uint32 // the n-gram without its first word, in the level below
	context uint32 // the n-gram without its last word, in the level below

	probability, backoff float32 // natural logarithms
}

// Order returns the length of the longest n-grams that the model provides for.
func (n *NGrams) Order() int { return len(n.levels) }

// sizes returns the number of n-grams of each length, starting with unigrams.
func (n *NGrams) sizes() []int {
	counts := make([]int, len(n.levels))
	for _, known := range n.known {
		if known {
			counts[0]++
		}
	}
	for k := 1; k < len(counts); k++ {
		counts[k] = len(n.levels[k])
	}
	return counts
}

// appendWords appends the words of n-gram i of level k, oldest first.
func (n *NGrams) appendWords(words []uint32, k int, i uint32) []uint32 {
	for ; k > 0; k-- {
		g := &n.levels[k][i]
		words, i = append(words, g.first), g.suffix
	}
	return append(words, i)
}

package grammar

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// The types of constituent. They are coarse, so that two languages' trees agree on them.
const (
	subject uint32 = iota
	nounPhrase
	prepositionalPhrase
	clause
	conjunct
	determiner
	modifier
	adverb
	particle
	auxiliary
	preposition
	conjunction
	other
	// interrogative is added to the type of a constituent that holds a question word.
	interrogative
)

// constituentTypes returns the type of each word's subtree. The target word that stands there
// has a part of speech, and may be a question word.
func constituentTypes(tree syntax.Tree, children [][]int, target func(int) (upos string, asks bool)) []uint32 {
	types := make([]uint32, len(tree))
	for _, i := range slices.Backward(tree.TopDown()) {
		upos, asks := target(i)
		types[i] = typeOf(&tree[i], upos)
		for _, child := range children[i] {
			if types[child] == preposition && types[i] == nounPhrase {
				types[i] = prepositionalPhrase
			}
			asks = asks || types[child] >= interrogative && types[i] != clause
		}
		if asks {
			types[i] += interrogative
		}
	}
	return types
}

func typeOf(w *syntax.Word, upos string) uint32 {
	switch w.Universal() {
	case "nsubj", "csubj":
		return subject
	case "obj", "iobj", "obl", "nmod", "appos", "expl":
		if w.Relation == "nmod:poss" {
			return determiner
		}
		return nounPhrase
	case "ccomp", "xcomp", "advcl", "acl", "parataxis":
		return clause
	case "conj":
		return conjunct
	case "det":
		return determiner
	case "amod", "nummod", "compound":
		return modifier
	case "advmod":
		if upos == "PART" {
			return particle
		}
		return adverb
	case "aux", "cop":
		return auxiliary
	case "case":
		return preposition
	case "mark", "cc":
		return conjunction
	}
	return other
}

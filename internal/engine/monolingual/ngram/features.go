package ngram

import "github.com/precedent-mt/precedent/internal/numeric"

// The features of a draft.
const (
	lemmaModel = iota
	tagModel
	chunkModel
	dictionaryWeight
	tagMapping
	rarity // it turns the dictionary's p(target | source) towards p(source | target)
	collocation
	words
	expressions // units that share an entry with the one before
	moves
	passedInChunk // units that a word has overtaken, in its own chunk
	passedByVerb
	passedByOther
	brokenChunks
	addedAuxiliary
	addedPronoun
	addedOther
	addedTense // auxiliaries whose tense is not their clause's
	droppedAuxiliary
	droppedPronoun
	droppedComma
	droppedOther
	features
)

// Weights has a number for each feature.
type Weights [features]float32

func (w *Weights) dot(values *Weights) float32 { return numeric.Dot(w[:], values[:]) }

func (w *Weights) add(values *Weights) {
	for i, value := range values {
		w[i] += value
	}
}

// untuned returns weights for users who have no parallel text to tune on. They lie between those
// tuned for German with a parser and for Dutch without one.
func untuned() Weights {
	return Weights{
		lemmaModel: 0.6, tagModel: 0.4, chunkModel: 0.2,
		dictionaryWeight: 1.15, tagMapping: 1.5, rarity: 0.45, collocation: 0.6, words: 0.7, expressions: 0,
		moves: -1.2, passedInChunk: -1.2, passedByVerb: -0.3, passedByOther: -0.6, brokenChunks: -0.5,
		addedAuxiliary: -2, addedPronoun: -5.5, addedOther: -3.2, addedTense: -3,
		droppedAuxiliary: -2.8, droppedPronoun: -5.5, droppedComma: -0.5, droppedOther: -4.2,
	}
}

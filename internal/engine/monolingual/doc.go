// Package monolingual translates with a bilingual dictionary and text in the target language,
// and no parallel text. It is the pipeline of METIS-II (Dirix, Schuurman and Vandeghinste 2005).
//
// The source is tagged, lemmatised and chunked, its lemmas are looked up, and its tags are
// mapped to the target's. That gives a [Sentence] of weighted options. An [Arranger] chooses
// among them and orders them by the evidence of the [Corpus]; the sub-packages have one each.
// The lemmas are then inflected, and the best draft is written.
//
// The paper has tools and rules made by hand for each language. Here the source needs none:
// without a parser its lemmas are guessed by rules learned from the dictionary, and its chunks
// are those of the target's parser on a word-by-word gloss. Tags are mapped by their universal
// features, unless [Rules] say otherwise. Training costs one parse of the target text, and
// the pipeline's share of a translation is linear in the sentence.
package monolingual

// Package thesaurus says how far apart two words are in meaning: the SEMDIST of
// Sumita and Iida (1991), which is the level of the words' lowest common class
// divided by the height of the thesaurus.
//
// The paper takes a commercial thesaurus. Here a [Hierarchy] is learned from any
// text, by clustering words and then their classes, and a [Dictionary] made from
// WordNet or MyThes adds what text alone cannot show: which words are synonyms.
// Words are given as the tokenizer's keys throughout.
package thesaurus

import (
	"github.com/cespare/xxhash/v2"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Level is how high one must climb to find a class that holds two words.
type Level uint8

// The levels. A Hierarchy starts at Close, since words that are used alike, such
// as the days of the week, seldom mean the same.
const (
	Synonym   Level = iota
	Close           // one fine class, or one broader term
	Similar         // one middle class, or a broader term two steps up
	Remote          // one coarse class, which is roughly a part of speech
	Unrelated       // the height of the thesaurus
)

// A Thesaurus is a hierarchy with any number of dictionaries. It is safe for
// concurrent use.
type Thesaurus struct {
	*Hierarchy
	Dictionaries []*Dictionary
}

// Digest returns a hash of all that the thesaurus holds.
func (t *Thesaurus) Digest() uint64 {
	digest := xxhash.Sum64(t.Bytes())
	for _, d := range t.Dictionaries {
		digest = numeric.Mix(digest, d.digest)
	}
	return digest
}

// Senses returns the concepts that a word falls under in any of the dictionaries,
// in ascending order.
func (t *Thesaurus) Senses(word string) (senses []Sense) {
	var first uint32
	for _, d := range t.Dictionaries {
		for _, sense := range d.sensesOf(word) {
			senses = append(senses, newSense(first+sense.Concept(), sense.Level()))
		}
		first += d.concepts
	}
	return senses
}

// Distance returns the lowest level at which the hierarchy or a dictionary joins
// two different words. A function word is unrelated to every other word.
func (t *Thesaurus) Distance(a, b string) Level {
	classA, classB := t.Class(a), t.Class(b)
	if classA.Function() || classB.Function() {
		return Unrelated
	}
	level := classA.Distance(classB)
	for left, right := t.Senses(a), t.Senses(b); len(left) > 0 && len(right) > 0; {
		switch {
		case left[0].Concept() < right[0].Concept():
			left = left[1:]
		case left[0].Concept() > right[0].Concept():
			right = right[1:]
		default:
			level = min(level, max(left[0].Level(), right[0].Level()))
			left, right = left[1:], right[1:]
		}
	}
	return level
}

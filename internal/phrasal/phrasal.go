// Package phrasal has the terms in which the engines talk to package phrase: words, translations
// from elsewhere, settings and features. They are apart from it because what a public package
// exports can never change, and these change with the engines.
package phrasal

import "github.com/precedent-mt/precedent/internal/decoder"

// A Word is a source word as the decoder needs it.
type Word struct {
	ID uint32
	// Copy is the target id of the token that begins with this word, should it be
	// copied as it stands. Parts is the number of words in that token: more than
	// one for a compound, and 0 for a compound's later parts.
	Copy  uint32
	Parts int
	// Unknown says that no example has the token. ID may be that of a similar word.
	Unknown  bool
	Literal  bool // it must appear in the translation exactly once
	Ordered  bool // and after the ordered words before it
	Supplied bool // it lies in a Supply
	Begins   bool // it begins a new sentence, so all before it is translated first
}

// Settings configure one search.
type Settings struct {
	Weights decoder.Vector
	Limits  decoder.Limits
	Streams int // how many of the model's language models to use
	Bonuses Bonus
	// Revise, if set, is shown each span of up to decoder.MaxPhrase words before a search,
	// even one that has no translation. The Span is valid during the call.
	Revise func(*Span)
}

// A Bonus is a set of the ways in which context weighs on a fragment's occurrences.
type Bonus uint8

// The bonuses.
const (
	Local     Bonus = 1 << iota // for examples that match more of this sentence
	Neighbour                   // for examples near those that matched the sentence before
	Origin                      // for the origins most like this sentence and those before
	Recency                     // for newer examples

	AllBonuses = Local | Neighbour | Origin | Recency
)

// Values of a decoder.Option's Tag.
const (
	Extracted uint8 = iota // a phrase pair from the examples
	Copied                 // the source token as it stands
	Supplied               // the alternative numbered Choice, of the Supply that begins there
	Given                  // fixed by the caller of Fill
	Delegated              // the rendering numbered Choice, of the Whole that begins there
)

// An Entry is a translation of a run of source words, as a phrase table has it.
type Entry struct {
	Target []uint32
	From   []int8 // per target word, the offset of its source word, or -1
	// Scores are p(source|target), its lexical weight, p(target|source) and its lexical weight.
	Scores                          [4]float64
	TargetCount, SourceCount, Count float32
}

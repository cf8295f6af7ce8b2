package phrasal

import "github.com/precedent-mt/precedent/internal/decoder"

// A Supply gives translations for the words from Start up to End, at most
// decoder.MaxPhrase of them (Koehn 2003, chapter 5).
type Supply struct {
	Start, End   int
	Alternatives []Alternative
	// Forced says that one of them must be used. A phrase from the examples may still
	// cover the words, if it contains one: that is how their neighbours come to agree.
	Forced bool
}

// An Alternative is one supplied translation.
type Alternative struct {
	Words       []uint32
	Probability float32
}

// A Whole is a run of up to decoder.MaxSpan words that another system has translated as one.
// It may neither touch a Supply nor go on into another sentence.
type Whole struct {
	Start, End int
	Renderings []Rendering
}

// A Rendering is a translation of a Whole. It must keep the literals, and their order.
type Rendering struct {
	Words   []uint32 // at least one
	Scores  [decoder.PhraseScores]float32
	Bonuses [decoder.Bonuses]float32
}

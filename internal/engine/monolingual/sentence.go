package monolingual

import (
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

// A Word is a word of the target language before it is inflected. A lemma that the corpus
// lacks is lm.Unknown.
type Word struct {
	Lemma uint32
	Tag   Tag
}

// A Sentence is a source sentence that has been analysed and looked up.
type Sentence struct {
	Text text.Sentence
	// Units are in the order that restructuring and the mapping rules have left.
	Units []Unit
	// Tree has a word for each unit, and Chunks are its chunks. Where the source language has
	// no parser, it is the target's parse of the likeliest options.
	Tree   syntax.Tree
	Chunks []syntax.Chunk
}

// Unknown returns the source words that the dictionary has nothing for.
func (s *Sentence) Unknown() (words []string) {
	for i := range s.Units {
		if u := &s.Units[i]; u.unknown {
			words = append(words, s.Text.Tokens[u.first].Text)
		}
	}
	return words
}

// A Unit is a source word, a part of a compound, or a glossary's term.
type Unit struct {
	Options []Option // the likeliest first; at least one covers this unit alone
	// Optional says that it is a grammatical word, which a translation may leave out.
	Optional bool
	// Anchored says that it is punctuation or a placeholder, which keeps its place among the
	// other anchored units.
	Anchored bool

	first, end int         // its tokens; a word that a rule has put in has none
	key        string      // as the dictionary would spell it
	word       syntax.Word // as the source's tagger has it, if there is one
	lemmas     []analysis
	given      bool // its options are all that it may have
	unknown    bool // the dictionary has nothing for it
}

// An Option is a translation of one unit, or of several in a row.
type Option struct {
	Words  []Word // at least one, each with its likeliest tag
	Head   int    // the word that inflects
	Covers int    // the number of units, from its own onwards
	// Inflections are the tags that the head may take, the likeliest first.
	Inflections []Inflection
	// Weight is the logarithm of its probability by the dictionary, the source's tags and the
	// corrections. It knows nothing of the target's context, nor of how common the words are.
	Weight float32
	// Rarity is the negative logarithm of the words' frequencies in the corpus, added up.
	Rarity float32

	spellings []spelling // per word
	verbatim  []text.Piece
	example   uint32 // the correction that speaks for it
}

// HeadWord returns the word that inflects.
func (o *Option) HeadWord() Word { return o.Words[o.Head] }

// An Inflection is a tag, with the logarithm of how well the source's tag maps to it.
type Inflection struct {
	Tag    Tag
	Weight float32
}

// A Choice is one step of a draft.
type Choice struct {
	Unit   int // -1 for a word that is put in
	Option *Option
	Tag    Tag // of the head; with 0, generation chooses among the option's inflections
	// Witness is the number of a corpus sentence that speaks for it, plus 1, or 0.
	Witness int
}

// A Draft is a translation that is not yet inflected. It covers each unit once, but may leave
// out optional ones, and has the anchored ones in order.
type Draft struct {
	Choices  []Choice
	Score    float32   // on the scale of a logarithm of a probability
	Features []float32 // what Score is a weighted sum of, for a method that is tuned
}

// An Arranger is a method: it chooses among a sentence's options and orders them, by the
// evidence of the corpus. It serves one goroutine.
type Arranger interface {
	// Arrange returns some drafts, in any order. Generation has a say in which wins.
	Arrange(s *Sentence) []Draft
}

// admits reports whether a draft keeps the promises of its type.
func (s *Sentence) admits(d *Draft) bool {
	covered, anchor := make([]bool, len(s.Units)), -1
	for _, c := range d.Choices {
		for i := c.Unit; c.Unit >= 0 && i < c.Unit+c.Option.Covers; i++ {
			if i >= len(covered) || covered[i] || s.Units[i].Anchored && i < anchor {
				return false
			}
			covered[i] = true
			if s.Units[i].Anchored {
				anchor = i
			}
		}
	}
	for i := range covered {
		if !covered[i] && !s.Units[i].Optional {
			return false
		}
	}
	return len(d.Choices) > 0
}

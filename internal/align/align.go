// Package align finds which words of a sentence pair translate each other.
//
// The default model is a pair of hidden Markov models (Vogel, Ney and Tillmann
// 1996), one for each direction, started from IBM Model 1 (Brown et al. 1993) and
// trained by agreement (Liang, Taskar and Klein 2006): a link is counted as far as
// both believe in it, which keeps rare words from collecting their neighbours'
// translations. Each word then takes its likeliest link, and a heuristic merges
// the directions (Koehn, Och and Marcu 2003). IBM Models 1 to 4 are there for
// comparison: package ibm trains them, one direction at a time.
//
// The default's departures serve small corpora. Translation probabilities
// discount small counts, back off to the words' first letters, and favour words
// spelled alike. Jumps depend on the word they lead to, and are not normalised
// for the length of the sentence. The empty word's odds are learned for each word,
// but their total is fixed.
//
// A pair of m and n words costs O(mn(m+n)) time per pass, and 2mn bytes throughout
// training. Results are the same bits at any thread count and on any processor.
package align

import "github.com/precedent-mt/precedent/internal/align/ibm"

// MaxWords is the most words a side may have. A pair with more, or with an empty
// side, gets no links and is not learned from.
const MaxWords = ibm.MaxWords

// A Pair is a sentence and its translation, as word ids. Id 0 stands for the
// empty word and must not occur.
type Pair struct{ Source, Target []uint32 }

func (p Pair) usable() bool {
	return min(len(p.Source), len(p.Target)) > 0 && max(len(p.Source), len(p.Target)) <= MaxWords
}

// The two sides of a pair, for arrays that hold something about each.
const (
	sourceSide = iota
	targetSide
)

func (p Pair) sides() [2][]uint32 { return [2][]uint32{p.Source, p.Target} }

// A Link joins two words, by their positions from 0. Lists of links are sorted
// by source position, then target position.
type Link struct{ Source, Target uint16 }

// Options say how to train. The zero value is the most accurate choice.
type Options struct {
	Model     Kind
	Heuristic Heuristic
	Threads   int                   // 0 for all cores; never changes a result
	Progress  func(done, total int) // if not nil, called on Train's goroutine after each pass
	Spread    Spreader              // if not nil, has the expectation steps of the HMM model done elsewhere
}

// A Kind of model says how the position of a word's translation is chosen.
type Kind uint8

// The kinds of model. Those of IBM have their own numbers.
const (
	HMM  Kind = iota // by the jump from the previous word's translation
	IBM1             // all positions alike
	IBM2             // by the word's own position
	IBM3             // the same, after each word has chosen how many translations it has
	IBM4             // as Model 3, but relative to the previous word's translations
)

// KindNames returns the name of each Kind, in order.
func KindNames() []string { return []string{"hmm", "ibm1", "ibm2", "ibm3", "ibm4"} }

func (k Kind) String() string { return KindNames()[k] }

package pairing

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A lexicon weighs the words of a bead. A term of strength r whose partner would be there
// by chance with probability q multiplies the odds by (r + (1−r)q) / q if the partner is
// there, and by 1−r if not.
type lexicon struct {
	words [2]*words
	clues [2][]clues // by side and sentence
	// found remembers the comparisons of the last few source sentences, since each
	// serves a dozen beads.
	found [longestSpan + 1][]comparison
}

// clues is what a sentence expects of its translation.
type clues struct {
	list    []clue  // by partner; at most mostClues
	missing float64 // the log odds if no partner is there
}

type clue struct {
	partner term
	odds    float64 // r / (1−r)
	spacing float64 // the partner comes by chance once in so many terms
}

// A comparison has a bit for each clue of either sentence that the other bears out.
type comparison struct {
	source int // plus one, so that the zero value is none
	hits   [2]uint64
}

const (
	mostClues = 64
	// mostOdds bounds what one word can say, and keeps the product of all in range.
	mostOdds = 1e4
	// neighbours is how many sentences to each side show whether a word is just the topic
	// of its passage, and so says little about one sentence.
	neighbours = 6
	// wordWeight averages the two directions, each of which sees the same pairs of words.
	wordWeight = 0.5
)

func learnLexicon(both [2]*words, trusted []Bead) *lexicon {
	l, samples := &lexicon{words: both}, takeSamples(both, trusted)
	for side, own := range both {
		other := both[1-side]
		entries := learnEntries(own, other, samples[side], samples[1-side])
		l.clues[side] = make([]clues, len(own.sentences))
		for i := range own.sentences {
			l.clues[side][i] = cluesOf(i, own, other, entries)
		}
	}
	for i := range l.found {
		l.found[i] = make([]comparison, len(both[1].sentences))
	}
	return l
}

func cluesOf(i int, own, other *words, entries []entry) (c clues) {
	passage := Span{max(i-neighbours, 0), min(i+neighbours+1, len(own.sentences))}
	for _, t := range own.sentences[i] {
		e := entries[t]
		if e.strength == 0 {
			continue
		}
		spacing := float64(other.in(Span{0, len(other.sentences)})) / float64(max(other.frequency[e.partner], 1))
		nearby := -1 // the sentence itself does not count
		for _, terms := range own.sentences[passage.Start:passage.End] {
			if _, has := slices.BinarySearch(terms, t); has {
				nearby++
			}
		}
		if nearby > 0 {
			spacing = min(spacing, float64(own.in(passage))/float64(nearby))
		}
		c.list = append(c.list, clue{e.partner, e.strength / (1 - e.strength), spacing})
	}
	if len(c.list) > mostClues {
		slices.SortStableFunc(c.list, func(a, b clue) int { return cmp.Compare(b.odds*b.spacing, a.odds*a.spacing) })
		c.list = c.list[:mostClues]
	}
	slices.SortStableFunc(c.list, func(a, b clue) int { return cmp.Compare(a.partner, b.partner) })
	product := 1.0
	for _, k := range c.list {
		product *= 1 + k.odds
	}
	c.missing = -numeric.Log(product)
	return c
}

// evidence returns the logarithm of the odds that the words give a bead.
func (l *lexicon) evidence(source, target Span) float64 {
	var hits [2][longestSpan]uint64
	for i := range source.Len() {
		for j := range target.Len() {
			found := l.compare(source.Start+i, target.Start+j)
			hits[0][i] |= found[0]
			hits[1][j] |= found[1]
		}
	}
	sum, spans := 0.0, [...]Span{source, target}
	for side, span := range spans {
		perTerm := 1 / float64(max(l.words[1-side].in(spans[1-side]), 1))
		for i := range span.Len() {
			sum += l.clues[side][span.Start+i].weigh(hits[side][i], perTerm)
		}
	}
	return float64(wordWeight * sum)
}

func (l *lexicon) compare(i, j int) [2]uint64 {
	c := &l.found[i%len(l.found)][j]
	if c.source != i+1 {
		*c = comparison{i + 1, [2]uint64{l.clues[0][i].find(l.words[1].sentences[j]), l.clues[1][j].find(l.words[0].sentences[i])}}
	}
	return c.hits
}

func (c *clues) find(terms []term) (hits uint64) {
	for i, k := range c.list {
		for len(terms) > 0 && terms[0] < k.partner {
			terms = terms[1:]
		}
		if len(terms) > 0 && terms[0] == k.partner {
			hits |= 1 << i
		}
	}
	return hits
}

// weigh returns the log odds given the clues that a text of 1/perTerm terms bears out.
func (c *clues) weigh(hits uint64, perTerm float64) float64 {
	if hits == 0 {
		return c.missing
	}
	product := 1.0
	for ; hits != 0; hits &= hits - 1 {
		k := &c.list[bits.TrailingZeros64(hits)]
		surprise := float64(k.spacing * perTerm) // 1/q
		if surprise < 1 {
			surprise = 1
		}
		factor := 1 + float64(k.odds*surprise)
		if factor > mostOdds {
			factor = mostOdds
		}
		product *= factor
	}
	return c.missing + numeric.Log(product)
}

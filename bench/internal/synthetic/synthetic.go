// Package synthetic grows a real parallel corpus into a larger, synthetic one, for
// measuring how costs scale. Its text is not language, and teaches a system nothing new.
//
// Copies alone would add no words and no n-grams, which is where the costs lie. So each
// copy of a pair is spliced with another pair at a word that both have, some of its words
// are replaced by others about as frequent, and new words are coined at the rate that
// Heaps' law predicts from the real text. Every change is made on both sides, to words that
// translate each other, so the corpus still aligns and the real test set still translates.
package synthetic

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Pair is a text, its translation, and where it came from.
type Pair struct{ Source, Target, Origin string }

const (
	// With this chance for each word, n-grams grow about as fast as in real text.
	replaceChance = 0.7
	// rare is the count up to which a word may give way to one coined earlier, so that
	// coined words recur as rare real ones do.
	rare = 3
)

type generator struct {
	*lexicon
	random *rand.Rand
	coined []entry
	seen   map[string]bool // sources, since an import drops repeated pairs
}

// Grow yields the real pairs, and then factor-1 synthetic pairs for each. These have
// distinct sources, and origins that begin with "synthetic". The same seed gives the same.
func Grow(pairs []Pair, factor int, seed uint64) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		g := &generator{lexicon: newLexicon(pairs), random: rand.New(rand.NewPCG(seed, 0)), seen: map[string]bool{}}
		for _, pair := range pairs {
			if g.seen[pair.Source] = true; !yield(pair) {
				return
			}
		}
		words, exponent := heaps(pairs, g.random)
		for i := len(pairs); i < factor*len(pairs); i++ {
			due := words * (math.Pow(float64(i+1)/float64(len(pairs)), exponent) - 1)
			pair := g.vary(g.sentences[i%len(pairs)], float64(len(g.coined)) < due)
			pair.Origin = fmt.Sprintf("synthetic-%d-%s", i/len(pairs), pairs[i%len(pairs)].Origin)
			if !yield(pair) {
				return
			}
		}
	}
}

// heaps returns the number of distinct source words, and the power of the corpus size
// by which that grew from a random half to the whole.
func heaps(pairs []Pair, random *rand.Rand) (words, exponent float64) {
	distinct, atHalf := map[string]bool{}, 0
	for n, i := range random.Perm(len(pairs)) {
		for word := range strings.FieldsFuncSeq(strings.ToLower(pairs[i].Source), notLetter) {
			distinct[word] = true
		}
		if n <= len(pairs)/2 {
			atHalf = len(distinct)
		}
	}
	return float64(len(distinct)), math.Log2(float64(max(1, len(distinct))) / float64(max(1, atHalf)))
}

// vary returns a new pair made from s, with a newly coined word if coin is set.
func (g *generator) vary(s sentence, coin bool) Pair {
	if len(s.links) > 0 {
		s = g.splice(s)
	}
	source, target := slices.Clone(s.source), slices.Clone(s.target)
	put := func(l link, e entry) { source[l.source], target[l.target] = e.source, e.target }
	for _, l := range s.links {
		if g.random.Float64() < replaceChance {
			put(l, g.similar(l.rank))
		}
	}
	if coin && len(s.links) > 0 {
		put(slices.MaxFunc(s.links, func(a, b link) int { return a.rank - b.rank }), g.coin())
	}
	for try := 0; g.seen[strings.Join(source, " ")]; try++ {
		if try < len(s.links) {
			l := s.links[g.random.IntN(len(s.links))]
			put(l, g.similar(l.rank))
		} else {
			e := g.any()
			source, target = append(source, e.source), append(target, e.target)
		}
	}
	pair := Pair{Source: strings.Join(source, " "), Target: strings.Join(target, " ")}
	g.seen[pair.Source] = true
	return pair
}

// splice joins the start of s to the end of another sentence, at a word that both have.
func (g *generator) splice(s sentence) sentence {
	cut := s.links[g.random.IntN(len(s.links))]
	uses := g.entries[cut.rank].uses
	// A long sentence has more words to be drawn by, so of two ends the one that keeps
	// the length better is taken.
	misfit := func(u use) int {
		change := len(g.sentences[u.sentence].source) - u.source - (len(s.source) - cut.source)
		return max(change, -change)
	}
	use := uses[g.random.IntN(len(uses))]
	if rival := uses[g.random.IntN(len(uses))]; misfit(rival) < misfit(use) {
		use = rival
	}
	other := g.sentences[use.sentence]
	joined := sentence{
		source: slices.Concat(s.source[:cut.source], other.source[use.source:]),
		target: slices.Concat(s.target[:cut.target], other.target[use.target:]),
	}
	for _, l := range s.links {
		if l.source < cut.source && l.target < cut.target {
			joined.links = append(joined.links, l)
		}
	}
	for _, l := range other.links {
		if l.source >= use.source && l.target >= use.target {
			joined.links = append(joined.links, link{l.source - use.source + cut.source, l.target - use.target + cut.target, l.rank})
		}
	}
	return joined
}

// similar returns an entry whose rank is within a factor of two, which keeps Zipf's law.
func (g *generator) similar(rank int) entry {
	if len(g.entries[rank].uses) <= rare && len(g.coined) > 0 && g.random.IntN(2) == 0 {
		return g.coined[g.random.IntN(len(g.coined))]
	}
	low, high := rank/2, min(2*rank+2, len(g.entries))
	return g.entries[low+g.random.IntN(high-low)]
}

func (g *generator) any() entry {
	if len(g.entries) == 0 {
		return entry{source: syllables(g.random.Int()), target: syllables(g.random.Int())}
	}
	return g.entries[g.random.IntN(len(g.entries))]
}

// coin makes a new word in both languages, by giving a real one an ending of its own.
func (g *generator) coin() entry {
	stem, ending := g.any(), syllables(len(g.coined)+1)
	g.coined = append(g.coined, entry{source: stem.source + ending, target: stem.target + ending})
	return g.coined[len(g.coined)-1]
}

// syllables spells a number in letters.
func syllables(n int) string {
	const consonants, vowels = "bdfgklmnprstvz", "aeiou"
	var letters []byte
	for ; n > 0; n /= len(consonants) * len(vowels) {
		letters = append(letters, consonants[n%len(consonants)], vowels[n/len(consonants)%len(vowels)])
	}
	return string(letters)
}

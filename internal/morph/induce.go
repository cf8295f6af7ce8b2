package morph

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// This file finds a grammar as Goldsmith (2001) does, in the account of Klasinas (2005,
// section 3.4): two heuristics make a first one, and variations on it are adopted if they
// shorten the description. Beyond that account, single words are also cut anew with the
// suffixes of the regular signatures. Without that, the stems with the most forms would be
// lost, since no other stem has just their signature.

const (
	shortestStem  = 3
	longestSuffix = 6
	// longestWord bounds the work for one word, in bytes.
	longestWord = 80
	// candidateSuffixes is 100 in the paper, too few for the stacks of an agglutinative language.
	candidateSuffixes = 400
	// splitRounds is enough for the first heuristic to settle, and searchRounds for the variations.
	splitRounds  = 5
	searchRounds = 3
)

// induce returns a short grammar of distinct words.
func induce(ctx context.Context, words []string) (*grammar, error) {
	g := newGrammar(words)
	for word, cut := range takeAllSplits(words, likelySuffixes(words)) {
		g.recut(word, cut)
	}
	trusted := g.keepRegular()
	for range searchRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g.recutWords(trusted)
		g.splitSuffixes()
		g.shiftLetters()
		g.dropSignatures()
	}
	return g, nil
}

// cutsOf returns where a word may be cut, the shortest suffix first.
func cutsOf(word string) (cuts []int) {
	cut := len(word)
	for letters := utf8.RuneCountInString(word); letters > shortestStem && len(cuts) < longestSuffix; letters-- {
		_, size := utf8.DecodeLastRuneInString(word[:cut])
		cut -= size
		cuts = append(cuts, cut)
	}
	return cuts
}

// likelySuffixes returns the endings with the highest weighted mutual information.
func likelySuffixes(words []string) map[string]bool {
	letters, total := countLetters(words)
	counts := map[string]int{}
	for _, word := range words {
		for _, cut := range cutsOf(word) {
			counts[word[cut:]]++
		}
	}
	merits := make(map[string]float64, len(counts))
	for ending, count := range counts {
		information := numeric.Log(float64(count) / float64(total))
		for _, r := range ending + string(endOfWord) {
			information -= numeric.Log(float64(letters[r]) / float64(total))
		}
		if count > 1 && information > 0 {
			merits[ending] = float64(count) * information
		}
	}
	ranked := slices.SortedFunc(maps.Keys(merits), func(a, b string) int { return cmp.Or(cmp.Compare(merits[b], merits[a]), strings.Compare(a, b)) })
	likely := map[string]bool{}
	for _, ending := range ranked[:min(len(ranked), candidateSuffixes)] {
		likely[ending] = true
	}
	return likely
}

// takeAllSplits cuts each word where its stem and its suffix are commonest, each weighted
// by its letters. At first all cuts are counted, and then those that were chosen.
func takeAllSplits(words []string, suffixes map[string]bool) []int {
	options, cuts := make([][]int, len(words)), make([]int, len(words))
	stems, endings := map[string]int{}, map[string]int{}
	for i, word := range words {
		options[i] = append(slices.DeleteFunc(cutsOf(word), func(cut int) bool { return !suffixes[word[cut:]] }), len(word))
		for _, cut := range options[i] {
			stems[word[:cut]]++
			endings[word[cut:]]++
		}
	}
	weigh := func(morpheme string, count int) float64 {
		return float64(float64(utf8.RuneCountInString(morpheme)) * numeric.Log(float64(max(count, 1))))
	}
	for range splitRounds {
		for i, word := range words {
			best := 0.0
			cuts[i] = len(word)
			for _, cut := range options[i] {
				// A stem of one word only would not outlive the next step.
				if merit := weigh(word[:cut], stems[word[:cut]]) + weigh(word[cut:], endings[word[cut:]]); merit > best && stems[word[:cut]] > 1 {
					best, cuts[i] = merit, cut
				}
			}
		}
		clear(stems)
		clear(endings)
		for i, word := range words {
			stems[word[:cuts[i]]]++
			endings[word[cuts[i]:]]++
		}
	}
	return cuts
}

// keepRegular returns the suffixes of the signatures that have two stems and two suffixes,
// or more. Words with any other suffix are made whole, and so are those alone with their stem.
func (g *grammar) keepRegular() map[string]bool {
	regular := map[string]bool{"": true}
	for _, signature := range g.stems {
		if len(signature) > 1 && g.signatures[keyOf(signature)] > 1 {
			for _, suffix := range signature {
				regular[suffix] = true
			}
		}
	}
	for word := range g.words {
		if stem, suffix := g.parts(word); !regular[suffix] || len(g.stems[stem]) == 1 {
			g.recut(word, len(g.words[word]))
		}
	}
	return regular
}

// recutWords tries each word with each other stem that the grammar has.
func (g *grammar) recutWords(suffixes map[string]bool) {
	for i, word := range g.words {
		for _, cut := range append(cutsOf(word), len(word)) {
			if cut != g.cuts[i] && suffixes[word[cut:]] && len(g.stems[word[:cut]]) > 0 {
				g.try([]int{i}, func(int) int { return cut })
			}
		}
	}
}

// splitSuffixes tries to do without each suffix that is two others in a row.
func (g *grammar) splitSuffixes() {
	for _, words := range groups(g, func(_, suffix string) string { return suffix }) {
		_, suffix := g.parts(words[0])
		for at := range suffix {
			if at > 0 && g.suffixes[suffix[:at]] > 0 && g.suffixes[suffix[at:]] > 0 && g.try(words, func(word int) int { return g.cuts[word] + at }) {
				break
			}
		}
	}
}

// shiftLetters tries to give the stems of a signature the letters with which all its suffixes begin.
func (g *grammar) shiftLetters() {
	for _, words := range g.bySignature() {
		_, shared := g.parts(words[0])
		for _, word := range words {
			for _, suffix := g.parts(word); !strings.HasPrefix(suffix, shared); {
				_, size := utf8.DecodeLastRuneInString(shared)
				shared = shared[:len(shared)-size]
			}
		}
		if shared != "" {
			g.try(words, func(word int) int { return g.cuts[word] + len(shared) })
		}
	}
}

// dropSignatures tries to leave the words of each signature whole.
func (g *grammar) dropSignatures() {
	for _, words := range g.bySignature() {
		g.try(words, func(word int) int { return len(g.words[word]) })
	}
}

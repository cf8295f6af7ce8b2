package morph

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// A grammar cuts each word of a list into a stem and a suffix, which may be empty. The
// suffixes of a stem are its signature. The grammar keeps its own description length up to
// date: the letters of each stem and suffix, a pointer from each stem to its signature,
// and one from each signature to each of its suffixes. The list itself has the same length
// under every grammar, because each word is in it once.
type grammar struct {
	words      []string
	cuts       []int               // per word, the bytes in its stem
	stems      map[string][]string // to their suffixes
	signatures map[uint64]int      // by key, how many stems have each
	suffixes   map[string]int      // how many signatures have each
	pointers   int                 // the sum of those
	letter     length              // of one letter
	entropies  []length            // n log n, by n
	partial    length              // all but the terms that depend on totals
}

// A length is in fixed point, so that undoing a change restores it exactly.
type length int64

const nat length = 1 << 20

// newGrammar returns the grammar that leaves all of the distinct words whole.
func newGrammar(words []string) *grammar {
	g := &grammar{words: words, cuts: make([]int, len(words)), stems: map[string][]string{}, signatures: map[uint64]int{}, suffixes: map[string]int{}}
	g.entropies = make([]length, len(words)+2)
	for n := 2; n < len(g.entropies); n++ {
		g.entropies[n] = nats(float64(n) * numeric.Log(float64(n)))
	}
	letters, total := countLetters(words)
	if total > 0 {
		g.letter = nats(float64(total) * numeric.Log(float64(total)))
		for _, n := range letters {
			g.letter -= nats(float64(n) * numeric.Log(float64(n)))
		}
		g.letter /= length(total)
	}
	for i, word := range words {
		g.cuts[i] = len(word)
		g.attach(word, "")
	}
	return g
}

func nats(x float64) length { return length(math.Round(x * float64(nat))) }

// endOfWord is counted as a letter.
const endOfWord = ' '

func countLetters(words []string) (counts map[rune]int, total int) {
	counts = map[rune]int{}
	for _, word := range words {
		for _, r := range word + string(endOfWord) {
			counts[r]++
			total++
		}
	}
	return counts, total
}

func (g *grammar) length() length {
	return g.partial + g.entropies[len(g.stems)] + g.entropies[g.pointers]
}

func (g *grammar) spelling(morpheme string) length {
	return g.letter * length(utf8.RuneCountInString(morpheme)+1)
}

func (g *grammar) parts(word int) (stem, suffix string) {
	return g.words[word][:g.cuts[word]], g.words[word][g.cuts[word]:]
}

// recut gives a word a stem of so many bytes.
func (g *grammar) recut(word, cut int) {
	if cut != g.cuts[word] {
		g.detach(g.parts(word))
		g.cuts[word] = cut
		g.attach(g.parts(word))
	}
}

// try cuts words anew, and keeps the change only if it shortens the description.
func (g *grammar) try(words []int, cut func(word int) int) bool {
	before, old := g.length(), make([]int, len(words))
	for i, word := range words {
		old[i] = g.cuts[word]
		g.recut(word, cut(word))
	}
	if g.length() < before {
		return true
	}
	for i, word := range words {
		g.recut(word, old[i])
	}
	return false
}

func (g *grammar) attach(stem, suffix string) {
	g.count(stem, -1)
	g.stems[stem] = append(g.stems[stem], suffix)
	g.count(stem, +1)
}

func (g *grammar) detach(stem, suffix string) {
	g.count(stem, -1)
	if g.stems[stem] = slices.DeleteFunc(g.stems[stem], func(s string) bool { return s == suffix }); len(g.stems[stem]) == 0 {
		delete(g.stems, stem)
	}
	g.count(stem, +1)
}

// count enters a stem with its signature in the description, or takes it out.
func (g *grammar) count(stem string, step int) {
	signature := g.stems[stem]
	if len(signature) == 0 {
		return
	}
	g.partial += length(step) * g.spelling(stem)
	if !recount(g, g.signatures, keyOf(signature), step) {
		return
	}
	for _, suffix := range signature {
		if g.pointers += step; recount(g, g.suffixes, suffix, step) {
			g.partial += length(step) * g.spelling(suffix)
		}
	}
}

// recount changes the number of pointers to something, and reports whether that made it
// appear or vanish.
func recount[K comparable](g *grammar, counts map[K]int, key K, step int) bool {
	old := counts[key]
	g.partial += g.entropies[old] - g.entropies[old+step]
	if counts[key] = old + step; old+step == 0 {
		delete(counts, key)
	}
	return old == 0 || old+step == 0
}

// keyOf hashes a signature, whatever the order of its suffixes.
func keyOf(signature []string) (key uint64) {
	for _, suffix := range signature {
		hash := numeric.Mix(0, 1)
		for i := range len(suffix) {
			hash = numeric.Mix(hash, uint64(suffix[i]))
		}
		key += hash
	}
	return key
}

// groups returns the words that have the same key, in the order of their first words.
func groups[K comparable](g *grammar, key func(stem, suffix string) K) (words [][]int) {
	places := map[K]int{}
	for word := range g.words {
		k := key(g.parts(word))
		if _, ok := places[k]; !ok {
			places[k], words = len(words), append(words, nil)
		}
		words[places[k]] = append(words[places[k]], word)
	}
	return words
}

func (g *grammar) bySignature() [][]int {
	return groups(g, func(stem, _ string) uint64 { return keyOf(g.stems[stem]) })
}

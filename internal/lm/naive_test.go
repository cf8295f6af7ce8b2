package lm

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A phrase is an n-gram as a map key, one rune to a word.
type phrase string

func phraseOf(words ...uint32) phrase {
	runes := make([]rune, len(words))
	for i, word := range words {
		runes[i] = rune(word)
	}
	return phrase(runes)
}

// naiveKneserNey is the definition of the model, with maps and recursion.
type naiveKneserNey struct {
	options   Options
	counts    map[phrase]int
	following map[phrase]map[uint32]int // adjusted counts, by context
	discounts [MaxOrder][4]float64
}

func newNaiveKneserNey(sentences [][]uint32, o Options) *naiveKneserNey {
	n := &naiveKneserNey{options: o, counts: map[phrase]int{}, following: map[phrase]map[uint32]int{}}
	for _, sentence := range sentences {
		text := slices.Concat([]uint32{Begin}, sentence, []uint32{End})
		for end := 2; end <= len(text); end++ {
			for start := max(0, end-o.Order); start < end; start++ {
				words := text[start:end]
				n.counts[phraseOf(words...)]++
				if len(words) == o.Order || start == 0 {
					n.count(words)
				}
				if len(words) > 1 && n.counts[phraseOf(words...)] == 1 {
					n.count(words[1:])
				}
			}
		}
	}
	var tally [MaxOrder][6]float64
	for context, words := range n.following {
		for _, count := range words {
			tally[len([]rune(context))][min(count, 5)]++
		}
	}
	for k, t := range tally {
		y := t[1] / (t[1] + 2*t[2])
		d := [4]float64{0, 1 - 2*y*t[2]/t[1], 2 - 3*y*t[3]/t[2], 3 - 4*y*t[4]/t[3]}
		if slices.Contains(t[1:5], 0) || slices.Min(d[1:]) < leastDiscount {
			d = [4]float64{0, 0.5, 1, 1.5}
		}
		n.discounts[k] = d
	}
	return n
}

func (n *naiveKneserNey) count(words []uint32) {
	context := phraseOf(words[:len(words)-1]...)
	if n.following[context] == nil {
		n.following[context] = map[uint32]int{}
	}
	n.following[context][words[len(words)-1]]++
}

func (n *naiveKneserNey) known(word uint32) uint32 {
	if word >= ReservedWords && n.counts[phraseOf(word)] == 0 {
		return Unknown
	}
	return word
}

func (n *naiveKneserNey) score(history []uint32, word uint32) float64 {
	var context []uint32
	for _, w := range history[max(0, len(history)-n.options.Order+1):] {
		context = append(context, n.known(w))
	}
	return math.Log(n.probability(context, n.known(word)))
}

func (n *naiveKneserNey) probability(context []uint32, word uint32) float64 {
	following := n.following[phraseOf(context...)]
	var shorter float64
	switch {
	case len(context) > 0:
		shorter = n.probability(context[1:], word)
	case following[Unknown] > 0:
		shorter = 1 / float64(len(following))
	default:
		shorter = 1 / float64(len(following)+1)
	}
	if following == nil {
		return shorter
	}
	var total, spared, own float64
	for next, count := range following {
		discount := n.discounts[len(context)][min(count, 3)]
		if from := n.options.PruneFrom; from > 0 && len(context)+1 >= from && n.counts[phraseOf(context...)+phraseOf(next)] == 1 {
			discount = float64(count)
		}
		total += float64(count)
		spared += discount
		if next == word {
			own = float64(count) - discount
		}
	}
	return (own + spared*shorter) / total
}

// naiveBackoff is the meaning of an ARPA file: log probability and back-off weight by n-gram.
type naiveBackoff map[phrase][2]float64

func (n naiveBackoff) score(history []uint32, word uint32) float64 {
	if values, ok := n[phraseOf(history...)+phraseOf(word)]; ok {
		return values[0]
	}
	return n[phraseOf(history...)][1] + n.score(history[1:], word)
}

// randomSentences draws words with a skew, and often as the successor of the
// word before, so that long n-grams repeat.
func randomSentences(random *rand.Rand, count, words int) [][]uint32 {
	sentences := make([][]uint32, count)
	for i := range sentences {
		word := 0
		for range random.IntN(14) {
			if word++; random.IntN(2) == 0 || word >= words-ReservedWords {
				word = int(math.Pow(float64(words-ReservedWords+1), random.Float64())) - 1
			}
			sentences[i] = append(sentences[i], uint32(word+ReservedWords))
		}
	}
	return sentences
}

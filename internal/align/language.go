package align

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/vocab"
)

// A language is what training knows of the words of one side, by id.
type language struct {
	frequency []uint32
	tokens    int
	spellings []spelling
	stem      []uint32
	stemWords [][]uint32 // the words that occur, by stem
	weights   []wordWeights
	jumps     []jumpTable
}

// wordWeights are the parameters that depend on one word.
//
// The probability that word f is translated as e mixes three estimates, and
// trusts the finer ones more as f becomes more frequent:
//
//	f.Own*count(f, e) + f.Stem*count(stem f, stem e)*e.Share + f.Rest*e.Base
type wordWeights struct {
	Own, Stem, Rest float32
	Share           float32 // of its stem's occurrences
	Base            float32 // how likely it is as the translation of just anything
	Empty           float32 // the weight of its coming from the empty word
	Class           uint32  // of the jumps that lead to it
}

func newLanguage(pairs []Pair, side int, words *vocab.Vocabulary) *language {
	n := max(1, words.Len())
	l := &language{
		frequency: make([]uint32, n), spellings: make([]spelling, n), stem: make([]uint32, n),
		weights: make([]wordWeights, n), jumps: new(jumpCounts).estimate(),
	}
	for _, p := range pairs {
		if !p.usable() {
			continue
		}
		for _, word := range p.sides()[side] {
			l.frequency[word]++
			l.tokens++
		}
	}
	var present []uint32
	linked := make([]uint64, n)
	for word, frequency := range l.frequency {
		if frequency > 0 {
			present = append(present, uint32(word))
			l.spellings[word], linked[word] = spell(words.Word(uint32(word))), uint64(frequency)*fixedOne
		}
	}
	l.groupByStem(present)
	slices.SortFunc(present, func(a, b uint32) int { return cmp.Or(cmp.Compare(l.frequency[b], l.frequency[a]), cmp.Compare(a, b)) })
	for rank, word := range present[:min(len(present), jumpClasses-firstWordClass)] {
		l.weights[word].Class = uint32(firstWordClass + rank)
	}
	l.estimate(linked)
	return l
}

func (l *language) groupByStem(words []uint32) {
	length := stemLength
	if l.tokens < smallCorpus {
		length--
	}
	var stems vocab.Vocabulary
	for _, word := range words {
		stem := stems.Add(l.spellings[word].stem(length))
		if int(stem) == len(l.stemWords) {
			l.stemWords = append(l.stemWords, nil)
		}
		l.stem[word], l.stemWords[stem] = stem, append(l.stemWords[stem], word)
	}
}

// estimate sets the weights of each word from how often it was linked, in fixed
// point.
func (l *language) estimate(linked []uint64) {
	unlinked := func(word uint32) float32 {
		frequency := float32(l.frequency[word])
		return max(0, frequency-fromFixed(linked[word])) + float32(emptySmoothing*frequency)
	}
	mass := func(word uint32) float32 {
		return mix(fromFixed(linked[word]), float32(l.frequency[word]), unlinkedMass)
	}
	var allUnlinked float64
	for word := range l.frequency {
		allUnlinked += float64(unlinked(uint32(word)))
	}
	for _, words := range l.stemWords {
		var stemFrequency uint32
		var stemMass float32
		for _, word := range words {
			stemFrequency += l.frequency[word]
			stemMass += mass(word)
		}
		for _, word := range words {
			w, frequency := &l.weights[word], float32(l.frequency[word])
			w.Own = 1 / (mass(word) + wordSmoothing)
			w.Stem = w.Own * wordSmoothing / (stemMass + stemSmoothing)
			w.Rest = float32(w.Stem*stemSmoothing*restWeight) + leastRest
			w.Share = frequency / float32(stemFrequency)
			w.Base = mix(frequency/float32(l.tokens), w.Share/float32(len(l.stemWords)), 0.5)
			w.Empty = emptyOdds * unlinked(word) / float32(allUnlinked)
		}
	}
}

// mix goes the given share of the way from a to b.
func mix(a, b, share float32) float32 { return float32(a*(1-share)) + float32(b*share) }

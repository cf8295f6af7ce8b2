package align

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/internal/vocab"
)

// A language is what training knows of the words of one side, by id.
type language struct {
	spellings []spelling
	frequency []uint32
	tokens    int
	class     []uint8
	stem      []uint32
	stemWords [][]uint32 // the words that occur, by stem
	weights   []wordWeights
	empty     []float32 // the weight of the word's coming from the empty word
	jumps     []jumpTable
}

func newLanguage(pairs []Pair, side int, words *vocab.Vocabulary) (*language, error) {
	n := words.Len()
	l := &language{
		spellings: make([]spelling, n), frequency: make([]uint32, n), class: make([]uint8, n), stem: make([]uint32, n),
		weights: make([]wordWeights, n), empty: make([]float32, n), jumps: new(jumpCounts).estimate(),
	}
	for i, p := range pairs {
		if !p.usable() {
			continue
		}
		for _, word := range p.sides()[side] {
			if word == 0 || word >= uint32(n) {
				return nil, fmt.Errorf("pair %d has word id %d, which is reserved or not in the vocabulary", i+1, word)
			}
			l.frequency[word]++
			l.tokens++
		}
	}
	var stems vocab.Vocabulary
	var present []uint32
	for word := range uint32(n) {
		if l.frequency[word] == 0 {
			continue
		}
		present = append(present, word)
		l.spellings[word] = spell(words.Word(word))
		stem := stems.Add(l.spellings[word].stem())
		if int(stem) == len(l.stemWords) {
			l.stemWords = append(l.stemWords, nil)
		}
		l.stem[word], l.stemWords[stem] = stem, append(l.stemWords[stem], word)
	}
	slices.SortFunc(present, func(a, b uint32) int { return cmp.Or(cmp.Compare(l.frequency[b], l.frequency[a]), cmp.Compare(a, b)) })
	for rank, word := range present[:min(len(present), int(classes), jumpClasses-endClass-1)] {
		l.class[word] = uint8(endClass + 1 + rank)
	}
	return l, nil
}

// estimate sets the weights of each word from how often it was linked, in fixed
// point.
func (l *language) estimate(linked []uint64) {
	unlinked := func(word uint32) float32 {
		f := float32(l.frequency[word])
		return max(0, f-fromFixed(linked[word])) + float32(emptySmooth*f)
	}
	mass := func(word uint32) float32 {
		return float32(fromFixed(linked[word])*(1-freqMix)) + float32(freqMix*float32(l.frequency[word]))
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
			frequency := float32(l.frequency[word])
			l.weights[word] = newWordWeights(mass(word), stemMass, frequency/float32(stemFrequency), frequency/float32(l.tokens), len(l.stemWords))
			l.empty[word] = emptyWeight * unlinked(word) / float32(allUnlinked)
		}
	}
}

// wordWeights are the parts of a translation probability that depend on one word.
type wordWeights struct {
	Own, Stem, Rest float32 // as the given word: the weights of its counts, its stem's, and the base rate
	Share, Base     float32 // as the produced word: its share of its stem, and its base rate
}

func newWordWeights(count, stemCount, share, rate float32, stems int) wordWeights {
	own := 1 / (count + wordSmoothing)
	stem := own * wordSmoothing / (stemCount + stemSmoothing)
	return wordWeights{Own: own, Stem: stem, Rest: stem * stemSmoothing * restWeight, Share: share, Base: float32(rate*(1-baseFlat)) + baseFlat*share/float32(stems)}
}

// produces returns the probability that w is translated as other, given the
// evidence for the two words and for their stems.
func (w *wordWeights) produces(other *wordWeights, words, stems float32) float32 {
	return float32(w.Own*words) + float32(w.Stem*stems*other.Share) + float32(w.Rest*other.Base) + leastEmission
}

// discounted shrinks a small count far more than a large one, as a sparse
// Dirichlet prior does.
func discounted(count, discount float32) float32 { return count * count / (count + discount) }

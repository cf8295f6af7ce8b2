package align

import "github.com/precedent-mt/precedent/internal/numeric"

// A lattice is one direction of one pair: the words of one side, each produced
// by a position of the other side or by the empty word. It has a row per word.
// Columns 1 to positions are the other side's words; column 0 is the start of
// the sentence, and the one after the last word is its end.
type lattice struct {
	words, positions int
	stride           int       // the length of a row, padded for the kernels
	emission         []float32 // the probability of the word given the position's word
	empty            []float32 // per word, the weight of its coming from the empty word
	base             []float32 // per word, how likely it is as the translation of just anything
	rest             []float32 // per column, how ready its word is to be translated as just anything
	class            []uint8   // per word, which jump distribution leads to it
	posterior        []float32 // the result: the probability that the position produced the word

	forward, scale, scratch []float32
}

// reset makes room for a pair. It adds a last row, which only the end of the
// sentence can produce, so that the HMM treats the final jump like any other.
func (l *lattice) reset(words, positions int) {
	l.words, l.positions, l.stride = words, positions, padded(positions+2)
	l.emission = numeric.Resized(l.emission, (words+1)*l.stride)
	l.posterior = numeric.Resized(l.posterior, (words+1)*l.stride)
	l.empty, l.class = numeric.Resized(l.empty, words+1), numeric.Resized(l.class, words+1)
	l.base, l.rest = numeric.Resized(l.base, words), numeric.Resized(l.rest, l.stride)
	clear(l.emission)
	clear(l.rest)
	l.row(l.emission, words)[positions+1], l.empty[words], l.class[words] = 1, 0, endClass
}

func (l *lattice) row(matrix []float32, word int) []float32 {
	return matrix[word*l.stride : (word+1)*l.stride]
}

// at returns the index of a word and a position, both counted from 0.
func (l *lattice) at(word, position int) int { return word*l.stride + position + 1 }

// infer adds the base rates to the emissions and fills in the posteriors, by the
// HMM or by the Model 1 that it starts from. An HMM also adds to counts, unless
// that is nil.
func (l *lattice) infer(kind Kind, jumps []jumpTable, counts *jumpCounts) {
	for word, base := range l.base {
		emission := l.row(l.emission, word)
		blend(emission, emission, l.rest, 1, base)
	}
	if kind == HMM {
		l.forwardPass(jumps)
		l.backwardPass(jumps, counts)
	} else {
		l.independent()
	}
}

// independent infers each word by itself, with all positions alike.
func (l *lattice) independent() {
	l.scratch = numeric.Resized(l.scratch, l.stride)
	prior := l.scratch
	clear(prior)
	for p := range l.positions {
		prior[p+1] = 1
	}
	for word := range l.words {
		emission, posterior := l.row(l.emission, word), l.row(l.posterior, word)
		sum := multiply(posterior, emission, prior, 1)
		multiply(posterior, emission, prior, 1/(sum+float32(float32(l.positions)*l.empty[word])))
	}
}

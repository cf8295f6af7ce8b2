package ibm

import (
	"context"

	"github.com/precedent-mt/precedent/internal/learn"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Class is a group of words that occur in like contexts. Unknown words have class 0.
type Class uint8

// StartClass stands for the English word before the first one that produces something.
const StartClass Class = 1

const (
	classes = 50 // as in Brown et al.

	// Offsets beyond the farthest are counted with it, and share its probability in a
	// geometric series of ratio 0.85.
	farthest    = 15
	logFarRatio = -0.1625189
	logFarFirst = -1.89712

	offsets        = 2*farthest + 1
	distortionRows = classes*classes + classes // for heads by both classes, then for tails
)

type (
	distortionRow    [offsets]float32
	distortionCounts [offsets]int64
)

// EnglishClass returns the class of an English word.
func (m *Model4) EnglishClass(word uint32) Class { return classOf(m.englishClasses, word) }

// FrenchClass returns the class of a French word.
func (m *Model4) FrenchClass(word uint32) Class { return classOf(m.frenchClasses, word) }

func classOf(byWord []Class, word uint32) Class {
	if word >= uint32(len(byWord)) || byWord[word] >= classes {
		return 0
	}
	return byWord[word]
}

// Centre returns the centre of an English word's n French words, given the sum of their
// positions: the mean, rounded up.
func Centre(sum, n int) int { return (sum + n - 1) / n }

// HeadDistortion returns the logarithm of the probability that an English word's first
// French word stands at an offset from the Centre of the last English word before it
// that produced any. The classes are those of that earlier English word and of the
// French word. At the start they are StartClass and a centre just before the first word.
func (m *Model4) HeadDistortion(offset int, previous, french Class) float32 {
	return m.jump(headRow(previous, french), offset)
}

// TailDistortion returns the logarithm of the probability that a further French word of
// an English word stands at an offset, of 1 or more, from the one before it.
func (m *Model4) TailDistortion(offset int, french Class) float32 {
	return m.jump(tailRow(french), offset)
}

func headRow(previous, french Class) int { return int(previous)*classes + int(french) }

func tailRow(french Class) int { return classes*classes + int(french) }

func offsetColumn(offset int) int { return min(max(offset, -farthest), farthest) + farthest }

func (m *Model) jump(row, offset int) float32 {
	p := m.distortion[row][offsetColumn(offset)]
	if beyond := max(offset, -offset) - farthest; beyond >= 0 {
		p += logFarFirst + float32(float32(beyond)*logFarRatio)
	}
	return p
}

// estimateDistortion turns counts into probabilities. A pair of classes leans on its
// French class, and that on all words.
func estimateDistortion(counts []distortionCounts) []distortionRow {
	var heads, tails distortionCounts
	var byFrench [classes]distortionCounts
	for french := range Class(classes) {
		for previous := range Class(classes) {
			add(byFrench[french][:], counts[headRow(previous, french)][:])
		}
		add(heads[:], byFrench[french][:])
		add(tails[:], counts[tailRow(french)][:])
	}
	rows := make([]distortionRow, distortionRows)
	var anyHead, anyTail, frenchHead, smoothed [offsets]float64
	estimate := func(row int, prior []float64) {
		smooth(smoothed[:], counts[row][:], prior, distortionSmoothing)
		for k, p := range smoothed {
			rows[row][k] = float32(numeric.Log(p))
		}
	}
	smooth(anyHead[:], heads[:], nil, 1)
	smooth(anyTail[:], tails[:], nil, 1)
	for french := range Class(classes) {
		estimate(tailRow(french), anyTail[:])
		smooth(frenchHead[:], byFrench[french][:], anyHead[:], distortionSmoothing)
		for previous := range Class(classes) {
			estimate(headRow(previous, french), frenchHead[:])
		}
	}
	return rows
}

// learnClasses groups the words of one side, whose ids are below words.
func learnClasses(ctx context.Context, pairs []Pair, side func(Pair) []uint32, words int) ([]Class, error) {
	const shift = 2 // package learn keeps ids 1 and 2 for the ends of a sentence
	var sentences [][]uint32
	for _, p := range pairs {
		if p.usable() {
			sentence := make([]uint32, len(side(p)))
			for k, word := range side(p) {
				sentence[k] = word + shift
			}
			sentences = append(sentences, sentence)
		}
	}
	learned, err := learn.WordClasses(ctx, sentences, words+shift, classes)
	if err != nil {
		return nil, err
	}
	byWord := make([]Class, words)
	for word := 1; word < words; word++ {
		byWord[word] = Class(learned[word+shift])
	}
	return byWord, nil
}

package ibm

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// logLeastTranslation is the logarithm of leastTranslation.
const logLeastTranslation = -16.118096

// A lexicon has the translation probabilities of a trained model. English word 0 is
// the empty word.
type lexicon struct {
	entries []entry // a hash table with open addressing; a free entry has French word 0
	known   []uint8 // by English word, 1 if training saw it
}

type entry struct {
	English, French uint32
	Probability     float32
}

func newLexicon(t *table) lexicon {
	l := lexicon{known: make([]uint8, t.englishWords)}
	var kept []entry
	for english := range t.englishWords {
		for k := t.rows[english]; k < t.rows[english+1]; k++ {
			if p := t.probabilities[k]; p >= leastStored {
				kept = append(kept, entry{uint32(english), t.french[k], numeric.Log32(p)})
				l.known[english] = 1
			}
		}
	}
	l.entries = make([]entry, 2*len(kept)+1) // half empty, because most look-ups are of pairs that it lacks
	for _, e := range kept {
		l.entries[l.find(e.English, e.French)] = e
	}
	return l
}

// find returns the index of a pair's entry, or of the free one where it belongs.
func (l *lexicon) find(english, french uint32) uint64 {
	size := uint64(len(l.entries))
	i, _ := bits.Mul64(numeric.Mix(0, uint64(english)<<32|uint64(french)), size)
	for range size { // only a damaged table is full
		if e := &l.entries[i]; e.French == 0 || e.French == french && e.English == english {
			break
		}
		if i++; i == size {
			i = 0
		}
	}
	return i
}

func (l *lexicon) probability(english, french uint32) float32 {
	if e := &l.entries[l.find(english, french)]; e.French != 0 {
		return e.Probability
	}
	return logLeastTranslation
}

// Translation returns the logarithm of t(french | english). An unknown English word
// gives all French words alike.
func (m *Model) Translation(english, french uint32) float32 {
	if english == 0 || english >= uint32(len(m.lexicon.known)) || m.lexicon.known[english] == 0 {
		return m.settings.Uniform
	}
	return m.lexicon.probability(english, french)
}

// EmptyTranslation returns the logarithm of t(french | the empty word).
func (m *Model) EmptyTranslation(french uint32) float32 { return m.lexicon.probability(0, french) }

package ibm

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Model4 is Model 4 with what a decoder needs to search for the English. All its
// probabilities are natural logarithms, and finite for any word ids.
type Model4 struct {
	*Model
	starts    []uint32 // by French word, where its sources begin
	sources   []Source
	infertile []uint32
}

// A Source is an English word that a French one may come from.
type Source struct {
	English     uint32
	Probability float32 // of the English word given the French, as a logarithm
}

// Sources returns the likeliest English words for a French word, best first, and none
// for an unknown one. The empty word is never among them. The list must not be changed.
func (m *Model4) Sources(french uint32) []Source {
	if uint64(french)+1 >= uint64(len(m.starts)) {
		return nil
	}
	end := min(m.starts[french+1], uint32(len(m.sources)))
	return m.sources[min(m.starts[french], end):end:end]
}

// Infertile returns the English words that are likeliest to produce nothing, best
// first. The list must not be changed.
func (m *Model4) Infertile() []uint32 { return m.infertile }

// Score returns the probability of the French and its alignment given the English.
// The alignment must have a position in the English, or Empty, for each French word.
// The sentences may have any length that an Alignment can express.
func (m *Model4) Score(p Pair, a Alignment) float64 {
	// Each English word's French words form a list, from left to right. Positions
	// count from 1 here, and 0 ends a list.
	var room [128]int32
	lists := slices.Grow(room[:0], len(p.English)+len(p.French))[:len(p.English)+len(p.French)]
	first, next := lists[:len(p.English)], lists[len(p.English):]
	var score float64
	spurious := 0
	for j, i := range slices.Backward(a) {
		if i == Empty {
			score += float64(m.EmptyTranslation(p.French[j]))
			spurious++
		} else {
			score += float64(m.Translation(p.English[i], p.French[j]))
			next[j], first[i] = first[i], int32(j+1)
		}
	}
	centre, class := 0, StartClass
	for i, english := range p.English {
		fertility, sum, before := 0, 0, 0
		for j := int(first[i]); j != 0; before, j = j, int(next[j-1]) {
			if french := m.FrenchClass(p.French[j-1]); fertility == 0 {
				score += float64(m.HeadDistortion(j-centre, class, french))
			} else {
				score += float64(m.TailDistortion(j-before, french))
			}
			fertility, sum = fertility+1, sum+j
		}
		if fertility > 0 {
			centre, class = Centre(sum, fertility), m.EnglishClass(english)
		}
		score += float64(m.Fertility(english, fertility))
	}
	return score + float64(m.EmptyFertility(spurious, len(p.French)))
}

// invert lists each French word's sources, by the counts of the last pass.
func (m *Model4) invert(t *table) {
	byFrench, totals := make([][]Source, t.frenchWords), make([]int64, t.frenchWords)
	for k, count := range t.counts {
		totals[t.french[k]] += count
	}
	for english := 1; english < t.englishWords; english++ {
		for k := t.rows[english]; k < t.rows[english+1]; k++ {
			french := t.french[k]
			if p := float64(t.counts[k]) / float64(max(1, totals[french])); p >= leastSource {
				byFrench[french] = append(byFrench[french], Source{uint32(english), float32(numeric.Log(p))})
			}
		}
	}
	m.starts = make([]uint32, 1, len(byFrench)+1)
	for _, sources := range byFrench {
		slices.SortStableFunc(sources, func(a, b Source) int { return cmp.Compare(b.Probability, a.Probability) })
		m.sources = append(m.sources, sources[:min(len(sources), mostSources)]...)
		m.starts = append(m.starts, uint32(len(m.sources)))
	}
}

// Encode writes the model.
func (m *Model4) Encode(w *flat.Writer) {
	m.Model.Encode(w)
	flat.Put(w, m.starts)
	flat.Put(w, m.sources)
	flat.Put(w, m.infertile)
}

// Decode reads what Model4.Encode wrote, without copying it. The model must not be
// used if the reader reports an error.
func Decode(r *flat.Reader) *Model4 {
	m := &Model4{DecodeModel(r), flat.Get[uint32](r), flat.Get[Source](r), flat.Get[uint32](r)}
	r.Require(m.settings.Number == 4)
	return m
}

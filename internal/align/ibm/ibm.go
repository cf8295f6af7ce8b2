// Package ibm has Models 1 to 4 of Brown et al. (1993), which give the probability
// of a sentence and its alignment given another sentence. As in the paper, the given
// side is called English and the other French, whatever their languages.
//
// Model 1 knows only translation probabilities, and Model 2 adds absolute positions.
// In Model 3 each English word first chooses its fertility, the number of French words
// that it produces, and an empty word produces the rest. Model 4 places each word
// relative to the one before, by the classes of the words. Each model starts from the
// one below it. Models 3 and 4 cannot sum over all alignments, so they climb from
// Model 2's best one and count its neighbours (Och and Ney 2003).
//
// The first departures are those of Och and Ney. Fertility, position and distortion
// are smoothed; there is no pegging; and each word of the empty word pays 1/m for its
// place, without which the empty word thrives on the others' deficiency. Besides, Model 2's
// share for the empty word is fixed, long sentences share their position tables, Model 4
// climbs by its own score, and what the paper forbids is only made very unlikely, so that
// every alignment has a finite score.
//
// A pair of l English and m French words costs 4lm bytes throughout training, and
// O(m(l+m)) time per pass or step of the climb. Results are the same bits at any thread
// count and on any processor.
package ibm

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/flat"
)

// MaxWords is the most words a side may have. A pair with more, or with an empty
// side, gets no alignment and is not learned from.
const MaxWords = 250

// A Pair is a sentence and its translation, as word ids. Id 0 must not occur in
// training. Afterwards it is an unknown word, like any id that training did not see.
type Pair struct{ English, French []uint32 }

func (p Pair) usable() bool {
	return min(len(p.English), len(p.French)) > 0 && max(len(p.English), len(p.French)) <= MaxWords
}

// An Alignment has, for each French word, the position from 0 of the English word
// that produced it, or Empty.
type Alignment []int16

// Empty is the position of the empty word.
const Empty = -1

// A Model is any one of the four. It is safe for concurrent use.
type Model struct {
	settings    settings
	lexicon     lexicon
	alignment   positionTable // Model 2's, from which the later ones start to climb
	placement   positionTable // Model 3's
	fertilities []fertilityRow
	distortion  []distortionRow // Model 4's

	englishClasses, frenchClasses []Class

	climbers sync.Pool
}

// settings are a model's single numbers. Here and in its tables, probabilities are
// kept as natural logarithms.
type settings struct {
	Number          uint32  // from 1 to 4
	Uniform         float32 // the probability of any French word given an unknown one
	Unlinked        float32 // Model 2's probability of the empty word's position
	Linked          float32 // and of all others together
	Spurious, Alone float32 // p1 and p0: that a word does or does not bring on one of the empty word's
}

// Align returns the likeliest alignment that it finds, or nil if a side is empty or
// too long. It is the likeliest of all under Models 1 and 2, and a local maximum
// under Models 3 and 4.
func (m *Model) Align(p Pair) Alignment {
	if !p.usable() {
		return nil
	}
	c, ok := m.climbers.Get().(*climber)
	if !ok {
		c = &climber{model: m}
	}
	defer m.climbers.Put(c)
	c.reset(p)
	for j, french := range p.French {
		links := c.linksOf(j)
		links[0] = m.EmptyTranslation(french)
		for i, english := range p.English {
			links[i+1] = m.Translation(english, french)
		}
	}
	c.search()
	return c.alignment()
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.settings)
	flat.Put(w, m.lexicon.entries)
	flat.Put(w, m.lexicon.known)
	flat.Put(w, m.alignment)
	flat.Put(w, m.placement)
	flat.Put(w, m.fertilities)
	flat.Put(w, m.distortion)
	flat.Put(w, m.englishClasses)
	flat.Put(w, m.frenchClasses)
}

// DecodeModel reads what Model.Encode wrote, without copying it. The model must not
// be used if the reader reports an error.
func DecodeModel(r *flat.Reader) *Model {
	m := &Model{
		settings:  flat.GetValue[settings](r),
		lexicon:   lexicon{flat.Get[entry](r), flat.Get[uint8](r)},
		alignment: flat.Get[float32](r), placement: flat.Get[float32](r),
		fertilities: flat.Get[fertilityRow](r), distortion: flat.Get[distortionRow](r),
		englishClasses: flat.Get[Class](r), frenchClasses: flat.Get[Class](r),
	}
	n := m.settings.Number
	r.Require(1 <= n && n <= 4 && len(m.lexicon.entries) > 0)
	r.Require(n < 2 || len(m.alignment) == positionCells)
	r.Require(n < 3 || len(m.fertilities) > 0)
	r.Require(n != 3 || len(m.placement) == positionCells)
	r.Require(n != 4 || len(m.distortion) == distortionRows)
	return m
}

package align

import (
	"context"
	"sync"

	"github.com/precedent-mt/precedent/internal/align/ibm"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Model is what remains of training: how often each two words were linked, and
// what aligns a new pair. It is safe for concurrent use.
type Model struct {
	settings settings
	lexicon  lexicon

	// An HMM has these.
	words [2][]wordRecord // element 0 describes any word that training did not see
	jumps [2][]jumpTable
	grids sync.Pool

	directions [2]*ibm.Model // the other kinds have these; element s chooses a link for each word of side s
}

type settings struct {
	Kind      Kind
	Heuristic Heuristic
}

// A wordRecord is what a model keeps of a word.
type wordRecord struct {
	Links       float32 // how many it had, those to the empty word included
	Base, Empty float32 // as in wordWeights
	Class       uint32
}

func newModel(ctx context.Context, pairs []Pair, links [][]Link, languages [2]*language, o Options) (*Model, error) {
	lexicon, totals, err := learnLexicon(ctx, pairs, links, [2]int{len(languages[sourceSide].weights), len(languages[targetSide].weights)}, o.Threads)
	if err != nil {
		return nil, err
	}
	m := &Model{settings: settings{o.Model, o.Heuristic}, lexicon: lexicon}
	for side, l := range languages {
		m.jumps[side], m.words[side] = l.jumps, make([]wordRecord, len(l.weights))
		for word, w := range l.weights {
			m.words[side][word] = wordRecord{float32(totals[side][word]), w.Base, w.Empty, w.Class}
		}
		// A word never seen is taken to be half as likely as one seen once.
		m.words[side][0] = wordRecord{Base: 0.5 / float32(len(l.stemWords)+1), Empty: emptyOdds * 0.5 / float32(l.tokens+1), Class: rareClass}
	}
	return m, nil
}

// Probabilities returns the share of the source word's links that went to the
// target word in training, and the reverse. Word 0 is the empty word, to which
// every word without a link is counted. Words never linked give 0.
func (m *Model) Probabilities(source, target uint32) (targetGivenSource, sourceGivenTarget float32) {
	e := m.lexicon.find(source, target)
	return e.TargetGivenSource, e.SourceGivenTarget
}

// Align links the words of a new pair. The vocabularies are those of training,
// or extensions of them. A word that the model has not seen is linked by its
// position, by what the other words leave over and, in an HMM, by its spelling.
func (m *Model) Align(p Pair, source, target *vocab.Vocabulary) []Link {
	if !p.usable() {
		return nil
	}
	if m.settings.Kind != HMM {
		return m.alignDirections(p)
	}
	g, ok := m.grids.Get().(*grid)
	if !ok {
		g = &grid{}
	}
	defer m.grids.Put(g)
	g.reset(p)
	sources, targets := m.describe(g, sourceSide, p.Source, source), m.describe(g, targetSide, p.Target, target)
	along, across := &g.lattices[sourceSide], &g.lattices[targetSide]
	for i := range sources {
		for j := range targets {
			s, t := &sources[i], &targets[j]
			count := float32(m.lexicon.find(p.Source[i], p.Target[j]).TargetGivenSource * s.links)
			e := emissions(&s.wordWeights, &t.wordWeights, count, 0, s.similarity(&t.spelling))
			along.emission[along.at(i, j)], across.emission[across.at(j, i)] = e[sourceSide], e[targetSide]
		}
	}
	for side := range g.lattices {
		g.lattices[side].infer(HMM, m.jumps[side], nil)
	}
	return g.links(m.settings.Heuristic)
}

// A description is what Align needs of each word of a pair.
type description struct {
	spelling
	wordWeights
	links float32
}

// describe returns the words of one side, and enters them in the grid.
func (m *Model) describe(g *grid, side int, words []uint32, vocabulary *vocab.Vocabulary) []description {
	descriptions := make([]description, len(words))
	for i, word := range words {
		r := m.words[side][0]
		if word < uint32(len(m.words[side])) && m.words[side][word].Links > 0 {
			r = m.words[side][word]
		}
		own := 1 / (r.Links + newSmoothing)
		weights := wordWeights{Own: own, Rest: float32(own*newSmoothing) + leastRest, Base: r.Base, Empty: r.Empty, Class: r.Class}
		descriptions[i] = description{spell(vocabulary.Word(word)), weights, r.Links}
		g.enter(side, i, &weights)
	}
	return descriptions
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.settings)
	flat.Put(w, m.lexicon)
	for side := range m.words {
		if m.settings.Kind != HMM {
			m.directions[side].Encode(w)
			continue
		}
		flat.Put(w, m.words[side])
		flat.Put(w, m.jumps[side])
	}
}

// Decode reads what Encode wrote, without copying it. The model must not be used
// if the reader reports an error.
func Decode(r *flat.Reader) *Model {
	m := &Model{settings: flat.GetValue[settings](r), lexicon: flat.Get[entry](r)}
	r.Require(m.settings.Kind <= IBM4 && m.settings.Heuristic <= DiagAnd && len(m.lexicon) > 0)
	for side := range m.words {
		if m.settings.Kind != HMM {
			m.directions[side] = ibm.DecodeModel(r)
			continue
		}
		m.words[side], m.jumps[side] = flat.Get[wordRecord](r), flat.Get[jumpTable](r)
		r.Require(len(m.words[side]) > 0 && len(m.jumps[side]) == jumpClasses)
	}
	return m
}

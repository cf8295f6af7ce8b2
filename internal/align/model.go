package align

import (
	"sync"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Model is what remains of training: how often each two words were linked, and
// the jump probabilities. It is safe for concurrent use.
type Model struct {
	settings settings
	lexicon  lexicon
	words    [2][]wordRecord
	jumps    [2][]jumpTable
	grids    sync.Pool
}

type settings struct {
	Kind      Kind
	Heuristic Heuristic
}

// A wordRecord is what a model keeps of a word.
type wordRecord struct {
	Links float32 // how many it had, those to the empty word included
	Empty float32
	Base  float32
	Class uint32
}

func newModel(pairs []Pair, links [][]Link, languages [2]*language, o Options) *Model {
	m := &Model{settings: settings{o.Model, o.Heuristic}}
	var totals [2][]uint64
	for side, l := range languages {
		totals[side] = make([]uint64, max(1, len(l.frequency)))
	}
	counts := map[uint64]uint32{}
	add := func(source, target uint32) {
		counts[pairKey(source, target)]++
		totals[sourceSide][source]++
		totals[targetSide][target]++
	}
	for i, p := range pairs {
		if p.usable() {
			eachLink(p, links[i], add)
		}
	}
	for side, l := range languages {
		m.jumps[side], m.words[side] = l.jumps, make([]wordRecord, len(totals[side]))
		for word := range l.frequency {
			m.words[side][word] = wordRecord{float32(totals[side][word]), l.empty[word], l.weights[word].Base, uint32(l.class[word])}
		}
		// The empty word's spare fields describe a word never seen: half as likely as one seen once.
		unseen := 0.5 / float32(l.tokens+1)
		m.words[side][0].Empty, m.words[side][0].Base = emptyWeight*unseen, 0.5/float32(len(l.stemWords)+1)
	}
	m.lexicon = newLexicon(counts,
		func(word uint32) float32 { return float32(totals[sourceSide][word]) },
		func(word uint32) float32 { return float32(totals[targetSide][word]) })
	return m
}

// eachLink visits the words of each link, and each word that has none together
// with the empty word.
func eachLink(p Pair, links []Link, visit func(source, target uint32)) {
	var source, target [MaxWords]bool
	for _, l := range links {
		source[l.Source], target[l.Target] = true, true
		visit(p.Source[l.Source], p.Target[l.Target])
	}
	for i, word := range p.Source {
		if !source[i] {
			visit(word, 0)
		}
	}
	for j, word := range p.Target {
		if !target[j] {
			visit(0, word)
		}
	}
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
// spelling, its position, and what the other words leave over.
func (m *Model) Align(p Pair, source, target *vocab.Vocabulary) []Link {
	if !p.usable() {
		return nil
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
			count := m.lexicon.find(p.Source[i], p.Target[j]).TargetGivenSource * s.links
			evidence := discounted(float32(count), wordDiscount) + float32(spellingCount*s.similarity(t.spelling))
			along.emission[along.at(i, j)] = t.produces(&s.wordWeights, evidence, 0)
			across.emission[across.at(j, i)] = s.produces(&t.wordWeights, evidence, 0)
		}
	}
	for side := range g.lattices {
		g.lattices[side].infer(m.settings.Kind, m.jumps[side], nil)
	}
	return g.appendLinks(make([]Link, 0, max(len(p.Source), len(p.Target))), m.settings.Heuristic)
}

// A description is what Align needs of each word of a pair.
type description struct {
	spelling
	wordWeights
	links float32
}

// describe returns the words of one side, and enters them in their lattice.
func (m *Model) describe(g *grid, side int, words []uint32, vocabulary *vocab.Vocabulary) []description {
	descriptions := make([]description, len(words))
	for i, word := range words {
		record := m.words[side][0]
		record.Links = 0
		if word < uint32(len(m.words[side])) && m.words[side][word].Links > 0 {
			record = m.words[side][word]
		}
		own := 1 / (record.Links + newSmoothing)
		descriptions[i] = description{spell(vocabulary.Word(word)), wordWeights{Own: own, Rest: own * newSmoothing, Base: record.Base}, record.Links}
		g.lattices[side].empty[i], g.lattices[side].class[i] = record.Empty, uint8(record.Class%jumpClasses)
	}
	return descriptions
}

// Encode writes the model.
func (m *Model) Encode(w *flat.Writer) {
	flat.PutValue(w, m.settings)
	flat.Put(w, m.lexicon)
	for side := range m.words {
		flat.Put(w, m.words[side])
		flat.Put(w, m.jumps[side])
	}
}

// Decode reads what Encode wrote, without copying it. The model must not be used
// if the reader reports an error.
func Decode(r *flat.Reader) *Model {
	m := &Model{settings: flat.GetValue[settings](r), lexicon: flat.Get[entry](r)}
	r.Require(m.settings.Kind <= IBM2 && m.settings.Heuristic <= TargetToSource && len(m.lexicon) > 0)
	for side := range m.words {
		m.words[side], m.jumps[side] = flat.Get[wordRecord](r), flat.Get[jumpTable](r)
		r.Require(len(m.words[side]) > 0 && len(m.jumps[side]) == jumpClasses)
	}
	return m
}

package frame

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
)

// The paper's cost factors, which it gives no values for. The label has what these leave of 1.
const (
	tagFactor   = 0.15
	lemmaFactor = 0.25
	// verbFactor is the weight of the verb group in a clause, where other chunks have 1. It is
	// where the languages differ most.
	verbFactor = 2
)

const (
	// otherFunctor is the likeness of a noun phrase with a preposition and one without.
	otherFunctor = 0.6
	// otherLemma is that of two words that share only their part of speech.
	otherLemma = 0.6
	// shortlist is how many frames are compared word by word.
	shortlist = 60
)

// A match is a frame, with the chunk that it has for each part of a clause.
type match struct {
	lattice.Entry[frame]
	slots  [mostChunks]int
	scores [mostChunks]float32 // by part
	score  float32
}

// retrieve returns the frames of one translation of a clause's verb, the best first.
func (t *translator) retrieve(c clause, verb uint32) (matches []match) {
	for _, e := range t.frames.Find(frameKey(verb, len(c.parts)-1, c.asks)) {
		if found, ok := t.compareHeads(c, e); ok {
			matches = append(matches, found)
		}
	}
	byScore := func(a, b match) int { return cmp.Compare(b.score, a.score) }
	slices.SortStableFunc(matches, byScore)
	matches = matches[:min(len(matches), shortlist)]
	for i := range matches {
		found := &matches[i]
		var byWords [mostChunks]float32
		for j, p := range c.parts {
			byWords[j] = t.align(p, t.chunkOf(found, j)).score
			found.scores[j] *= byWords[j]
		}
		found.score *= c.mean(byWords)
	}
	slices.SortStableFunc(matches, byScore)
	return matches
}

// compareHeads gives each part the free chunk that is most like it. It fails if one has none.
func (t *translator) compareHeads(c clause, e lattice.Entry[frame]) (match, bool) {
	found, tokens := match{Entry: e}, t.shared.Tokens(int(e.Sentence))
	for i, p := range c.parts {
		for slot, chunk := range e.Value {
			if chunk.End == 0 || slices.Contains(found.slots[:i], slot) {
				continue
			}
			if score := t.compareHead(p, label(chunk.Label), tokens[chunk.Head]); score > found.scores[i] {
				found.slots[i], found.scores[i] = slot, score
			}
		}
		if found.scores[i] == 0 {
			return found, false
		}
	}
	found.score = c.mean(found.scores)
	return found, true
}

func (t *translator) compareHead(p part, l label, head monolingual.Token) float32 {
	var score, tag, lemma float32 = 1 - tagFactor - lemmaFactor, 0, 0
	if p.label != l {
		if min(p.label, l) != object || max(p.label, l) != prepositional {
			return 0
		}
		score = float32(score * otherFunctor)
	}
	for _, translation := range p.translations {
		w := translation.Head()
		if t.classes[w.Tag] == t.classes[head.Tag] {
			tag = tagFactor
		}
		if w.Lemma == head.Lemma {
			lemma = lemmaFactor
		}
	}
	return score + tag + lemma
}

func (c clause) mean(scores [mostChunks]float32) float32 {
	sum := float32((verbFactor - 1) * scores[c.verb])
	for _, score := range scores {
		sum += score
	}
	return sum / float32(len(c.parts)+verbFactor-1)
}

// A chunk is some words of a corpus sentence, by their positions.
type chunk struct {
	sentence  uint32
	positions []int
}

func (c *chunk) add(span lattice.Span) {
	for at := span.Start; at < span.End; at++ {
		c.positions = append(c.positions, int(at))
	}
}

// chunkOf returns what a frame has for a part. Its auxiliaries go with its verb.
func (t *translator) chunkOf(found *match, part int) chunk {
	c, own := chunk{sentence: found.Sentence}, found.Value[found.slots[part]]
	for _, span := range found.Value {
		if span == own || label(own.Label) == verb && label(span.Label) == auxiliary {
			c.add(span)
		}
	}
	return c
}

// An alignment pairs the units of a part with the words of a chunk.
type alignment struct {
	chunk
	places  []int // per unit, a position or -1
	agreed  []int // per unit, the translation that has the lemma there, or -1
	functor int   // the position of a preposition or support that the chunk supplies, or -1
	score   float32
}

// align pairs words by lemma, and those that are left by part of speech.
func (t *translator) align(p part, c chunk) alignment {
	a := alignment{chunk: c, places: slices.Repeat([]int{-1}, len(p.units)), agreed: slices.Repeat([]int{-1}, len(p.units)), functor: -1}
	tokens := t.shared.Tokens(int(c.sentence))
	free := func(fits func(monolingual.Token) bool) int {
		for _, at := range c.positions {
			if fits(tokens[at]) && !slices.Contains(a.places, at) {
				return at
			}
		}
		return -1
	}
	for i, unit := range p.units {
		for j, translation := range t.translations(p, unit) {
			if lemma := translation.Head().Lemma; a.places[i] < 0 && lemma != 0 {
				if a.places[i] = free(func(w monolingual.Token) bool { return w.Lemma == lemma }); a.places[i] >= 0 {
					a.agreed[i], a.score = j, a.score+1
				}
			}
		}
	}
	for i, unit := range p.units {
		if class := t.classes[t.translations(p, unit)[0].Head().Tag]; a.places[i] < 0 {
			if a.places[i] = free(func(w monolingual.Token) bool { return t.classes[w.Tag] == class }); a.places[i] >= 0 {
				a.score += otherLemma
			}
		}
	}
	words := len(c.positions)
	switch {
	case p.label == verb && !slices.ContainsFunc(p.units, func(unit int) bool { return unit != p.head && t.tagged(unit, "AUX") }):
		if a.functor = free(func(w monolingual.Token) bool { return t.support.Is(t.shared, w.Word()) }); a.functor >= 0 {
			words--
		}
	case p.label == object:
		a.functor = free(func(w monolingual.Token) bool { return t.shared.UPOS(w.Tag) == "ADP" })
	}
	a.score /= float32(max(words, len(p.units)))
	return a
}

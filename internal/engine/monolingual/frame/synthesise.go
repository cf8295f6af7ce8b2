package frame

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/engine/monolingual"
	"github.com/precedent-mt/precedent/internal/engine/monolingual/lattice"
)

const (
	// frameBonus is what a perfect frame gains for each chunk over going word by word.
	frameBonus = 1
	// agreementBonus favours, in a chunk that is modified, the words that it has already.
	agreementBonus = 0.3
	// crossingCost is that of two words changing places.
	crossingCost = 0.5
	// prepositionCost is that of one that only the frame has.
	prepositionCost = 4

	// A chunk that scores keepAbove is taken as it is, and one under replaceBelow is replaced.
	// They are the paper's A and B.
	keepAbove, replaceBelow = 0.95, 0.7

	// A clause tries mostVerbs translations of its verb, mostFrames for each of those, and keeps
	// mostPhrases from each frame.
	mostVerbs, mostFrames, mostPhrases = 4, 4, 6
)

// A translator works on one sentence.
type translator struct {
	*Model
	lattice *lattice.Lattice
}

// Arrange returns drafts whose clauses follow frames of the corpus.
func (m *Model) Arrange(s *monolingual.Sentence) []monolingual.Draft {
	l := lattice.New(m.shared, s)
	t := translator{m, l}
	for _, c := range clauses(s.Tree, s.Chunks, l.Asks(), func(unit int) bool { return s.Units[unit].Anchored }) {
		if phrases := t.translate(c); len(phrases) > 0 {
			l.Offer(c.start, c.end, l.Best(phrases, 2*mostPhrases)...)
		}
		m.narrow(l, c.parts)
		for _, p := range c.parts {
			if a, ok := t.replacement(p); ok {
				l.Offer(p.units[0], p.units[0]+len(p.units), t.join(t.adapt(p, a, false), 0)...)
			}
		}
	}
	return l.Drafts()
}

// translate returns the clause in the best frames of each likely verb.
func (t *translator) translate(c clause) (phrases []lattice.Phrase) {
	if c.verb < 0 {
		return nil
	}
	c = c.withVerbGroup(func(unit int) bool { return t.tagged(unit, "PART") })
	t.narrow(t.lattice, c.parts)
	verbs := c.parts[c.verb].translations
	for i := range min(len(verbs), mostVerbs) {
		c.parts[c.verb].translations = verbs[i : i+1]
		matches := t.retrieve(c, verbs[i].Head().Lemma)
		for j := range min(len(matches), mostFrames) {
			phrases = append(phrases, t.synthesise(c, &matches[j])...)
		}
	}
	return phrases
}

// A piece is the translations of one word, at a position of the frame.
type piece struct {
	position int
	unit     int // or -1
	phrases  []lattice.Phrase
}

// synthesise keeps, modifies or replaces each chunk of a frame.
func (t *translator) synthesise(c clause, found *match) []lattice.Phrase {
	var pieces []piece
	for i, p := range c.parts {
		own := t.align(p, t.chunkOf(found, i))
		slot := found.Value[found.slots[i]]
		// The frame's choice between an object and a preposition stands, as do its lone auxiliaries.
		if found.scores[i] < replaceBelow && label(slot.Label) == p.label && len(own.positions) == int(slot.End-slot.Start) {
			if other, ok := t.replacement(p); ok && other.score > own.score {
				for _, word := range t.adapt(p, other, false) {
					word.position = int(slot.Start)
					pieces = append(pieces, word)
				}
				continue
			}
		}
		pieces = append(pieces, t.adapt(p, own, found.scores[i] >= keepAbove)...)
	}
	return t.join(pieces, float32(frameBonus*float32(found.score*float32(len(c.parts)))))
}

// replacement returns the chunk of the corpus that is most like a part, among those with its
// label and head.
func (t *translator) replacement(p part) (best alignment, ok bool) {
	for _, head := range p.translations {
		entries := t.chunks.Find(chunkKey(p.label, head.Head().Lemma))
		for _, e := range entries[:min(len(entries), shortlist)] {
			c := chunk{sentence: e.Sentence}
			c.add(e.Value)
			if a := t.align(p, c); a.score > best.score {
				best = a
			}
			if best.score == 1 {
				return best, true
			}
		}
	}
	return best, best.score > 0
}

// adapt lays the units of a part over a chunk, and returns them in its order. A unit that the
// chunk lacks follows the one before it.
func (t *translator) adapt(p part, a alignment, keep bool) (pieces []piece) {
	position := a.positions[0]
	if a.functor >= 0 && p.label == object {
		preposition := t.lattice.Insertion(t.shared.Tokens(int(a.sentence))[a.functor].Word(), prepositionCost)
		pieces = append(pieces, piece{a.functor, -1, []lattice.Phrase{preposition.Citing(a.sentence, 0)}})
	}
	for i, unit := range p.units {
		phrases := slices.Clone(t.translations(p, unit))
		if a.places[i] >= 0 {
			position = a.places[i]
		}
		if j := a.agreed[i]; j >= 0 {
			phrases[j] = phrases[j].Citing(a.sentence, agreementBonus)
			if keep {
				phrases = phrases[j : j+1]
			}
		}
		if last := len(phrases) - 1; a.places[i] < 0 && phrases[last].Option() == nil && t.tagged(unit, "ADP") {
			phrases[last].Score /= 2 // the frame speaks for leaving it out
		}
		if unit == p.head && p.label == verb && a.functor >= 0 {
			if support, infinitive, ok := t.support.Split(t.shared, phrases[max(a.agreed[i], 0)]); ok {
				pieces, phrases = append(pieces, piece{a.functor, -1, []lattice.Phrase{support.Citing(a.sentence, 0)}}), []lattice.Phrase{infinitive}
			}
		}
		pieces = append(pieces, piece{position, unit, phrases})
	}
	sortPieces(pieces)
	return pieces
}

func sortPieces(pieces []piece) {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.position, b.position) })
}

// join returns the best phrases of some pieces, in the order of their positions.
func (t *translator) join(pieces []piece, bonus float32) []lattice.Phrase {
	sortPieces(pieces)
	var slots [][]lattice.Phrase
	var order []int
	for _, p := range pieces {
		slots = append(slots, p.phrases)
		if p.unit >= 0 {
			order = append(order, p.unit)
		}
	}
	phrases := t.lattice.Join(slots, mostPhrases)
	for i := range phrases {
		phrases[i].Score += bonus - float32(crossingCost*float32(lattice.Crossings(order)))
	}
	return phrases
}

func (t *translator) translations(p part, unit int) []lattice.Phrase {
	if unit == p.head {
		return p.translations
	}
	return t.lattice.Words(unit)
}

// tagged reports whether the likeliest translation of a unit has a part of speech.
func (t *translator) tagged(unit int, upos string) bool {
	return t.shared.UPOS(t.lattice.Words(unit)[0].Head().Tag) == upos
}

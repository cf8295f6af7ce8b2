package align

// A grid holds both directions of a pair.
type grid struct {
	lattices [2]lattice // element s has a row for each word of side s
	marks    marks
	merged   []Link
}

func (g *grid) reset(p Pair) {
	g.lattices[sourceSide].reset(len(p.Source), len(p.Target))
	g.lattices[targetSide].reset(len(p.Target), len(p.Source))
}

// enter describes word i of a side to both directions.
func (g *grid) enter(side, i int, w *wordWeights) {
	l := &g.lattices[side]
	l.empty[i], l.base[i], l.class[i] = w.Empty, w.Base, uint8(w.Class%jumpClasses)
	g.lattices[1-side].rest[i+1] = w.Rest
}

// links lets each word choose a position, and merges the two directions.
func (g *grid) links(h Heuristic) []Link {
	var choices [2][MaxWords]int16
	for side := range g.lattices {
		for word := range g.lattices[side].words {
			choices[side][word] = int16(g.choose(side, word))
		}
	}
	source := &g.lattices[sourceSide]
	g.merged = g.marks.symmetrize(g.merged[:0], choices[sourceSide][:source.words], choices[targetSide][:source.positions], h)
	return append([]Link(nil), g.merged...)
}

// choose returns the likeliest position of a word, by a weighted vote of both
// directions, if that is likely enough.
func (g *grid) choose(side, word int) int {
	l, other := &g.lattices[side], &g.lattices[1-side]
	const hopeless = (linkThreshold - otherVote) / (1 - otherVote) // fails even with the other's full vote
	best, choice := float32(linkThreshold), unlinked
	for position, own := range l.posterior[l.at(word, 0):][:l.positions] {
		if own > hopeless {
			if p := mix(own, other.posterior[other.at(position, word)], otherVote); p > best {
				best, choice = p, position
			}
		}
	}
	return choice
}

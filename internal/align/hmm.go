package align

import "github.com/precedent-mt/precedent/internal/numeric"

// Forward-backward for the HMM. A word from the empty word leaves the position
// as it was (Och and Ney 2003), so the empty and the real state of a position
// have the same future, and one number per position serves for both. A jump's
// weight depends on its distance alone, which makes each step a convolution.

// vanishing is where the weight of still being at the start is dropped. It alone
// shrinks without bound, and subnormal numbers are very slow.
const vanishing = 1e-15

// forwardPass leaves in row w of forward the distribution of the position before
// word w, and in posterior the part of the next row that is due to real links.
func (l *lattice) forwardPass(jumps []jumpTable) {
	l.forward = numeric.Resized(l.forward, (l.words+2)*l.stride)
	l.scale = numeric.Resized(l.scale, l.words+1)
	clear(l.row(l.forward, 0))
	l.forward[0] = 1
	for word := range l.words + 1 {
		before, after, linked := l.row(l.forward, word), l.row(l.forward, word+1), l.row(l.posterior, word)
		slide(linked, before[:l.positions+1], jumps[l.class[word]].Ahead[:], jumpOrigin, -1)
		scale := 1 / (multiply(linked, linked, l.row(l.emission, word), 1) + l.empty[word])
		blend(after, linked, before, scale, scale*l.empty[word])
		if after[0] < vanishing {
			after[0] = 0
		}
		l.scale[word] = scale
	}
}

// backwardPass completes the posteriors, and adds the expected jumps to counts
// unless that is nil.
func (l *lattice) backwardPass(jumps []jumpTable, counts *jumpCounts) {
	l.scratch = numeric.Zeroed(l.scratch, 3*l.stride+jumpWindow)
	backward, spread, framed := l.row(l.scratch, 0), l.row(l.scratch, 1), l.scratch[2*l.stride:]
	arriving := framed[jumpWindow/2:][:l.stride] // with zeros either side, for jumps out of the sentence
	backward[l.positions+1] = 1
	for word := l.words; word >= 0; word-- {
		table, scale, posterior := &jumps[l.class[word]], l.scale[word], l.row(l.posterior, word)
		multiply(posterior, posterior, backward, scale)
		multiply(arriving, l.row(l.emission, word), backward, scale)
		if counts != nil {
			var flow [jumpWindow]float32
			slide(flow[:], l.row(l.forward, word)[:l.positions+1], framed, 0, 1)
			counts.add(l.class[word], &flow, table)
		}
		slide(spread, arriving[:l.positions+2], table.Back[:], jumpOrigin, -1)
		blend(backward, spread, backward, 1, scale*l.empty[word])
	}
}

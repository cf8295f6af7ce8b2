package pairing

import (
	"context"
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/numeric"
)

// The widths with which bands start, in sentences to either side. Lengths are cheap to
// compare, and have nothing but the diagonal to go by.
const (
	diagonalWidth = 64
	lexicalWidth  = 8
	weighingWidth = 4
)

const (
	// roomyCells bounds the search of one stretch without anchors: a second or two.
	roomyCells = 2 << 20
	// The most cells to which a band is widened. They bound the time for documents that
	// have no good chain at all, where any chain wanders to the edge.
	mostDiagonalCells = 8 << 20
	mostLexicalCells  = 1 << 20
	cellsPerRow       = 80 // are allowed however long the documents are
)

// searchDiagonal is search for when nothing is known. If one document has more
// sentences, they may all stand in one place, and the band allows for that.
func (m model) searchDiagonal(ctx context.Context, sizes [2]lengths) ([]Bead, float64, error) {
	rows, columns := sizes[0].count(), sizes[1].count()
	surplus := min(max(rows-columns, columns-rows), mostDiagonalCells/2/(rows+1))
	return m.widen(ctx, newBand(nil, rows, columns, diagonalWidth+surplus, roomyCells), diagonalWidth, mostDiagonalCells)
}

// search returns the best chain near the anchors, and its score.
func (m model) search(ctx context.Context, anchors []Bead, rows, columns int) ([]Bead, float64, error) {
	return m.widen(ctx, newBand(anchors, rows, columns, lexicalWidth, roomyCells), lexicalWidth, mostLexicalCells)
}

// widen searches a band, and as long as the best chain nears the edge, one of twice the
// width around that chain.
func (m model) widen(ctx context.Context, b band, width, mostCells int) ([]Bead, float64, error) {
	for {
		beads, score, err := m.best(ctx, b)
		if err != nil || !b.confines(beads, width/4) {
			return beads, score, err
		}
		width *= 2
		if b = newBand(beads, len(b.rows)-1, b.columns, width, 0); b.size() > max(mostCells, cellsPerRow*len(b.rows)) {
			return beads, score, nil
		}
	}
}

// A pointer says how a cell was best reached in some state: by which move, from which state.
type pointer uint8

// best is Viterbi's algorithm. It keeps two bytes for each cell, and scores only for the
// rows that a bead can span.
func (m model) best(ctx context.Context, b band) ([]Bead, float64, error) {
	pointers := make([][states]pointer, b.size())
	var scores [longestSpan + 1][][states]float64
	for i := range scores {
		scores[i] = make([][states]float64, b.columns+1)
	}
	for i, row := range b.rows {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		for j := row.Start; j < row.End; j++ {
			here, way := impossible(), &pointers[b.cell(i, j)]
			if i == 0 && j == 0 {
				here[afterPair] = 0
			}
			for k := range m.moves {
				step := &m.moves[k]
				if !b.has(i-step.source, j-step.target) {
					continue
				}
				before, from := scores[(i-step.source)%len(scores)][j-step.target], afterPair
				if before[afterGap]+step.prior[afterGap] > before[afterPair]+step.prior[afterPair] {
					from = afterGap
				}
				if score, to := before[from]+step.prior[from]+m.evidence(step.ending(i, j)), step.state(); score > here[to] {
					here[to], way[to] = score, pointer(k*states+from)
				}
			}
			scores[i%len(scores)][j] = here
		}
	}
	last, state := scores[(len(b.rows)-1)%len(scores)][b.columns], afterPair
	if last[afterGap] > last[afterPair] {
		state = afterGap
	}
	return m.trace(b, pointers, state), last[state], nil
}

func (m model) trace(b band, pointers [][states]pointer, state int) []Bead {
	var beads []Bead
	for i, j := len(b.rows)-1, b.columns; i > 0 || j > 0; {
		way := pointers[b.cell(i, j)][state]
		source, target := m.moves[way/states].ending(i, j)
		beads = append(beads, Bead{Source: source, Target: target})
		i, j, state = source.Start, target.Start, int(way%states)
	}
	slices.Reverse(beads)
	return beads
}

// weigh gives each pair of a chain its confidence: the share that the chains through it
// have among all nearby ones, by the forward-backward algorithm. It returns the
// logarithm of their sum.
func (m model) weigh(beads []Bead) float64 {
	if len(beads) == 0 {
		return 0
	}
	n, columns := beads[len(beads)-1].Source.End, beads[len(beads)-1].Target.End
	b := newBand(beads, n, columns, weighingWidth, 0)
	forward, backward := m.forward(b), m.backward(b)
	total := backward[0][afterPair]
	for i, bead := range beads {
		if !bead.Paired() {
			continue
		}
		step := m.moves[slices.IndexFunc(m.moves, func(step move) bool { return step.shape == bead.shape() })]
		through := step.after(forward[b.cell(bead.Source.Start, bead.Target.Start)]) +
			m.evidence(bead.Source, bead.Target) + backward[b.cell(bead.Source.End, bead.Target.End)][afterPair]
		beads[i].Confidence = min(numeric.Exp(max(through-total, -negligible)), 1)
	}
	return total
}

// forward sums the chains that lead to each cell.
func (m model) forward(b band) [][states]float64 {
	sums := make([][states]float64, b.size())
	for i, row := range b.rows {
		for j := row.Start; j < row.End; j++ {
			here := impossible()
			if i == 0 && j == 0 {
				here[afterPair] = 0
			}
			for _, step := range m.moves {
				if b.has(i-step.source, j-step.target) {
					score := step.after(sums[b.cell(i-step.source, j-step.target)]) + m.evidence(step.ending(i, j))
					here[step.state()] = logAdd(here[step.state()], score)
				}
			}
			sums[b.cell(i, j)] = here
		}
	}
	return sums
}

// backward sums the chains that lead on from each cell.
func (m model) backward(b band) [][states]float64 {
	sums := make([][states]float64, b.size())
	for i, row := range slices.Backward(b.rows) {
		for j := row.End - 1; j >= row.Start; j-- {
			if b.cell(i, j) == len(sums)-1 {
				continue
			}
			here := impossible()
			for _, step := range m.moves {
				if nextI, nextJ := i+step.source, j+step.target; b.has(nextI, nextJ) {
					rest := m.evidence(step.ending(nextI, nextJ)) + sums[b.cell(nextI, nextJ)][step.state()]
					for state := range here {
						here[state] = logAdd(here[state], step.prior[state]+rest)
					}
				}
			}
			sums[b.cell(i, j)] = here
		}
	}
	return sums
}

// after adds the move's prior to the sums in a cell.
func (step move) after(sums [states]float64) float64 {
	return logAdd(sums[afterPair]+step.prior[afterPair], sums[afterGap]+step.prior[afterGap])
}

func impossible() [states]float64 { return [states]float64{math.Inf(-1), math.Inf(-1)} }

// negligible is a difference of logarithms beyond which the smaller term is not added.
const negligible = 16

func logAdd(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if b <= a-negligible {
		return a
	}
	return a + numeric.Log(1+numeric.Exp(b-a))
}

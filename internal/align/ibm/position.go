package ibm

import "github.com/precedent-mt/precedent/internal/numeric"

// A slot is a position in a sentence of some length. Sentences longer than mostSlots
// are scaled down to that length, so that neighbours may share a slot.
const (
	mostSlots     = 24
	allSlots      = mostSlots * (mostSlots + 1) / 2 // of all lengths
	positionCells = allSlots * allSlots
)

// A positionTable has the probability of a position in one sentence given a position
// in the other and both lengths, at given*allSlots+chosen. It serves as Model 2's
// a(i | j, l, m) and as Model 3's d(j | i, l, m).
type positionTable []float32

// A place is what the tables need to know of a position.
type place struct {
	slot            int
	share, logShare float32 // of its slot's probability
}

func firstSlot(length int) int { return length * (length - 1) / 2 }

// places describes the positions of a sentence, in the memory of out.
func places(out []place, length int) []place {
	out = numeric.Resized(out, length)
	slots := min(length, mostSlots)
	for slot := range slots {
		start, end := slot*length/slots, (slot+1)*length/slots
		p := place{slot: firstSlot(slots) + slot, share: 1}
		if end-start > 1 {
			p.share = 1 / float32(end-start)
			p.logShare = numeric.Log32(p.share)
		}
		for position := start; position < end; position++ {
			out[position] = p
		}
	}
	return out
}

// estimatePositions turns counts into probabilities. Most pairs of lengths are rare,
// so they lean on how all lengths together favour each distance from the diagonal.
func estimatePositions(counts []int64) positionTable {
	var observed, expected [mostSlots]float64
	eachDistribution(func(start int, distances []int) {
		var total int64
		for _, count := range counts[start:][:len(distances)] {
			total += count
		}
		for k, distance := range distances {
			observed[distance] += fromFixed(counts[start+k])
			expected[distance] += fromFixed(total) / float64(len(distances))
		}
	})
	table := make(positionTable, positionCells)
	var prior, smoothed [mostSlots]float64
	eachDistribution(func(start int, distances []int) {
		var total float64
		for k, distance := range distances {
			prior[k] = (observed[distance] + 1) / (expected[distance] + 1)
			total += prior[k]
		}
		for k := range distances {
			prior[k] /= total
		}
		smooth(smoothed[:], counts[start:][:len(distances)], prior[:], positionSmoothing)
		for k := range distances {
			table[start+k] = float32(smoothed[k])
		}
	})
	return table
}

// eachDistribution visits every given slot with every length of the other sentence. It
// passes the first cell, and each choice's distance from the diagonal out of mostSlots.
func eachDistribution(visit func(start int, distances []int)) {
	var distances [mostSlots]int
	for length := 1; length <= mostSlots; length++ {
		for given := range length {
			for choices := 1; choices <= mostSlots; choices++ {
				for k := range choices {
					apart := (2*k+1)*length - (2*given+1)*choices
					distances[k] = max(apart, -apart) * mostSlots / (2 * length * choices)
				}
				visit((firstSlot(length)+given)*allSlots+firstSlot(choices), distances[:choices])
			}
		}
	}
}

func (t positionTable) logarithms() positionTable {
	logarithms := make(positionTable, len(t))
	for k, p := range t {
		logarithms[k] = numeric.Log32(p)
	}
	return logarithms
}

// given returns the row of a place, by the slot chosen.
func (t positionTable) given(p place) []float32 { return t[p.slot*allSlots:][:allSlots] }

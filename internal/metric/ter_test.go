package metric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// naiveAlign fills a whole table, and remembers each cell's move. It returns the
// distance, the wrong words, and the hypothesis word at or before each reference word.
func naiveAlign(hypothesis, reference []uint32) (distance int, wrongHypothesis, wrongReference []bool, aligned []int) {
	type cell struct{ cost, up, left int }
	slope, width := float64(len(reference))/float64(len(hypothesis)), float64(bandWidth)
	if slope/2 > width {
		width = math.Ceil(slope/2 + width)
	}
	table := make([][]cell, len(hypothesis)+1)
	for i := range table {
		table[i] = slices.Repeat([]cell{{cost: unreachable}}, len(reference)+1)
		for j := range table[i] {
			offset := float64(j) - math.Floor(float64(i)*slope)
			if i == 0 {
				table[i][j] = cell{j, 0, 1}
				continue
			} else if offset < -width || offset >= width && i < len(hypothesis) {
				continue
			}
			for _, move := range []cell{{1, 1, 1}, {1, 1, 0}, {1, 0, 1}} {
				if j < move.left {
					continue
				}
				if move.up == move.left && hypothesis[i-1] == reference[j-1] {
					move.cost = 0
				}
				if move.cost += table[i-move.up][j-move.left].cost; move.cost < table[i][j].cost {
					table[i][j] = move
				}
			}
		}
	}
	i, j := len(hypothesis), len(reference)
	distance, wrongHypothesis, wrongReference, aligned = table[i][j].cost, make([]bool, i), make([]bool, j), make([]int, j)
	for i > 0 || j > 0 {
		move := table[i][j]
		wrong := move.cost > table[i-move.up][j-move.left].cost
		if move.up == 1 {
			wrongHypothesis[i-1] = wrong
		}
		if move.left == 1 {
			wrongReference[j-1], aligned[j-1] = wrong, i-1
		}
		i, j = i-move.up, j-move.left
	}
	return distance, wrongHypothesis, wrongReference, aligned
}

func naiveShift(words []uint32, start, end, target int) []uint32 {
	if target < start {
		return slices.Concat(words[:target], words[start:end], words[target:start], words[end:])
	}
	if target <= end {
		target = min(len(words), target+end-start)
	}
	return slices.Concat(words[:start], words[end:target], words[start:end], words[target:])
}

// naiveEdits aligns every shifted hypothesis from nothing.
func naiveEdits(words, reference []uint32) int {
	for shifts, tried := 0, 0; ; shifts++ {
		distance, wrongHypothesis, wrongReference, aligned := naiveAlign(words, reference)
		aligned = append([]int{-1}, aligned...)
		bestRank, best := []int{0}, words
		for start := range words {
			for place := range reference {
				for n := 1; n <= min(longestShift, len(words)-start, len(reference)-place); n++ {
					if max(start-place, place-start) > farthestShift || !slices.Equal(words[start:start+n], reference[place:place+n]) ||
						!slices.Contains(wrongHypothesis[start:start+n], true) || !slices.Contains(wrongReference[place:place+n], true) ||
						start <= aligned[place+1] && aligned[place+1] < start+n {
						continue
					}
					for _, after := range slices.Compact(slices.Clone(aligned[place : place+n+1])) {
						shifted := naiveShift(words, start, start+n, after+1)
						left, _, _, _ := naiveAlign(shifted, reference)
						if rank := []int{distance - left, n, -start, -after}; slices.Compare(rank, bestRank) > 0 {
							bestRank, best = rank, shifted
						}
						tried++
					}
				}
			}
		}
		if bestRank[0] == 0 || tried >= shiftBudget {
			return shifts + distance
		}
		words = best
	}
}

func TestTEREqualsNaiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var s shifter
	for _, c := range []struct {
		trials, hypothesis, reference int
		vocabulary                    uint32
	}{
		{500, 12, 12, 5},
		{8, 60, 60, 4},    // exhausts the budget
		{12, 90, 90, 100}, // leaves the band
		{30, 3, 200, 40},  // widens the band
		{30, 200, 3, 40},
	} {
		for range c.trials {
			hypothesis := randomWords(random, 1+random.IntN(c.hypothesis), c.vocabulary)
			reference := randomWords(random, 1+random.IntN(c.reference), c.vocabulary)
			if got, want := s.edits(hypothesis, reference), naiveEdits(hypothesis, reference); got != want {
				t.Fatalf("%v against %v: %d edits, want %d", hypothesis, reference, got, want)
			}
		}
	}
}

// BenchmarkTER scores 40 words of which two phrases are moved and a quarter replaced.
func BenchmarkTER(b *testing.B) {
	reference := randomWords(rand.New(rand.NewPCG(6, 6)), 40, 60)
	hypothesis := naiveShift(naiveShift(reference, 2, 6, 15), 30, 35, 20)
	for i := 0; i < len(hypothesis); i += 4 {
		hypothesis[i]++
	}
	var s shifter
	b.ReportAllocs()
	for b.Loop() {
		s.edits(hypothesis, reference)
	}
}

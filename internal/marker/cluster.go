package marker

import (
	"maps"
	"math"
	"slices"
)

// cluster merges the words into at most learnedClasses classes, by average linkage.
func cluster(words []*candidate) [][]*candidate {
	classes := make([][]*candidate, len(words))
	sums := similarities(words) // summed over the pairs of members of two classes
	for i, c := range words {
		classes[i] = []*candidate{c}
	}
	for left := len(words); left > learnedClasses; left-- {
		into, from, best := 0, 0, -1.0
		for i := range classes {
			for j := i + 1; j < len(classes); j++ {
				if pairs := float64(len(classes[i]) * len(classes[j])); pairs > 0 && sums[i][j]/pairs > best {
					into, from, best = i, j, sums[i][j]/pairs
				}
			}
		}
		classes[into], classes[from] = append(classes[into], classes[from]...), nil
		for k := range classes {
			sums[into][k] += sums[from][k]
			sums[k][into] = sums[into][k]
		}
	}
	return slices.DeleteFunc(classes, func(members []*candidate) bool { return members == nil })
}

// similarities says for each two words how far their neighbours agree, on both sides.
func similarities(words []*candidate) [][]float64 {
	table := make([][]float64, len(words))
	for i, a := range words {
		table[i] = make([]float64, len(words))
		before, after := slices.Sorted(maps.Keys(a.before)), slices.Sorted(maps.Keys(a.after))
		for j, b := range words[:i] {
			table[i][j] = overlap(before, a.before, b.before) * overlap(after, a.after, b.after) / float64(a.count) / float64(b.count)
			table[j][i] = table[i][j]
		}
	}
	return table
}

// overlap is the Bhattacharyya coefficient of two counts, before it is divided by their totals.
// The keys of a are given in order, so that the sum is always rounded alike.
func overlap(keys []uint32, a, b map[uint32]int) (sum float64) {
	for _, key := range keys {
		sum += math.Sqrt(float64(a[key]) * float64(b[key]))
	}
	return sum
}

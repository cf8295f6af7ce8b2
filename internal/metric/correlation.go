package metric

import (
	"math"
	"slices"
	"sort"
)

// RankCorrelation returns Spearman's coefficient of two series of equal length, with
// tied values sharing their ranks. It reports false if either series never varies.
func RankCorrelation(x, y []float64) (float64, bool) {
	a, b := centredRanks(x), centredRanks(y)
	var ab, aa, bb float64
	for i := range a {
		ab += float64(a[i] * b[i])
		aa += float64(a[i] * a[i])
		bb += float64(b[i] * b[i])
	}
	if aa == 0 || bb == 0 {
		return 0, false
	}
	return ab / math.Sqrt(aa*bb), true
}

// centredRanks returns, for each value, how many more lie below it than above: twice
// the distance of its rank from the mean rank.
func centredRanks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, value := range values {
		below := sort.SearchFloat64s(sorted, value)
		above := len(sorted) - sort.Search(len(sorted), func(j int) bool { return sorted[j] > value })
		ranks[i] = float64(below - above)
	}
	return ranks
}

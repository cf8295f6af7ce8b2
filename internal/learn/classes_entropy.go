package learn

import "math"

const (
	// tabulated covers nearly all counts of class pairs, in a table that stays in the cache.
	tabulated = 1 << 16
	// entropyUnits is the number of units in a nat: enough to rank any two moves
	// that matter, and few enough that adding one to a count gains under 2^31.
	entropyUnits = 1 << 20
)

// An entropyTable holds n log n for small counts, in whole units.
type entropyTable [tabulated]int64

func newEntropyTable() *entropyTable {
	t := new(entropyTable)
	for n := range uint32(tabulated) {
		t[n] = nLogN(n)
	}
	return t
}

func (t *entropyTable) of(n uint32) int64 {
	if n < tabulated {
		return t[n]
	}
	return nLogN(n)
}

// gain returns how much n log n grows when added is added to n.
func (t *entropyTable) gain(n, added uint32) int64 { return t.of(n+added) - t.of(n) }

// nLogN sums its own series, because the last bit of math.Log differs between
// processors, and one move made otherwise changes all that follow. Gains are small
// differences of large values, so they need more digits than numeric.Log has.
func nLogN(n uint32) int64 {
	if n == 0 {
		return 0
	}
	// With n = f 2^e and x = (f√2 - 1)/(f√2 + 1), log n = (e - 1/2) log 2 + 2 atanh x.
	fraction, exponent := math.Frexp(float64(n))
	x := (fraction - math.Sqrt2/2) / (fraction + math.Sqrt2/2)
	var series float64
	for _, coefficient := range [...]float64{2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2} {
		series = float64(series*(x*x)) + coefficient
	}
	log := float64((float64(exponent)-0.5)*math.Ln2) + float64(series*x)
	return int64(log * float64(n) * entropyUnits)
}

// Package numeric has the arithmetic, hashing and scratch space of the inner loops.
//
// Package math uses assembly and fused multiply-adds where a processor has them,
// so its last bit differs between machines, and a last bit can change which of
// two hypotheses wins. These versions round every product, and so give the same
// bits everywhere. They are good to about nine digits.
package numeric

import "math"

// Log returns the natural logarithm of a positive, normal x.
func Log(x float64) float64 {
	// Write x as m·2^k with m in [√½, √2), and sum the series for artanh.
	const sqrtHalf = 0x3FE6A09E667F3BCD
	bits := math.Float64bits(x)
	k := int64(bits-sqrtHalf) >> 52
	m := math.Float64frombits(bits - uint64(k)<<52)
	s := (m - 1) / (m + 1)
	z := s * s
	sum := 1.0/9 + float64(z*(1.0/11))
	sum = 1.0/7 + float64(z*sum)
	sum = 1.0/5 + float64(z*sum)
	sum = 1.0/3 + float64(z*sum)
	sum = 1 + float64(z*sum)
	return float64(2*s*sum) + float64(float64(k)*math.Ln2)
}

// Log32 is Log for the precision in which features are kept.
func Log32(x float32) float32 { return float32(Log(float64(x))) }

// Exp returns e to the power x.
func Exp(x float64) float64 {
	const limit = 700 // e^±700 is near the end of float64's range
	if x < -limit {
		return 0
	}
	x = min(x, limit)
	k := math.Floor(float64(x*math.Log2E) + 0.5)
	r := x - float64(k*math.Ln2)
	sum := 1.0/5040 + float64(r*(1.0/40320))
	sum = 1.0/720 + float64(r*sum)
	sum = 1.0/120 + float64(r*sum)
	sum = 1.0/24 + float64(r*sum)
	sum = 1.0/6 + float64(r*sum)
	sum = 0.5 + float64(r*sum)
	sum = 1 + float64(r*sum)
	sum = 1 + float64(r*sum)
	return sum * math.Float64frombits(uint64(int64(k)+1023)<<52)
}

// Dot returns the sum of the products of a and the start of b.
func Dot(a, b []float32) float32 {
	b = b[:len(a)]
	var even, odd float32 // two sums halve the wait for each addition
	i := 0
	for ; i+1 < len(a); i += 2 {
		even += float32(a[i] * b[i])
		odd += float32(a[i+1] * b[i+1])
	}
	if i < len(a) {
		even += float32(a[i] * b[i])
	}
	return even + odd
}

// Mix folds a value into a running hash.
func Mix(hash, value uint64) uint64 {
	hash = (hash + value + 1) * 0x9E3779B97F4A7C15
	return hash ^ hash>>29
}

// HashWords returns a hash of a sequence of word ids.
func HashWords(words []uint32) uint64 {
	var hash uint64
	for _, word := range words {
		hash = Mix(hash, uint64(word))
	}
	return hash
}

// OneIf returns 1 if a condition holds, and otherwise 0.
func OneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

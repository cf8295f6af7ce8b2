package align

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomVector(r *rand.Rand, n int) []float32 {
	v := make([]float32, n)
	for i := range v {
		v[i] = r.Float32() / float32(int(1)<<r.IntN(24))
	}
	return v
}

func TestKernelsAgreeWithTheirPortableTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		n := lanes * (1 + r.IntN(16))
		a, b, x, y := randomVector(r, n), randomVector(r, n), r.Float32(), r.Float32()
		got, want := make([]float32, n), make([]float32, n)
		check := func(name string) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s of %d numbers:\n got %v\nwant %v", name, n, got, want)
			}
		}
		weights, taps := a[:1+r.IntN(n)], randomVector(r, 3*n)
		for _, step := range []int{-1, 1} {
			slide(got, weights, taps, n, step)
			slidePortable(want, weights, taps, n, step)
			check("slide")
		}
		if sum, wantSum := multiply(got, a, b, x), multiplyPortable(want, a, b, x); sum != wantSum {
			t.Fatalf("sum of %d products = %v, want %v", n, sum, wantSum)
		}
		check("multiply")
		blend(got, a, b, x, y)
		blendPortable(want, a, b, x, y)
		check("blend")
	}
}

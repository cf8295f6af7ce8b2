package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 10000 {
		x := random.NormFloat64() * 30
		if got := Exp(x); math.Abs(got/math.Exp(x)-1) > 1e-9 {
			t.Fatalf("Exp(%v) = %v", x, got)
		}
		if got := Log(math.Exp(x)); math.Abs(got-x) > 1e-9 {
			t.Fatalf("Log(e^%v) = %v", x, got)
		}
	}
	if Log(1) != 0 || Exp(0) != 1 || Exp(-1e9) != 0 {
		t.Error("an exact value is off")
	}
}

func TestDot(t *testing.T) {
	if got := Dot([]float32{1, 2, 3}, []float32{4, 5, 6, 7}); got != 32 {
		t.Errorf("got %v", got)
	}
}

func TestIndexAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var index Index
	for range 50 {
		index.Reset(random.IntN(100))
		want := map[uint64]int32{}
		for i := range int32(random.IntN(500)) {
			hash := Mix(0, random.Uint64N(300))
			old, had := want[hash]
			if !had {
				want[hash], old = i, i
			}
			if _, found := index.Get(hash); found != had {
				t.Fatalf("Get found %v, want %v", found, had)
			}
			if got, known := index.Intern(hash, i); got != old || known != had {
				t.Fatalf("Intern gave %d, %v, want %d, %v", got, known, old, had)
			}
		}
	}
}

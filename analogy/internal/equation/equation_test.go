package equation

import (
	"maps"
	"math/rand/v2"
	"testing"
)

func symbols(text string) (s []uint32) {
	for _, character := range text {
		s = append(s, uint32(character))
	}
	return s
}

func randomText(r *rand.Rand) string {
	text := make([]byte, r.IntN(5))
	for i := range text {
		text[i] = "abc"[r.IntN(3)]
	}
	return string(text)
}

// naiveSolve walks every way through the three terms, a character at a time, and
// records the fewest pieces for each solution.
func naiveSolve(a, b, c, d string, on side, pieces int, degrees map[string]int) {
	if a+b+c == "" {
		if old, known := degrees[d]; !known || pieces < old {
			degrees[d] = pieces
		}
		return
	}
	move := func(a, b, c, d string, to side) {
		if to == on {
			naiveSolve(a, b, c, d, to, pieces, degrees)
		} else {
			naiveSolve(a, b, c, d, to, pieces+1, degrees)
		}
	}
	if c != "" {
		move(a, b, c[1:], d+c[:1], withB)
	}
	if b != "" {
		move(a, b[1:], c, d+b[:1], withC)
	}
	if a != "" && b != "" && a[0] == b[0] {
		move(a[1:], b[1:], c, d, withB)
	}
	if a != "" && c != "" && a[0] == c[0] {
		move(a[1:], b, c[1:], d, withC)
	}
}

func TestSolverAgreesWithNaiveSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var solver Solver
	solved := 0
	for range 3000 {
		a, b, c := randomText(r), randomText(r), randomText(r)
		want, got := map[string]int{}, map[string]int{}
		naiveSolve(a, b, c, "", withB, 1, want)
		naiveSolve(a, b, c, "", withC, 1, want)
		if least, solvable := solver.Set(symbols(a), symbols(b), symbols(c)); solvable {
			solved++
			for degree := least + len(a+b+c); degree >= least; degree-- {
				solver.Each(degree, func(d []uint32) {
					text := make([]byte, len(d))
					for i, symbol := range d {
						text[i] = byte(symbol)
					}
					got[string(text)] = degree
				})
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%q : %q :: %q : x\n got %v\nwant %v", a, b, c, got, want)
		}
	}
	if solved < 1000 {
		t.Errorf("only %d equations had a solution", solved)
	}
}

func naiveDistance(a, b string) int {
	switch {
	case a == "" || b == "":
		return len(a + b)
	case a[0] == b[0]:
		return naiveDistance(a[1:], b[1:])
	}
	return 1 + min(naiveDistance(a[1:], b), naiveDistance(a, b[1:]))
}

func TestDistanceAgreesWithNaiveRecursion(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		a, b := randomText(r)+randomText(r), randomText(r)+randomText(r)
		if got, want := distance(symbols(a), symbols(b)), naiveDistance(a, b); got != want {
			t.Fatalf("distance(%q, %q) = %d, want %d", a, b, got, want)
		}
	}
}

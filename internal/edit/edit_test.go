package edit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// wholeTable is the textbook algorithm.
func wholeTable(n, m, gap int, pair func(i, j int) int) int {
	row := make([]int, m+1)
	for j := range row {
		row[j] = j * gap
	}
	for i := range n {
		next := []int{row[0] + gap}
		for j := range m {
			next = append(next, min(row[j]+pair(i, j), row[j+1]+gap, next[j]+gap))
		}
		row = next
	}
	return row[m]
}

func randomWords(random *rand.Rand, length, alphabet int) []uint32 {
	words := make([]uint32, length)
	for i := range words {
		words[i] = uint32(random.IntN(alphabet)) * 0x01000193
	}
	return words
}

// randomPair returns unrelated sequences or, as often, near copies.
func randomPair(random *rand.Rand) (a, b []uint32) {
	longest, alphabet := []int{4, 20, 70, 200}[random.IntN(4)], 1+random.IntN(12)
	a = randomWords(random, random.IntN(longest), alphabet)
	if random.IntN(2) == 0 {
		return a, randomWords(random, random.IntN(longest), alphabet)
	}
	b = slices.Clone(a)
	for range random.IntN(6) {
		at := random.IntN(len(b) + 1)
		b = slices.Replace(b, at, min(len(b), at+random.IntN(3)), randomWords(random, random.IntN(3), alphabet)...)
	}
	return a, b
}

func checkLimited(t *testing.T, got, want, limit int) {
	t.Helper()
	if want <= limit && got != want || want > limit && got <= limit {
		t.Fatalf("got %d under the limit %d, and the truth is %d", got, limit, want)
	}
}

func TestDistanceEqualsWholeTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var pattern Pattern
	for range 5000 {
		a, b := randomPair(random)
		want := wholeTable(len(a), len(b), 1, func(i, j int) int { return int(min(a[i]^b[j], 1)) })
		if got := Distance(a, b); got != want {
			t.Fatalf("Distance(%v, %v) = %d, want %d", a, b, got, want)
		}
		pattern.Reset(a)
		for _, limit := range []int{0, want - 1, want, random.IntN(100)} {
			checkLimited(t, pattern.Distance(b, limit), want, limit)
			checkLimited(t, new(Aligner).Cost(a, b, Costs{}, limit), want, limit)
		}
	}
}

func TestScriptIsCompleteAndCheapest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var aligner Aligner
	for range 3000 {
		a, b := randomPair(random)
		costs := Costs{Gap: 1 + random.IntN(8), Pair: func(i, j int) int { return int((a[i] ^ b[j]) % 11) }}
		want := wholeTable(len(a), len(b), costs.Gap, costs.Pair)
		limit := random.IntN(2*want + 1)
		checkLimited(t, aligner.Cost(a, b, costs, limit), want, limit)

		i, j, total := 0, 0, 0
		for _, step := range aligner.Script(a, b, costs) {
			if step.A != i || step.B != j {
				t.Fatalf("step %v taken at %d, %d", step, i, j)
			}
			switch step.Op {
			case Insert:
				j, total = j+1, total+costs.Gap
			case Delete:
				i, total = i+1, total+costs.Gap
			case Substitute:
				i, j, total = i+1, j+1, total+costs.Pair(i, j)
			case Match:
				i, j = i+1, j+1
			}
		}
		if i != len(a) || j != len(b) || total != want {
			t.Fatalf("the script for %v and %v ends at %d, %d and costs %d, want %d", a, b, i, j, total, want)
		}
	}
}

func TestScript(t *testing.T) {
	got := Script([]uint32{1, 2, 3, 4, 5}, []uint32{2, 7, 4, 5, 6}, Costs{})
	want := []Step{{Delete, 0, 0}, {Match, 1, 0}, {Substitute, 2, 1}, {Match, 3, 2}, {Match, 4, 3}, {Insert, 5, 4}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkDistance(b *testing.B) {
	for _, length := range []int{10, 30, 1000} {
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			var pattern Pattern
			pattern.Reset(randomWords(random, length, 100))
			text := randomWords(random, length, 100)
			b.ReportAllocs()
			for b.Loop() {
				pattern.Distance(text, length)
			}
		})
	}
}

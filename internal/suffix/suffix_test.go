package suffix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func check(t *testing.T, text []uint32, alphabet int) {
	t.Helper()
	want := make([]int32, len(text))
	for i := range want {
		want[i] = int32(i)
	}
	slices.SortFunc(want, func(i, j int32) int { return slices.Compare(text[i:], text[j:]) })
	if got := Sort(text, alphabet); !slices.Equal(got, want) {
		t.Fatalf("Sort(%v) = %v, want %v", text, got, want)
	}
}

func TestEveryShortText(t *testing.T) {
	const alphabet, longest = 3, 9
	var extend func(text []uint32)
	extend = func(text []uint32) {
		check(t, text, alphabet)
		for word := uint32(0); word < alphabet && len(text) < longest; word++ {
			extend(append(text, word))
		}
	}
	extend(nil)
}

// Texts that copy their own past drive the recursion deep.
func TestRepetitiveTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		alphabet := 1 + random.IntN(1<<random.IntN(9))
		var text []uint32
		for length := random.IntN(1500); len(text) < length; {
			text = append(text, uint32(random.IntN(alphabet)))
			if random.IntN(3) == 0 {
				text = append(text, text[random.IntN(len(text)):]...)
			}
		}
		check(t, text, alphabet)
	}
}

func BenchmarkSort(b *testing.B) {
	const words, alphabet = 2_000_000, 50_000
	zipf := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 2, alphabet-1)
	text := make([]uint32, words)
	for i := range text {
		text[i] = uint32(zipf.Uint64())
	}
	b.ReportAllocs()
	for b.Loop() {
		Sort(text, alphabet)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/words, "ns/word")
}

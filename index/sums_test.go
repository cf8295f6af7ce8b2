package index

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/text"
)

func TestSumsAgreeWithScanning(t *testing.T) {
	r, tokenizer := rand.New(rand.NewPCG(1, 2)), text.NewTokenizer("en", false)
	sources, want := make([]source, 500), map[uint32]Sum{}
	for i := range sources {
		letters := make([]byte, r.IntN(8))
		for j := range letters {
			letters[j] = "abC 1"[r.IntN(5)]
		}
		sources[i] = source{uint32(i + 1), string(letters)}
		for _, token := range tokenizer.Split(sources[i].text).Tokens {
			want[sources[i].id] += SumOf(token)
		}
	}
	data, err := buildInverted(t.Context(), sources, tokenizer, 1)
	if err != nil {
		t.Fatal(err)
	}
	segment, err := decodeInverted(data)
	if err != nil {
		t.Fatal(err)
	}
	for entry, sum := range segment.Sums() {
		var same []uint32
		for other := range uint32(segment.Len()) {
			if want[segment.ID(other)] == sum {
				same = append(same, other)
			}
		}
		if got := slices.Collect(segment.WithSum(sum)); !slices.Equal(got, same) || !slices.Contains(got, uint32(entry)) {
			t.Fatalf("entry %d: got %v, want %v", entry, got, same)
		}
	}
}

package inverted

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/text"
)

// randomSegment returns a segment of 500 sentences, and those by their ids. Their words are of
// very different frequencies, and many are anagrams.
func randomSegment(t *testing.T) (*Segment, []text.Sentence) {
	random, tokenizer, builder := rand.New(rand.NewPCG(1, 2)), text.NewTokenizer("en", false), NewBuilder()
	sentences := make([]text.Sentence, 500)
	for id := range sentences {
		var raw []byte
		for range random.IntN(1 + random.IntN(40)) {
			word := random.IntN(1 << random.IntN(10))
			raw = append(raw, ' ', "aA"[random.IntN(2)]+byte(word%26), 'a'+byte(word/26))
		}
		sentences[id] = tokenizer.Split(string(raw))
		builder.Add(NewSource(uint32(id), sentences[id]))
	}
	data, err := builder.Encode(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	segment, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return segment, sentences
}

func TestSegmentHoldsItsSources(t *testing.T) {
	s, sentences := randomSegment(t)
	sources := slices.Collect(s.Sources)
	for id, sentence := range sentences {
		if want := NewSource(uint32(id), sentence); len(want.Keys) > 0 && !reflect.DeepEqual(sources[id], want) {
			t.Fatalf("got %v, want %v", sources[id], want)
		}
	}
	holders := map[uint32][]uint32{}
	for entry := range uint32(s.Len()) {
		tokens := sentences[s.ID(entry)].Tokens
		if n := len(tokens); entry < s.Shorter(n) || entry >= s.Shorter(n+1) {
			t.Fatalf("entry %d is not among those of length %d", entry, n)
		}
		for _, token := range tokens {
			key, _ := s.Key(token)
			holders[key] = append(holders[key], entry)
		}
	}
	var postings roaring.Bitmap
	for key, want := range holders {
		if err := s.Postings(key, &postings); err != nil || !slices.Equal(postings.ToArray(), slices.Compact(want)) {
			t.Fatalf("key %d has the postings %v (%v)", key, &postings, err)
		}
	}
}

func TestSharingEqualsComparingEachSignature(t *testing.T) {
	s, _ := randomSegment(t)
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		query, needed := s.signatures[random.IntN(s.Len())], random.IntN(22)-1
		start, end := uint32(random.IntN(s.Len())), uint32(random.IntN(s.Len()+1))
		var want []uint32
		for entry := start; entry < end; entry++ {
			if query.Shared(&s.signatures[entry]) >= needed {
				want = append(want, entry)
			}
		}
		if got := slices.Collect(s.Sharing(query, start, end, &needed)); !slices.Equal(got, want) {
			t.Fatalf("%d bits of %x: got %v, want %v", needed, query, got, want)
		}
	}
}

func TestSumsAgreeWithScanning(t *testing.T) {
	s, sentences := randomSegment(t)
	want := make([]Sum, len(sentences))
	for id, sentence := range sentences {
		for _, token := range sentence.Tokens {
			want[id] += SumOf(token)
		}
	}
	for entry, sum := range s.Sums() {
		var same []uint32
		for other := range uint32(s.Len()) {
			if want[s.ID(other)] == sum {
				same = append(same, other)
			}
		}
		if got := slices.Collect(s.WithSum(sum)); !slices.Equal(got, same) || !slices.Contains(got, uint32(entry)) {
			t.Fatalf("entry %d: got %v, want %v", entry, got, same)
		}
	}
}

package bitext

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
)

// naiveBoxes tries every run of target words against the definition of a phrase pair.
func naiveBoxes(p *Pair, links []align.Link, start, end int) map[Box]bool {
	first, last := len(p.Target.Words), -1
	for _, l := range links {
		if start <= int(l.Source) && int(l.Source) < end {
			first, last = min(first, int(l.Target)), max(last, int(l.Target))
		}
	}
	boxes := map[Box]bool{}
	if last < 0 && end-start == 1 {
		boxes[Box{Start: start, End: end}] = true
	}
	for from := 0; from <= first && last >= 0; from++ {
		for to := last + 1; to <= len(p.Target.Words); to++ {
			crosses := func(l align.Link) bool {
				return (start <= int(l.Source) && int(l.Source) < end) != (from <= int(l.Target) && int(l.Target) < to)
			}
			if to-from <= min(decoder.MaxPhrase, last+1-first+MostLoose) && !slices.ContainsFunc(links, crosses) {
				boxes[Box{start, end, from, to}] = true
			}
		}
	}
	return boxes
}

func TestBoxesAreThoseOfTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 3000 {
		p, links := randomPair(random, 1)
		start := random.IntN(len(p.Source.Words))
		end := min(len(p.Source.Words), start+1+random.IntN(3))
		got, want := map[Box]bool{}, naiveBoxes(&p, links, start, end)
		boxes := p.AppendBoxes(nil, start, end, false)
		for _, box := range boxes {
			got[box] = true
		}
		if !maps.Equal(got, want) || len(boxes) != len(want) {
			t.Fatalf("words %d to %d of %v: got %v, want %v", start, end, links, boxes, want)
		}
	}
}

func TestListingReturnsWhatWasListed(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	pairs, listed, totals := make([]Pair, 40), make([][]Listed, 40), map[uint32]float32{}
	for i := range pairs {
		p := &pairs[i]
		*p, _ = randomPair(random, uint32(i+1))
		p.Weight = 1
		for range random.IntN(20) {
			start, at := random.IntN(len(p.Source.Words)), random.IntN(len(p.Target.Words))
			weight := float32(1 + random.IntN(4))
			listed[i] = append(listed[i], Box{start, start + 1, at, at + 1}.Weighted(weight))
			totals[p.Target.Words[at]] += weight
		}
	}
	var w flat.Writer
	NewListing(pairs, listed).Encode(&w)
	listing := DecodeListing(flat.NewReader(w.Bytes()))
	for i := range pairs {
		for start := range pairs[i].Source.Words {
			want := slices.DeleteFunc(slices.Clone(listed[i]), func(l Listed) bool { return l.Box().Start != start })
			if got := listing.Append(nil, &pairs[i], start, start+1); !slices.Equal(got, want) {
				t.Fatalf("pair %d, word %d: got %v, want %v", i, start, got, want)
			}
		}
	}
	for word, want := range totals {
		if got, _ := listing.Total([]uint32{word}); got != want {
			t.Errorf("word %d weighs %v, want %v", word, got, want)
		}
	}
}

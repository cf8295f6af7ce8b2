package phrase

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

// listingOf lists the extracted pairs of the first n examples, and stores them and reads them back.
func listingOf(t *testing.T, m *Model, n int, weight func(example int) float32) *bitext.Listing {
	pairs := m.corpus.Pairs()[:n]
	listed := make([][]bitext.Listed, n)
	for i := range pairs {
		for end := range len(pairs[i].Source.Words) + 1 { // not in the order of the listing
			for start := range end {
				listed[i] = pairs[i].AppendListed(listed[i], start, end)
			}
		}
		for j := range listed[i] {
			listed[i][j].Weight = weight(i)
		}
	}
	var w flat.Writer
	bitext.NewListing(pairs, listed).Encode(&w)
	r := flat.NewReader(w.Bytes())
	listing := bitext.DecodeListing(r)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}
	return listing
}

func TestAnEvenListingGivesTheExtractedPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	word := func() uint32 { return 3 + random.Uint32N(5) }
	m := newModel(t, randomExamples(random, 80, 7, word))
	// The last 20 examples are newer than the listing.
	plain, listed := m.NewDecoder(), m.WithListing(listingOf(t, m, 60, func(int) float32 { return 1 })).NewDecoder()
	same := func(a, b candidate) bool {
		a.Scores[phrasal.Backward], a.Scores[phrasal.TargetRarity] = b.Scores[phrasal.Backward], b.Scores[phrasal.TargetRarity] // they have other totals
		return a == b
	}
	for range 50 {
		s := sentence(word(), word(), word())
		plain.Load(s, nil, settings(0))
		listed.Load(s, nil, settings(0))
		for i, want := range plain.fragments {
			if got := listed.fragments[i]; got.totals != want.totals || !slices.EqualFunc(got.candidates, want.candidates, same) {
				t.Fatalf("span %d of %v: got %v, want %v", i, s.ids, got, want)
			}
		}
	}
}

func TestListedWeightsMakeTheProbabilities(t *testing.T) {
	m := newModel(t, []example{
		{source: []uint32{3}, target: []uint32{13}}, {source: []uint32{3}, target: []uint32{14}}, {source: []uint32{4}, target: []uint32{14}},
	})
	d := m.WithListing(listingOf(t, m, 3, func(i int) float32 { return []float32{0.1, 0.3, 0.2}[i] })).NewDecoder()
	d.Load(sentence(3), nil, settings(0))
	best := d.fragments[0].candidates[0]
	for score, want := range map[int]float64{phrasal.Forward: 0.3 / 0.4, phrasal.Backward: 0.3 / 0.5} {
		if got := math.Exp(float64(best.Scores[score])); math.Abs(got-want) > 1e-6 || best.Examples[0] != 2 {
			t.Errorf("score %d is %v, want %v, from the examples %v", score, got, want, best.Examples)
		}
	}
}

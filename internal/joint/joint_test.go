package joint

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/neural"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// In this pair of languages every word keeps its id, except that an article is the word
// 3 or 4 according to the word two places on, which no phrase of two words would show.
const article, words = 3, 20

func translate(source []uint32) (t Translation) {
	for i, word := range source {
		if word == article {
			word += source[i+2] % 2
		}
		t.Words, t.From = append(t.Words, word), append(t.From, i)
	}
	return t
}

// naiveScores puts every event of one translation to the networks, sharing nothing.
func naiveScores(m *Model, source []uint32, t Translation) (sums [directions]float32) {
	for direction, network := range m.networks {
		events := new(reading).appendEvents(nil, m, direction, source, t.Words, t.From)
		for _, score := range network.Score(nil, events, neural.NewLayers()) {
			sums[direction] += score
		}
	}
	return sums
}

func TestPrefersTheRightWordAndNoticesAMissingOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sentence := func() []uint32 {
		word := func() uint32 { return 5 + random.Uint32N(words-5) }
		return []uint32{word(), article, word(), word(), word()}
	}
	pairs := make([]bitext.Pair, 8000)
	for i := range pairs {
		source := sentence()
		pairs[i].Source = bitext.Sentence{Words: source, Forms: make([]bitext.Form, 5)}
		pairs[i].Target = bitext.Sentence{Words: translate(source).Words, Forms: make([]bitext.Form, 5)}
		var links []align.Link
		for j := range uint16(5) {
			links = append(links, align.Link{Source: j, Target: j})
		}
		pairs[i].SetLinks(links)
	}
	segment, err := bitext.Build(t.Context(), pairs, 1)
	if err != nil {
		t.Fatal(err)
	}
	names := vocab.New()
	for i := range words {
		names.Add(strconv.Itoa(i))
	}
	trained, err := Train(t.Context(), &bitext.Corpus{Segments: []*bitext.Segment{segment}}, names, names, 2, func(int, int) {})
	if err != nil {
		t.Fatal(err)
	}
	var w flat.Writer
	trained.Encode(&w)
	model := Decode(flat.NewReader(w.Bytes()))

	var scorer Scorer
	chosen, noticed := 0, 0
	for range 100 {
		source := sentence()
		right, wrong, short := translate(source), translate(source), translate(source)
		wrong.Words[1] = 2*article + 1 - wrong.Words[1]
		short.Words, short.From = short.Words[:4], short.From[:4]
		all := []Translation{right, wrong, short}
		scorer.Score(model, source, all)
		for _, translation := range all {
			if want := naiveScores(model, source, translation); translation.Scores != want {
				t.Fatalf("%v scores %v in a list, and %v event by event", translation.Words, translation.Scores, want)
			}
		}
		if all[0].Scores[0] > all[1].Scores[0] {
			chosen++
		}
		if all[0].Scores[1] > all[2].Scores[1] {
			noticed++
		}
	}
	if chosen < 85 || noticed < 85 {
		t.Errorf("of 100, chose %d rightly and noticed %d gaps", chosen, noticed)
	}
}

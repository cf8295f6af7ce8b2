package weighting

import (
	"math"
	"testing"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
)

func links(positions ...uint16) (links []align.Link) {
	for i := 0; i < len(positions); i += 2 {
		links = append(links, align.Link{Source: positions[i], Target: positions[i+1]})
	}
	return links
}

func TestWeightsOfAWorkedExample(t *testing.T) {
	// The directions agree on three of four links. Only the inverse one links the last target word.
	p := bitext.Pair{
		Source: bitext.Sentence{Words: []uint32{3, 4, 5}, Forms: make([]bitext.Form, 3)},
		Target: bitext.Sentence{Words: []uint32{13, 14, 15, 16}, Forms: make([]bitext.Form, 4)},
	}
	d := directions{base: links(0, 0, 1, 1, 2, 2), inverse: links(0, 0, 1, 1, 2, 2, 2, 3)}
	p.SetLinks(d.inverse)
	box := func(start, end, targetEnd int) bitext.Box {
		return bitext.Box{Start: start, End: end, TargetStart: start, TargetEnd: targetEnd}
	}
	boxes := [...]bitext.Box{box(0, 1, 1), box(2, 3, 3), box(2, 3, 4), box(1, 3, 4), box(0, 3, 4)}
	r5 := math.Pow(0.75, 5)
	for scheme, want := range [][len(boxes)]float64{
		Equal:          {1, 0, 1, 1, 1},
		BySentence:     {r5, 0, r5, r5, r5},
		BySentenceStep: {2, 0, 2, 2, 2},
		ByPhrase:       {6, 0, 1, 2, 3}, // the means of the words are 2, 1.5, 1.75 and 1.83
		ByLength:       {3.73154, 0, 4.13777, 5.11651, 6.23713},
		BothDirections: {3, 2, 3, 3, 3},
	} {
		got := map[bitext.Box]float64{}
		for _, l := range Scheme(scheme).weigh(&p, d) {
			got[l.Box()] += float64(l.Weight)
		}
		for i, box := range boxes {
			if math.Abs(got[box]-want[i]) > 1e-5 {
				t.Errorf("%s: %v weighs %v, want %v", Names()[scheme], box, got[box], want[i])
			}
		}
	}
}

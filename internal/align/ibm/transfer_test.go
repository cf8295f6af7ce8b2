package ibm

import (
	"math"
	"testing"
)

func TestTransferCountsTheGivenLinks(t *testing.T) {
	// Word 3 gives 5 three times in four and 6 once. Word 4 gives nothing, and 7 comes from nothing.
	var pairs []Pair
	var alignments []Alignment
	for i := range uint32(400) {
		pairs = append(pairs, Pair{English: []uint32{4, 3}, French: []uint32{5 + i%4/3, 7}})
		alignments = append(alignments, Alignment{1, Empty})
	}
	m, err := Transfer(t.Context(), pairs, alignments, 2)
	if err != nil {
		t.Fatal(err)
	}
	if p := math.Exp(float64(m.Translation(3, 5))); math.Abs(p-0.75) > 1e-3 {
		t.Errorf("t(5|3) is %f, want 0.75", p)
	}
	if m.EmptyTranslation(7) < -1e-3 || len(m.Infertile()) != 1 || m.Infertile()[0] != 4 {
		t.Errorf("log t(7|empty) is %f, and the infertile words are %v", m.EmptyTranslation(7), m.Infertile())
	}
}

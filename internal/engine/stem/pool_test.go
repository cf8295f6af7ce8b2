package stem

import (
	"math"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

func translation(probability float64, from []int8, words ...uint32) *decoder.Phrase {
	p := &decoder.Phrase{Length: uint8(len(words))}
	copy(p.Target[:], words)
	copy(p.From[:], from)
	p.Scores[phrasal.Forward], p.Entering[0] = float32(math.Log(probability)), float32(probability)
	return p
}

func TestPoolMerges(t *testing.T) {
	var p pool
	p.reset(make([]phrasal.Word, 2))
	p.add(fromStems, translation(0.2, nil, 7))
	p.add(fromStems, translation(0.8, nil, 8))
	p.add(fromMorphemes, translation(0.6, []int8{1}, 7))
	options := p.appendOptions(nil, 1, 2)
	if len(options) != 2 {
		t.Fatalf("got %d options", len(options))
	}
	for i, want := range []struct {
		entering float32
		bonuses  [decoder.Bonuses]float32
	}{
		{0.4, [decoder.Bonuses]float32{givenByStems: 1, givenByMorphemes: 1}},
		{0.8, [decoder.Bonuses]float32{givenByStems: 1, lackedByMorphemes: 1, ignored: 2}},
	} {
		o := options[i]
		if forward := math.Exp(float64(o.Scores[phrasal.Forward])); math.Abs(forward-0.4) > 1e-5 || math.Abs(float64(o.Entering[0]-want.entering)) > 1e-5 || o.Bonuses != want.bonuses {
			t.Errorf("option %d has the probability %f, %f and %v", i, forward, o.Entering[0], o.Bonuses)
		}
	}
}

func TestPoolKeepsOrdersOfLiteralsApart(t *testing.T) {
	var p pool
	p.reset([]phrasal.Word{{Literal: true}, {Literal: true}})
	p.add(fromWords, translation(1, []int8{0, 1}, 5, 5))
	p.add(fromStems, translation(1, []int8{1, 0}, 5, 5))
	if options := p.appendOptions(nil, 0, 0); len(options) != 2 {
		t.Errorf("got %d options", len(options))
	}
}

func TestInWords(t *testing.T) {
	// The morphemes are a +b | c | d +e.
	s := &Search{wordOf: []int{0, 0, 1, 2, 2}, starts: []int{0, 2, 3, 5}}
	steps := s.InWords(&decoder.Derivation{Steps: []*decoder.Option{
		{Phrase: translation(1, []int8{2, -1, 0}, 7, 8, 9), Start: 1, End: 4},
		{Phrase: translation(1, nil, 6), Start: 0, End: 1, Tag: phrasal.Copied},
		{Phrase: translation(1, nil, 6), Start: 4, End: 5, Tag: phrasal.Copied},
	}})
	if first := steps[0]; first.Start != 0 || first.End != 3 || !slices.Equal(first.From[:3], []int8{2, -1, 0}) {
		t.Errorf("the first covers %d to %d, from %v", first.Start, first.End, first.From)
	}
	if steps[1].Length != 1 || steps[2].Length != 0 {
		t.Error("a word must be copied for its stem, and not for a suffix")
	}
}

func TestUnstressed(t *testing.T) {
	for word, want := range map[string]string{"άνθρωπος": "ανθρωπος", "ανθρώπου": "ανθρωπου", "şükür": "şükür", "ΐ": "ϊ"} {
		if got := unstressed(word); got != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}

package phrase

import (
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

func TestRevisingTheOptions(t *testing.T) {
	const outside, copied = 300, 399
	replace := func(from int8) func(*phrasal.Span) {
		return func(s *phrasal.Span) {
			s.Options = s.Options[:0]
			s.Add([]uint32{outside}, []int8{from}, 1)
		}
	}
	d := newModel(t, bankExamples()).NewDecoder()
	for _, c := range []struct {
		name            string
		revise          func(*phrasal.Span)
		literal, forced bool
		want            uint32
	}{
		{name: "filtered", want: moneyBank, revise: func(s *phrasal.Span) {
			s.Options = slices.DeleteFunc(s.Options, func(o decoder.Option) bool { return o.Target[0] == shore })
		}},
		{name: "weighed anew", want: moneyBank, revise: func(s *phrasal.Span) { s.Own(0).Scores[phrasal.Forward] -= 100 }},
		{name: "left alone, after that", want: shore, revise: func(*phrasal.Span) {}},
		{name: "emptied", want: copied, revise: func(s *phrasal.Span) { s.Options = nil }},
		{name: "from elsewhere", want: outside, revise: replace(0)},
		{name: "a literal is not lost", literal: true, want: copied, revise: replace(-1)},
		{name: "nor a forced term", forced: true, want: 301, revise: replace(0)},
	} {
		s, in := settings(0), sentence(bank)
		s.Revise, in.Words[0].Literal = c.revise, c.literal
		if c.forced {
			in.Supplies = []phrasal.Supply{{End: 1, Forced: true, Alternatives: []phrasal.Alternative{{Words: []uint32{301}, Probability: 0.01}}}}
		}
		d.Load(in, nil, s)
		if words := wordsOf(d.Translate(1)[0]); !slices.Equal(words, []uint32{c.want}) {
			t.Errorf("%s: got %v, want %d", c.name, words, c.want)
		}
	}
}

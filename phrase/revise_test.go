package phrase

import (
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/decoder"
)

func TestRevisingTheOptions(t *testing.T) {
	const outside, copied = 300, 399
	replace := func(from int8) func(*Span) {
		return func(s *Span) {
			s.Options = s.Options[:0]
			s.Add([]uint32{outside}, []int8{from}, 1)
		}
	}
	d := newModel(t, bankExamples()).NewDecoder()
	for _, c := range []struct {
		name            string
		revise          func(*Span)
		literal, forced bool
		want            uint32
	}{
		{name: "filtered", want: moneyBank, revise: func(s *Span) {
			s.Options = slices.DeleteFunc(s.Options, func(o decoder.Option) bool { return o.Target[0] == shore })
		}},
		{name: "weighed anew", want: moneyBank, revise: func(s *Span) { s.Own(0).Scores[forward] -= 100 }},
		{name: "left alone, after that", want: shore, revise: func(*Span) {}},
		{name: "emptied", want: copied, revise: func(s *Span) { s.Options = nil }},
		{name: "from elsewhere", want: outside, revise: replace(0)},
		{name: "a literal is not lost", literal: true, want: copied, revise: replace(-1)},
		{name: "nor a forced term", forced: true, want: 301, revise: replace(0)},
	} {
		s, in := settings(0), sentence(bank)
		s.Revise, in.Words[0].Literal = c.revise, c.literal
		if c.forced {
			in.Supplies = []Supply{{End: 1, Forced: true, Alternatives: []Alternative{{[]uint32{301}, 0.01}}}}
		}
		d.Load(in, nil, s)
		if words := wordsOf(d.Translate(1)[0]); !slices.Equal(words, []uint32{c.want}) {
			t.Errorf("%s: got %v, want %d", c.name, words, c.want)
		}
	}
}

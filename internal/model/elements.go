package model

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/text"
)

// The models never see paired tags, which would only break their phrases. Each pair is
// put back around the translations of the words that it held.

// plain returns a text's tokens as the models see them.
func plain(t *text.Tokenizer, raw string) text.Sentence {
	s, _ := t.Split(raw).WithoutElements()
	return s
}

// PlainSource returns the tokens that the models see of a source text: all but paired tags.
func (l Languages) PlainSource(raw string) text.Sentence { return plain(l.Source, raw) }

// PlainTarget is PlainSource for a text in the target language.
func (l Languages) PlainTarget(raw string) text.Sentence { return plain(l.Target, raw) }

// A placed is an element with the pieces from first up to end inside it.
type placed struct {
	text.Element
	first, end int
	children   []placed
}

// placeElements finds the pieces for each element, given the source token that each
// piece comes from, or -1. An element stays inside its parent and clear of its
// siblings, so the result is well nested whatever the order of the words.
func placeElements(elements []text.Element, from []int, first, end int) (siblings []placed) {
	taken := make([]bool, len(from))
	for len(elements) > 0 {
		e, n := elements[0], 1
		for n < len(elements) && elements[n].First < e.End {
			n++
		}
		p := placed{Element: e}
		p.first, p.end = bestRun(e, from, taken, first, end)
		for i := p.first; i < p.end; i++ {
			taken[i] = true
		}
		p.children = placeElements(elements[1:n], from, p.first, p.end)
		siblings, elements = append(siblings, p), elements[n:]
	}
	// One that lost its words is empty, and goes after the sibling that it falls in.
	for i := range siblings {
		for _, other := range siblings {
			if p := &siblings[i]; other.first < p.first && p.first < other.end {
				p.first, p.end = other.end, other.end
			}
		}
	}
	slices.SortStableFunc(siblings, func(a, b placed) int { return a.first + a.end - b.first - b.end })
	return siblings
}

// bestRun returns the run of free pieces that has the most from inside an element, less
// those from outside. If there is none, it returns an empty run where the element was.
func bestRun(e text.Element, from []int, taken []bool, first, end int) (bestFirst, bestEnd int) {
	if !slices.ContainsFunc(from[first:end], func(token int) bool { return token >= 0 && (token < e.First || token >= e.End) }) &&
		!slices.Contains(taken[first:end], true) {
		return first, end
	}
	bestFirst, bestEnd = first, first
	best, start, sum := 0, first, 0
	for i := first; i < end; i++ {
		switch token := from[i]; {
		case taken[i]:
			sum = 0
		case token >= e.First && token < e.End:
			if sum += 3; sum > best { // so one stray word does not end a run
				best, bestFirst, bestEnd = sum, start, i+1
			}
		case token >= 0:
			sum -= 2
		}
		if sum <= 0 {
			start, sum = i+1, 0
		}
		if best == 0 && from[i] >= 0 && from[i] < e.First {
			bestFirst, bestEnd = i+1, i+1
		}
	}
	return bestFirst, bestEnd
}

// withElements returns the pieces with the tags among them, and where each piece went.
func withElements(pieces []text.Piece, elements []text.Element, from []int) (tagged []text.Piece, places []int) {
	next := 0
	copyUpTo := func(end int) {
		for ; next < end; next++ {
			places, tagged = append(places, len(tagged)), append(tagged, pieces[next])
		}
	}
	// A tag takes over the spacing of the piece that it is put beside.
	glued := func() bool { return next > 0 && next < len(pieces) && (pieces[next-1].Right || pieces[next].Left) }
	var write func([]placed)
	write = func(siblings []placed) {
		for _, p := range siblings {
			copyUpTo(p.first)
			tagged = append(tagged, text.Piece{Text: p.Open, Left: glued() || p.first == p.end, Right: true})
			write(p.children)
			copyUpTo(p.end)
			tagged = append(tagged, text.Piece{Text: p.Close, Left: true, Right: glued()})
		}
	}
	write(placeElements(elements, from, 0, len(pieces)))
	copyUpTo(len(pieces))
	return tagged, places
}

package retrieve

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/edit"
)

// Patterns turns an example into ways of translating an input that resembles it
// (Sumita 2003; Doi, Yamamoto and Sumita 2005). Where the sources agree, the example's
// target stands; where they differ, the word alignment shows which target words go,
// and a gap takes their place.
//
// The first pattern changes as little as possible. The others widen each gap by a
// word to the left or to the right, so that an article or an ending can be made to
// agree. None is returned that keeps no word of the example.
func Patterns(example *bitext.Pair, input []uint32) (patterns [][]decoder.Part) {
	matches := slices.Repeat([]int{changed}, len(example.Source.Words))
	for _, step := range edit.Script(example.Source.Words, input, edit.Costs{}) {
		if step.Op == edit.Match && !example.Source.HasLoneLiteral(step.A, step.A+1) {
			matches[step.A] = step.B
		}
	}
	for _, widen := range [...]int{0, -1, +1} {
		r := repair{Pair: example, length: len(input), matches: slices.Clone(matches)}
		if widen != 0 {
			for _, d := range r.differences() {
				r.widen(d, widen)
			}
		}
		r.settle(widen)
		pattern := r.pattern(widen < 0)
		keeps := slices.ContainsFunc(pattern, func(p decoder.Part) bool { return !p.IsGap() && p.From >= 0 })
		if keeps && !slices.ContainsFunc(patterns, func(p []decoder.Part) bool { return slices.Equal(p, pattern) }) {
			patterns = append(patterns, pattern)
		}
	}
	return patterns
}

// changed marks a source word of the example that does not stand for one of the input.
const changed = -1

type repair struct {
	*bitext.Pair
	length  int   // of the input
	matches []int // per source word of the example, its position in the input, or changed
}

// A difference is a run of the example's source words and the run of input words
// that stands in their place. Either may be empty.
type difference struct{ start, end, inputStart, inputEnd int }

func (r *repair) differences() (differences []difference) {
	start, inputStart := 0, 0
	for i := range len(r.matches) + 1 {
		at := r.length
		if i < len(r.matches) {
			at = r.matches[i]
		}
		if at == changed {
			continue
		}
		if i > start || at > inputStart {
			differences = append(differences, difference{start, i, inputStart, at})
		}
		start, inputStart = i+1, at+1
	}
	return differences
}

// widen takes a neighbouring word into a difference, on the side asked for if there
// is one, and reports whether there was any.
func (r *repair) widen(d difference, side int) bool {
	switch {
	case d.end < len(r.matches) && (side >= 0 || d.start == 0):
		r.matches[d.end] = changed
	case d.start > 0:
		r.matches[d.start-1] = changed
	default:
		return false
	}
	return true
}

// settle grows the differences until no target word belongs both to one of them and
// to a word that stays, and each that brings new words has a place in the target.
func (r *repair) settle(side int) {
	for grown := true; grown; {
		grown = false
		for j, span := range r.Target.Spans {
			if _, stays := r.origin(j); stays {
				continue
			}
			for i := int(span.First); i <= int(span.Last); i++ {
				if r.Linked(i, j) && r.matches[i] != changed {
					r.matches[i], grown = changed, true
				}
			}
		}
		for _, d := range r.differences() {
			if box := r.Project(d.start, d.end); !grown && d.inputEnd > d.inputStart && box.TargetEnd == 0 {
				grown = r.widen(d, side)
			}
		}
	}
}

// origin returns the input position that a target word translates, or -1 if it has no
// link, and whether all the words that it is linked to stay.
func (r *repair) origin(j int) (position int, stays bool) {
	position = -1
	for i := int(r.Target.Spans[j].Last); i >= int(r.Target.Spans[j].First); i-- {
		if r.Linked(i, j) {
			if position = r.matches[i]; position == changed {
				return position, false
			}
		}
	}
	return position, true
}

// pattern writes out the target. A word with no link goes if it lies between two that
// go, or, when greedy, before one.
func (r *repair) pattern(greedy bool) (parts []decoder.Part) {
	gaps := make([][]decoder.Part, len(r.Target.Words))
	for _, d := range r.differences() {
		if d.inputEnd > d.inputStart {
			at := r.Project(d.start, d.end).TargetStart
			gaps[at] = append(gaps[at], decoder.Part{Start: d.inputStart, End: d.inputEnd})
		}
	}
	loose, lastStays := 0, true // the unlinked words at the end of parts, and the linked word before them
	for j, word := range r.Target.Words {
		from, stays := r.origin(j)
		switch {
		case r.Target.HasLoneLiteral(j, j+1):
		case stays && from < 0:
			parts, loose = append(parts, decoder.Part{Word: word, From: from}), loose+1
		case stays:
			parts, loose, lastStays = append(parts, decoder.Part{Word: word, From: from}), 0, true
		default:
			if greedy || !lastStays {
				parts = parts[:len(parts)-loose]
			}
			loose, lastStays = 0, false
		}
		parts = append(parts, gaps[j]...)
	}
	return parts
}

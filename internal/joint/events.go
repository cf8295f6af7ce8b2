package joint

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/neural"
)

// reach is how many words on each side of a word's partner are in its context, and how
// many of its own language.
const reach = 3

// A reading turns a sentence pair into events. It serves one goroutine.
type reading struct {
	own, other []uint16 // symbols, with reach+1 outside at each end
	partners   []int
}

const padding = reach + 1

// appendEvents appends one event for each word that a direction predicts. Each target
// word comes from the source position given, or from none at -1.
func (r *reading) appendEvents(events []neural.Event, m *Model, direction int, source, target []uint32, from []int) []neural.Event {
	own, other := target, source
	if direction == toTarget {
		// The end of the sentence is predicted too, from the end of the source.
		r.partners = append(append(r.partners[:0], from...), len(source))
	} else {
		own, other = source, target
		r.partners = append(r.partners[:0], slices.Repeat([]int{-1}, len(source))...)
		for j, i := range from {
			if i >= 0 {
				r.partners[i] = j
			}
		}
	}
	r.own, r.other = padded(r.own, m.symbols[direction], own), padded(r.other, m.symbols[1-direction], other)
	inherit(r.partners)
	for i, partner := range r.partners {
		at := padding + i
		e := neural.Event{Symbol: r.own[at]}
		// In a context, the two languages' symbols are the even and the odd numbers.
		for k := range reach {
			e.Context[k] = 2 * r.own[at-1-k]
		}
		if direction == toSource {
			e.Context[reach-1] = 2 * r.own[at+1] // the source is all there, so look ahead too
		}
		for k, symbol := range r.other[padding+partner-reach:][:2*reach+1] {
			e.Context[reach+k] = 2*symbol + 1
		}
		events = append(events, e)
	}
	return events
}

func padded(into, symbols []uint16, words []uint32) []uint16 {
	edge := [padding]uint16{outside, outside, outside, outside}
	into = append(into[:0], edge[:]...)
	for _, word := range words {
		symbol := uint16(unknown)
		if int(word) < len(symbols) {
			symbol = symbols[word]
		}
		into = append(into, symbol)
	}
	return append(into, edge[:]...)
}

// inherit gives a word with no partner that of the next word with one, or else of the last.
func inherit(partners []int) {
	next := 0
	for _, partner := range partners {
		if partner >= 0 {
			next = partner
		}
	}
	for i := len(partners) - 1; i >= 0; i-- {
		if partners[i] < 0 {
			partners[i] = next
		}
		next = partners[i]
	}
}

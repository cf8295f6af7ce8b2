package joint

import (
	"slices"

	"github.com/precedent-mt/precedent/internal/neural"
	"github.com/precedent-mt/precedent/internal/numeric"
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
	if direction == 0 {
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
		if direction == 1 {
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

// A Translation is target words, each with the position of its source word or -1.
type Translation struct {
	Words []uint32
	From  []int
	// Scores are set by Scorer.Score: the log probabilities in each direction.
	Scores [Directions]float32
}

// A Scorer scores the translations of one sentence at a time. It serves one goroutine.
type Scorer struct {
	reading
	layers           *neural.Layers
	index            numeric.Index
	events, distinct []neural.Event
	slots, ends      []int32
	scores           []float32
}

// Score sets the scores of translations of one source. They share most of their
// events, and each is put to the network once.
func (s *Scorer) Score(m *Model, source []uint32, translations []Translation) {
	if s.layers == nil {
		s.layers = neural.NewLayers()
	}
	for direction, network := range m.networks {
		s.index.Reset(16 * len(source))
		s.distinct, s.slots, s.ends = s.distinct[:0], s.slots[:0], s.ends[:0]
		for _, t := range translations {
			s.events = s.appendEvents(s.events[:0], m, direction, source, t.Words, t.From)
			for i := range s.events {
				slot, known := s.index.Intern(hash(&s.events[i]), int32(len(s.distinct)))
				if !known {
					s.distinct = append(s.distinct, s.events[i])
				}
				s.slots = append(s.slots, slot)
			}
			s.ends = append(s.ends, int32(len(s.slots)))
		}
		s.scores = network.Score(s.scores[:0], s.distinct, s.layers)
		start := int32(0)
		for i, end := range s.ends {
			sum := float32(0)
			for _, slot := range s.slots[start:end] {
				sum += s.scores[slot]
			}
			translations[i].Scores[direction], start = sum, end
		}
	}
}

func hash(e *neural.Event) uint64 {
	pack := func(s []uint16) uint64 { return uint64(s[0]) | uint64(s[1])<<16 | uint64(s[2])<<32 | uint64(s[3])<<48 }
	c := &e.Context
	return numeric.Mix(numeric.Mix(numeric.Mix(0, pack(c[:])), pack(c[4:])), pack([]uint16{c[8], c[9], e.Symbol, 0}))
}

package joint

import (
	"github.com/precedent-mt/precedent/internal/neural"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// A Translation is target words, each with the position of its source word or -1.
type Translation struct {
	Words []uint32
	From  []int
	// Scores are set by Scorer.Score: the log probabilities of the target, then of the source.
	Scores [directions]float32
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

// eventsPerWord is a first guess at the distinct events in a list of translations.
const eventsPerWord = 16

// Score sets the scores of translations of one source. They share most of their
// events, and each is put to the network once.
func (s *Scorer) Score(m *Model, source []uint32, translations []Translation) {
	if s.layers == nil {
		s.layers = neural.NewLayers()
	}
	for direction, network := range m.networks {
		s.index.Reset(eventsPerWord * len(source))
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

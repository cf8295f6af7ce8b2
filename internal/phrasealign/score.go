package phrasealign

import (
	"math"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// priorShare is the weight of the first probabilities beside the counted ones.
	priorShare = 0.5
	// aloneShare is the first probability of a word's standing alone.
	aloneShare = 0.01
	// leastTranslation is the probability of a word for one that it was never linked to.
	leastTranslation = 1e-5
)

// A run is the words of one side from start up to end. The empty one is run{}.
type run struct{ start, end int }

func (r run) len() int { return r.end - r.start }

// index numbers the runs of up to longestPhrase words, with 0 for the empty one.
func (r run) index() int { return r.start*longestPhrase + r.len() }

// The sides of a concept.
const (
	source = iota
	target
)

// A concept is a source phrase and a target phrase. With both empty it stands for none.
type concept [2]run

func (c concept) box() bitext.Box {
	return bitext.Box{Start: c[source].start, End: c[source].end, TargetStart: c[target].start, TargetEnd: c[target].end}
}

// A scorer gives the probabilities of the concepts of one pair.
type scorer struct {
	model        *model
	pair         *bitext.Pair
	sides        [2]*bitext.Sentence
	frequencies  [2][]float64 // relative, by run; 0 for one too rare to be a phrase
	translations [2][]float64 // for each side's words, their probability given each word of the other
	known        []float64    // by cell; negative until it is asked for
	own          numeric.Index
	ownCounts    []float64
}

// load turns to a pair, given its concepts from the last pass.
func (s *scorer) load(m *model, p *bitext.Pair, last []bitext.Listed) {
	s.model, s.pair, s.sides = m, p, [2]*bitext.Sentence{&p.Source, &p.Target}
	s.loadFrequencies(source, m.corpus.SourceCount)
	s.loadFrequencies(target, m.corpus.TargetCount)
	s.loadTranslations()
	s.known = filled(s.known, len(s.frequencies[source])*len(s.frequencies[target]), -1)
	s.own.Reset(len(last))
	s.ownCounts = s.ownCounts[:0]
	for _, l := range last {
		at, known := s.own.Intern(key(p, l.Box()), int32(len(s.ownCounts)))
		if !known {
			s.ownCounts = append(s.ownCounts, 0)
		}
		s.ownCounts[at] += float64(l.Weight)
	}
}

func (s *scorer) loadFrequencies(side int, count func(...uint32) int) {
	words := s.sides[side].Words
	s.frequencies[side] = filled(s.frequencies[side], len(words)*longestPhrase+1, 0)
	for start := range words {
		for r := (run{start, start + 1}); r.end <= min(len(words), start+longestPhrase); r.end++ {
			n := count(words[r.start:r.end]...)
			if r.len() > 1 && n < leastOccurrences {
				break
			}
			s.frequencies[side][r.index()] = float64(n) / s.model.words
		}
	}
}

func (s *scorer) loadTranslations() {
	corpus, sources, targets := s.model.corpus, s.pair.Source.Words, s.pair.Target.Words
	for side := range s.translations {
		s.translations[side] = filled(s.translations[side], len(sources)*len(targets), leastTranslation)
	}
	for i, f := range sources {
		for j, e := range targets {
			if links := float64(corpus.Links(f, e)); links > 0 {
				s.translations[source][i*len(targets)+j] += links / float64(corpus.Links(bitext.AnyWord, e))
				s.translations[target][j*len(sources)+i] += links / float64(corpus.Links(f, bitext.AnyWord))
			}
		}
	}
}

// cell numbers the concepts that are within the limit of length.
func (s *scorer) cell(c concept) int {
	return c[source].index()*len(s.frequencies[target]) + c[target].index()
}

// probability returns a concept's factor in the probability of an alignment, which is 0
// if it is not allowed.
func (s *scorer) probability(c concept) float64 {
	if max(c[source].len(), c[target].len()) > longestPhrase {
		return 0
	}
	p := &s.known[s.cell(c)]
	if *p < 0 {
		*p = s.compute(c)
	}
	return *p
}

func (s *scorer) compute(c concept) float64 {
	if c == (concept{}) {
		return 1
	}
	p, box := s.prior(c), c.box()
	if p == 0 {
		return 0
	}
	if m := s.model; m.total > 0 {
		p = float64(priorShare*p) + float64((1-priorShare)*s.countElsewhere(key(s.pair, box)))/m.total
	}
	for word := box.Start; word < box.End; word++ {
		if box.Width() == 0 {
			p /= float64(len(s.pair.Source.Words))
		} else {
			p *= s.model.distances[distance(s.pair, box, word)]
		}
	}
	return p
}

func (s *scorer) countElsewhere(key uint64) float64 {
	at, ok := s.model.index.Get(key)
	if !ok {
		return 0
	}
	count := s.model.counts[at]
	if at, ok := s.own.Get(key); ok {
		count -= s.ownCounts[at]
	}
	return max(0, count)
}

// prior is the geometric mean of the two ways to draw one phrase by its frequency, and
// the other from it by Model 1.
func (s *scorer) prior(c concept) float64 {
	p := 1.0
	for side, r := range c {
		other := c[1-side]
		frequency := s.frequencies[side][r.index()]
		switch {
		case r.len() == 0:
			continue
		case other.len() == 0 && r.len() == 1:
			return aloneShare * frequency
		case other.len() == 0 || frequency == 0 || !s.hasTwins(side, r, other):
			return 0
		}
		p *= frequency
		for word := r.start; word < r.end; word++ {
			sum := 0.0
			for _, t := range s.translations[side][word*len(s.sides[1-side].Words):][other.start:other.end] {
				sum += t
			}
			p *= sum / float64(other.len())
		}
	}
	return math.Sqrt(p)
}

// hasTwins reports whether the literals of a run all have their twins in the other run.
func (s *scorer) hasTwins(side int, r, other run) bool {
	words := s.sides[side]
	for i := r.start; i < r.end; i++ {
		if twin := int(words.Spans[i].First); words.Forms[i]&bitext.Literal != 0 && (twin < other.start || twin >= other.end) {
			return false
		}
	}
	return true
}

func filled(values []float64, n int, value float64) []float64 {
	values = numeric.Resized(values, n)
	for i := range values {
		values[i] = value
	}
	return values
}

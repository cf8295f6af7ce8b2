// Package phrasealign learns phrase pairs with the joint model of Marcu and Wong (2002).
// A sentence and its translation are generated together, as a bag of concepts: each is a
// source phrase with a target phrase, and every word lies in exactly one. A concept has a
// joint probability, and each of its source words one for its distance from the middle
// of the target phrase.
//
// Training is EM. There are too many alignments to sum over, so each pair is aligned
// greedily, improved by hill climbing, and counted over the neighbours of the summit.
// A phrase of several words must be short and frequent. A pass costs O(k³) for a pair of
// k words, and the result does not depend on the number of threads.
//
// There are three departures. The first probabilities come from how often words are linked,
// through IBM Model 1, not from a count of all possible alignments; they also smooth the
// later ones, so only concepts that were counted need memory. A pair's own counts are left
// out when it is aligned again, or it would keep its first guess for ever. And a single
// word may stand alone, without which the limits leave some pairs no alignment.
package phrasealign

import (
	"context"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/parallel"
)

const (
	// longestPhrase is as in the comparison of Koehn, Och and Marcu (2003).
	longestPhrase = 4
	// leastOccurrences is how often a phrase of several words must occur.
	leastOccurrences = 5
	// longestSentence bounds the cubic search. A longer pair gives no phrases.
	longestSentence = 80
	// passes is the number of iterations of EM. It starts near its end, so few are needed.
	passes = 3
	// leastCount is the expected count below which a concept is forgotten.
	leastCount = 1e-3
	// farthest is the distance, in words, beyond which all are equally likely.
	farthest = 10
)

// A model holds the counts of one pass.
type model struct {
	corpus    *bitext.Corpus
	words     float64       // the mean of the two sides' running words
	index     numeric.Index // from the key of a concept to its count
	counts    []float64
	total     float64
	distances [2*farthest + 1]float64 // probabilities
}

// Train returns the concepts of each example, weighted by their expected counts.
func Train(ctx context.Context, corpus *bitext.Corpus, threads int) (*bitext.Listing, error) {
	pairs := corpus.Pairs()
	concepts := make([][]bitext.Listed, len(pairs))
	climbers := make([]climber, parallel.Threads(threads))
	m := &model{corpus: corpus}
	for range passes {
		m.estimate(pairs, concepts)
		err := parallel.For(ctx, threads, len(pairs), func(worker, i int) error {
			if p, c := &pairs[i], &climbers[worker]; max(len(p.Source.Words), len(p.Target.Words)) <= longestSentence {
				c.load(m, p, concepts[i])
				c.climb()
				concepts[i] = c.expect()
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for i, own := range concepts {
		concepts[i] = own[:0]
		for _, l := range own {
			if usable(&pairs[i], l.Box()) {
				concepts[i] = append(concepts[i], l)
			}
		}
	}
	return bitext.NewListing(pairs, concepts), nil
}

// usable reports whether a concept can translate: it has a source, and drops no literal.
func usable(p *bitext.Pair, b bitext.Box) bool {
	return b.End > b.Start && !p.Source.HasLoneLiteral(b.Start, b.End)
}

// estimate is the M step. Before the first pass it has no concepts.
func (m *model) estimate(pairs []bitext.Pair, concepts [][]bitext.Listed) {
	m.index.Reset(len(pairs))
	m.words, m.counts, m.total = 0, m.counts[:0], 0
	for i := range m.distances { // a slight pull to the diagonal, which settles ties
		m.distances[i] = 1 / float64(2+max(i-farthest, farthest-i))
	}
	for i := range pairs {
		p := &pairs[i]
		m.words += float64(len(p.Source.Words)+len(p.Target.Words)) / 2
		for _, l := range concepts[i] {
			b, count := l.Box(), float64(l.Weight)
			at, known := m.index.Intern(key(p, b), int32(len(m.counts)))
			if !known {
				m.counts = append(m.counts, 0)
			}
			m.counts[at] += count
			m.total += count
			for word := b.Start; word < b.End && b.Width() > 0; word++ {
				m.distances[distance(p, b, word)] += count
			}
		}
	}
	sum := 0.0
	for _, count := range m.distances {
		sum += count
	}
	for i := range m.distances {
		m.distances[i] /= sum
	}
}

// key identifies a concept by its words.
func key(p *bitext.Pair, b bitext.Box) uint64 {
	return numeric.Mix(numeric.Mix(0, numeric.HashWords(p.Source.Words[b.Start:b.End])), numeric.HashWords(p.Target.Words[b.TargetStart:b.TargetEnd]))
}

// distance returns the place in model.distances of a source word of a concept: how far it
// lies from the middle of the target phrase, once the sentences are scaled to one length.
func distance(p *bitext.Pair, b bitext.Box, word int) int {
	m, n := len(p.Source.Words), len(p.Target.Words)
	rounded := ((2*(word+farthest)+2)*n - (b.TargetStart+b.TargetEnd)*m) / (2 * n)
	return min(max(rounded, 0), 2*farthest)
}

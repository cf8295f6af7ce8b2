package phrase

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// commonFrom is the number of occurrences from which a fragment says too little
	// about its examples to be worth counting.
	commonFrom = 600
	// shortlist is how many examples are compared with the sentence word by word,
	// and mostSimilar how many of those get a second look.
	shortlist   = 64
	mostSimilar = 24
)

// A similar is an example that shares fragments with the sentence.
type similar struct {
	place      bitext.Place
	accesses   float32 // how many of the sentence's fragments it has
	evidence   float32 // the same, with rare fragments counting for more
	similarity float32 // from 0 to 1, by edit distance
}

// A ranker makes the first of Brown's two passes: it counts, for each example, the
// fragments of the sentence that are retrieved from it. It serves one goroutine.
type ranker struct {
	index   numeric.Index
	counted []similar
	last    []int32 // the span last counted for each
	top     []similar
	sampler bitext.Sampler
	pattern edit.Pattern
}

// similarTo returns the examples most like a sentence, nearest first. The answer
// depends on the sentence's words alone, so the next sentence can ask for it on any
// goroutine, whether or not this one has been translated yet.
func (r *ranker) similarTo(s *Sentence, corpus *bitext.Corpus) []similar {
	s.rankOnce.Do(func() {
		s.find(corpus)
		r.count(s, corpus)
		r.pattern.Reset(s.ids)
		top := r.shortlist(corpus, len(s.ids))
		for i := range top {
			words := corpus.Segments[top[i].place.Segment].Source.Words(int(top[i].place.Pair))
			longer := max(len(words), len(s.ids))
			top[i].similarity = max(0, 1-float32(r.pattern.Distance(words, longer))/float32(longer)-corpus.Penalty(top[i].place))
		}
		slices.SortFunc(top, func(a, b similar) int {
			return cmp.Or(cmp.Compare(b.merit(), a.merit()), newestFirst(a.place, b.place))
		})
		s.similar = slices.Clone(top[:min(len(top), mostSimilar)])
	})
	return s.similar
}

// merit lets shared rare fragments decide between examples that are about as near.
func (s *similar) merit() float32 { return float32(s.similarity*s.similarity) * s.evidence }

func newestFirst(a, b bitext.Place) int {
	return cmp.Or(cmp.Compare(b.Segment, a.Segment), cmp.Compare(b.Pair, a.Pair))
}

func (r *ranker) count(s *Sentence, corpus *bitext.Corpus) {
	r.index.Reset(len(s.ids) * commonFrom / 4)
	r.counted, r.last = r.counted[:0], r.last[:0]
	for start := range s.ids {
		for end := start + 1; end <= start+decoder.MaxPhrase; end++ {
			for i, occurrences := range s.occurrences(start, end).ranges {
				n := occurrences.Len()
				if n == 0 || n >= commonFrom {
					continue
				}
				span := int32(spanIndex(start, end))
				// A longer fragment adds little to the shorter ones inside it.
				evidence := numeric.Log32(4*commonFrom/float32(min(commonFrom, s.occurrences(start, end).total))) / float32(end-start)
				for _, o := range r.sampler.Sample(corpus.Segments[i], occurrences, n) {
					place := bitext.Place{Segment: int32(i), Pair: o.Pair}
					at, known := r.index.Intern(place.Hash(), int32(len(r.counted)))
					if !known {
						r.counted, r.last = append(r.counted, similar{place: place}), append(r.last, -1)
					}
					if r.last[at] != span {
						r.last[at] = span
						r.counted[at].accesses++
						r.counted[at].evidence += evidence
					}
				}
			}
		}
	}
}

// shortlist returns the examples with the most evidence for their length.
func (r *ranker) shortlist(corpus *bitext.Corpus, length int) []similar {
	r.top = r.top[:0]
	floor := float32(0)
	trim := func() {
		slices.SortFunc(r.top, func(a, b similar) int {
			return cmp.Or(cmp.Compare(b.similarity, a.similarity), newestFirst(a.place, b.place))
		})
		if len(r.top) >= shortlist {
			r.top, floor = r.top[:shortlist], r.top[shortlist-1].similarity
		}
	}
	for _, s := range r.counted {
		if s.evidence/float32(length) < floor {
			continue
		}
		words := corpus.Segments[s.place.Segment].Source.Words(int(s.place.Pair))
		s.similarity = s.evidence / float32(max(length, len(words)))
		if s.similarity < floor || corpus.Removed(corpus.Facts(s.place)) {
			continue
		}
		if r.top = append(r.top, s); len(r.top) == 2*shortlist {
			trim()
		}
	}
	trim()
	return r.top
}

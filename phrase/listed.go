package phrase

import "github.com/precedent-mt/precedent/internal/bitext"

// WithListing returns a model that takes its phrase pairs and their counts from a listing.
// The word links still give lexical weights and orientations, and translate a single word
// that the listing has nothing for. It takes the same Sentences as m.
func (m *Model) WithListing(listing *bitext.Listing) *Model {
	return &Model{corpus: m.corpus, streams: m.streams, tendencies: m.tendencies, listing: listing}
}

// targetTotal returns what the count of a pair is divided by, for p(source | target).
func (m *Model) targetTotal(target []uint32, occurrences int) float32 {
	if m.listing != nil {
		if total, ok := m.listing.Total(target); ok {
			return total
		}
	}
	return max(1, float32(occurrences))
}

// countListed is count for a model with a listing, where each pair has its own weight.
// The two are apart so that the usual one, the hottest loop here, pays nothing for that.
func (x *extractor) countListed(length int, found occurrences, sum *totals) {
	corpus := x.model.corpus
	x.index.Reset(min(found.total, sampleSize))
	x.tallies, x.order, *sum = x.tallies[:0], x.order[:0], totals{}
	for s := len(found.ranges) - 1; s >= 0; s-- {
		segment, r := corpus.Segments[s], found.ranges[s]
		sampled := min(r.Len(), sampleSize)
		for _, o := range x.sampler.Sample(segment, r, sampled) {
			if segment.Pair(int(o.Pair), &x.pair); corpus.Removed(&x.pair.Facts) {
				continue
			}
			weight := float32(corpus.Weight(&x.pair.Facts)*float32(r.Len())) / float32(sampled)
			sum.occurrences += weight
			x.listed = x.model.listing.Append(x.listed[:0], &x.pair, int(o.Offset), int(o.Offset)+length)
			for _, l := range x.listed {
				x.tallyListed(l, bitext.Place{Segment: int32(s), Pair: o.Pair}, float32(weight*l.Weight), sum)
			}
		}
	}
	x.listUsable(sum)
}

func (x *extractor) tallyListed(l bitext.Listed, place bitext.Place, weight float32, sum *totals) {
	recent := float32(weight * x.recency(place))
	if l.Loose == 0 {
		sum.usable += weight
		sum.recent += recent
	}
	key, links := x.identify(l.Box())
	at, known := x.index.Intern(key, int32(len(x.tallies)))
	if !known {
		x.tallies = append(x.tallies, tally{key: key, loose: int(l.Loose)})
	}
	x.tallies[at].add(&x.pair, place, l.Box(), links, weight, recent)
}

package phrase

import (
	"math"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
)

const (
	// sampleSize is how many occurrences of a fragment are read in each segment.
	sampleSize = 400
	// mostCandidates is how many translations of a fragment are scored. More gain nothing.
	mostCandidates = 16
	// A word may be dropped only if it is left untranslated in dropFrom examples, and in
	// dropShare of them. Otherwise a few alignment errors would let a "not" be lost.
	dropFrom  = 4
	dropShare = 0.2
)

// A fragment is a run of source words with its translations.
type fragment struct {
	candidates []candidate
	totals
}

// totals count a fragment's occurrences. Counts from a sample are scaled to the whole.
type totals struct {
	occurrences float32
	usable      float32 // those that gave a translation
	recent      float32 // the same, weighted by recency
}

// A candidate is a scored translation of a fragment.
type candidate struct {
	decoder.Phrase
	count   float32
	recency float32 // the bonus for coming from newer examples than its rivals
	key     uint64
	origins uint64 // the union of its examples' originBit
}

// A tally gathers the occurrences of one translation.
type tally struct {
	key      uint64
	seen     int // in the sample
	loose    int
	count    float32
	recent   float32
	origins  uint64
	examples [decoder.Witnesses]uint32
	entering [decoder.Orientations]float32
	leaving  [decoder.Orientations]float32

	// The occurrence that stands for all: one with the commonest links, as far as a
	// running majority vote can tell (Boyer and Moore 1991).
	place bitext.Place
	box   bitext.Box
	links uint64
	lead  int
}

const tallyBits = 28

// rank packs the i-th tally so that plain integers sort the commonest first, then the tightest.
func (t *tally) rank(i int) uint64 {
	return uint64(^math.Float32bits(t.count))<<32 | uint64(t.loose)<<tallyBits | uint64(i)
}

// An extractor reads fragments off the index. It serves one goroutine.
type extractor struct {
	model   *Model
	pair    bitext.Pair
	sampler bitext.Sampler
	boxes   []bitext.Box
	listed  []bitext.Listed
	index   numeric.Index
	tallies []tally
	order   []uint64 // ranks
	kept    [mostCandidates]*tally
}

// fragment extracts and scores the translations of words, appending them to arena.
func (x *extractor) fragment(words []uint32, found occurrences, arena *[]candidate) fragment {
	var f fragment
	if x.model.listing == nil {
		x.count(len(words), found, false, &f.totals)
	} else {
		x.countListed(len(words), found, &f.totals)
	}
	if len(x.order) == 0 && len(words) == 1 {
		// A word that only ever shares its translation with a neighbour is still
		// better translated so than copied.
		x.count(len(words), found, true, &f.totals)
	}
	slices.Sort(x.order)
	kept := x.kept[:0]
	for _, rank := range x.order[:min(len(x.order), mostCandidates)] {
		kept = append(kept, &x.tallies[rank%(1<<tallyBits)])
	}
	first := len(*arena)
	*arena = slices.Grow(*arena, len(kept))[:first+len(kept)]
	f.candidates = (*arena)[first:]
	var targets [mostCandidates][]uint32
	for i, t := range kept {
		targets[i] = x.model.corpus.Segments[t.place.Segment].Target.Words(int(t.place.Pair))[t.box.TargetStart:t.box.TargetEnd]
	}
	counts := x.model.corpus.TargetCounts(targets[:len(kept)])
	for i, t := range kept {
		x.score(t, f.totals, x.model.targetTotal(targets[i], counts[i]), &f.candidates[i])
	}
	return f
}

// count tallies a sample of the occurrences, and lists the usable tallies in x.order.
func (x *extractor) count(length int, found occurrences, lenient bool, sum *totals) {
	corpus := x.model.corpus
	x.index.Reset(min(found.total, sampleSize))
	x.tallies, x.order, *sum = x.tallies[:0], x.order[:0], totals{}
	for s := len(found.ranges) - 1; s >= 0; s-- { // newest first, so that new examples are witnesses
		segment, r := corpus.Segments[s], found.ranges[s]
		sampled := min(r.Len(), sampleSize)
		sample := x.sampler.Sample(segment, r, sampled)
		x.sampler.Warm(segment, sample)
		for _, o := range sample {
			pair, start := int(o.Pair), int(o.Offset)
			if segment.Pair(pair, &x.pair); corpus.Removed(&x.pair.Facts) {
				continue
			}
			weight := float32(corpus.Weight(&x.pair.Facts)*float32(r.Len())) / float32(sampled)
			sum.occurrences += weight
			boxes := x.project(start, start+length, lenient)
			if len(boxes) == 0 {
				continue
			}
			place := bitext.Place{Segment: int32(s), Pair: int32(pair)}
			recent := float32(weight * x.recency(place))
			sum.usable += weight
			sum.recent += recent
			for _, box := range boxes {
				key, links := x.identify(box)
				at, known := x.index.Intern(key, int32(len(x.tallies)))
				if !known {
					x.tallies = append(x.tallies, tally{key: key, loose: box.Width() - boxes[0].Width()})
				}
				x.tallies[at].add(&x.pair, place, box, links, weight, recent)
			}
		}
	}
	x.listUsable(sum)
}

func (x *extractor) listUsable(sum *totals) {
	for i := range x.tallies {
		if t := &x.tallies[i]; t.box.Width() > 0 || t.seen >= dropFrom && t.count >= dropShare*sum.usable {
			x.order = append(x.order, t.rank(i))
		}
	}
}

// recency is Brown's weight by place in the corpus, from 1 for the oldest example
// to 2 for the newest.
func (x *extractor) recency(at bitext.Place) float32 {
	if at.Learned() {
		return 2
	}
	return 1 + float32(at.Pair)/float32(x.model.corpus.Segments[0].Len())
}

// project returns the phrase pairs that x.pair gives for a run of its source
// words, the tightest first.
func (x *extractor) project(start, end int, lenient bool) []bitext.Box {
	x.boxes = x.pair.AppendBoxes(x.boxes[:0], start, end, lenient)
	return x.boxes
}

// identify returns a hash of a box's translation, and one of its links. Two
// translations differ if they put the literals in different orders.
func (x *extractor) identify(b bitext.Box) (key, links uint64) {
	target := &x.pair.Target
	key = numeric.Mix(0, 0)
	for j := b.TargetStart; j < b.TargetEnd; j++ {
		word, from := uint64(target.Words[j]), uint64(0)
		if span := target.Spans[j]; span.Aligned() {
			from = uint64(int(span.First)-b.Start+1) | uint64(span.Last-span.First)<<4
		}
		if target.Forms[j]&bitext.Literal != 0 {
			word |= from << 32
		}
		key, links = numeric.Mix(key, word), links<<8|from
	}
	return key, links
}

func (t *tally) add(p *bitext.Pair, place bitext.Place, box bitext.Box, links uint64, weight, recent float32) {
	if t.seen < len(t.examples) {
		t.examples[t.seen] = p.Example
	}
	t.seen++
	t.count += weight
	t.recent += recent
	t.origins |= originBit(p.Origin)
	switch {
	case t.lead == 0:
		t.place, t.box, t.links, t.lead = place, box, links, 1
	case t.links == links:
		t.lead++
	default:
		t.lead--
	}
	if box.Width() > 0 {
		entering, leaving := p.Orientations(box)
		t.entering[entering]++
		t.leaving[leaving]++
	}
}
